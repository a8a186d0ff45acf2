#pragma once

#include <imbibe/fixed_grid/results/sources.h>

namespace imbibe
{
/// Of the cells held: the share of their pores that the reservoir has filled, beyond what would be there
/// without it, or in a covered sample beyond what was there at time 0. The second is as guessed for the
/// step's end. Collective.
std::vector<double> saturations_in(const Fields &fields, const Substrate &substrate);
std::vector<double> guessed_saturations_in(const Fields &fields, const Substrate &substrate);

/// The liquid about each source. What counts as wet, and how large the cells and the steps are, goes by a
/// cell's own plume, so nothing elsewhere has a say in it.
class Plumes
{
public:
  struct Plume
  {
    Sources::Source source;
    double peak = 0;   ///< The largest saturation.
    double liquid = 0; ///< At least that of its FirstPlume.

    double depth = 0;

    /// Its depth, but no more than a falling column's width, and in a sheet the distance that it has spread.
    double length_scale = 0;
  };

  /// A plume that has faded keeps its front when it is fed again. So the cells in and near it remember the
  /// least peak that it has had while it was not fed, in this field.
  static FieldRule memory() { return {"former peak", FieldRule::Kind::largest}; }

  /// The saturations are those of this time. Collective.
  Plumes(std::shared_ptr<const Substrate> on, std::vector<double> of_held, const Fields &fields,
         std::shared_ptr<const Sources> sources, double time);

  /// Brings that field up to date, at the end of a step that had these inlets. Collective.
  void remember(const std::vector<Inlet> &inlets, Fields &fields) const;

  const Cells &cells() const { return substrate->cells(); }
  const Plume &of(int cell) const { return all[numbers[cell]]; }
  double length_scale_at(double x, double y) const;
  double largest_length_scale() const;

  /// A cell's saturation over that of the fullest about it. The front is where that passes a half.
  double wetness(int cell) const { return std::abs(saturations[cell]) / fullest[cell]; }

  /// The same for what the front is taken from.
  double wetting(int cell) const { return gain(cell) / fullest[cell]; }

  /// A wetness below which a cell counts as dry.
  static constexpr double damp = 1e-3;

  std::shared_ptr<const Substrate> substrate;
  std::vector<double> saturations; ///< Of the cells held, like the next two.
  std::vector<double> fullest;
  std::vector<int> numbers; ///< Of their plumes.
  std::vector<Plume> all;

private:
  /// A covered sample's loss is no part of the wetted region.
  double gain(int cell) const
  {
    return saturations[cell] < 0 && cells().domain.is_covered ? 0 : std::abs(saturations[cell]);
  }

  void assign_cells();
  double depth_of_skin() const;
  double resolved_loss(double peak) const;
  void find_peaks(const Fields &fields, double time);
  void find_length_scales();

  double least_gain_ = 0; ///< Beside a covered sample's loss, no lower peak counts or is remembered.
  std::shared_ptr<const Sources> sources_;
  std::vector<int> their_sources_; ///< Sorted.
};
} // namespace imbibe
