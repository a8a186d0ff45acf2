#pragma once

#include <imbibe/fixed_grid/problem.h>
#include <imbibe/fixed_grid/solute/deposit.h>

namespace imbibe
{
/// The fields of the solute. Their names are part of the checkpoint format. All but `counted` are amounts: a
/// concentration times a volume of liquid.
namespace solute_field
{
inline constexpr const char *held = "solute";
/// The share of a cell whose initial solute is in `held`. New cells have yet to be counted.
inline constexpr const char *counted = "solute counted";
inline constexpr const char *initial = "solute initial";
/// The initial solute times the depth at which the samples found it.
inline constexpr const char *sampled_moment = "solute sampled moment";
inline constexpr const char *entered = "solute entered";
inline constexpr const char *drained = "solute drained";
inline constexpr const char *decayed = "solute decayed";
inline constexpr const char *sunk = "solute sunk"; ///< Out of a half-space's box.
} // namespace solute_field

/// How cells hold a solute.
class Holding
{
public:
  explicit Holding(const GridProblem &problem);

  /// They refer to this and to the materials, which must outlive them.
  Fields::Rules rules(const Materials &materials) const;

  /// The liquid in a cell with this gain.
  static double liquid(const CellMaterial &material, double gain)
  {
    return std::max(0., material.initial_liquid + gain);
  }

  /// Whether it has enough liquid for a concentration to mean anything.
  static bool is_wet(const CellMaterial &material, double gain);

  /// A cell's solute over its concentration.
  double room(const CellMaterial &material, double gain) const
  {
    return liquid(material, gain) + (solute.retardation - 1) * material.full;
  }
  double full_room(const CellMaterial &material) const { return solute.retardation * material.full; }

  /// That by which the flow through a cell sets the pace. One that is nearly dry holds too little to.
  double paced_room(const CellMaterial &material, double own_room) const
  {
    constexpr double least_filled = 0.2;
    return std::max(own_room, least_filled * full_room(material));
  }

  /// Of the cells held, given the own cells' gains. Collective, like the next two.
  std::vector<double> rooms(const Substrate &substrate, const std::vector<double> &gains) const;

  /// The initial solute in the own cells that is not yet counted.
  std::vector<double> uncounted(const Substrate &substrate, const Fields &fields) const;

  /// All the solute in the own cells.
  std::vector<double> amounts(const Substrate &substrate, const Fields &fields) const;

  /// The liquid's content times its diffusivity in the pores.
  double diffusion(const CellMaterial &material, const GridCell &cell, double gain) const;

  /// The mean over a cell.
  double initial_concentration(const GridCell &cell, const Domain &domain) const;

  /// That of the initial solute in a cell that has some.
  double initial_depth(const GridCell &cell, const Domain &domain) const;

  /// Those two come from samples, so far apart in a cell of this height.
  static double spacing_of_samples(double height);

  Solute solute;
  Deposit deposit;

private:
  double unit_content_; ///< The share of the volume that the unit of porosity is.
};
} // namespace imbibe
