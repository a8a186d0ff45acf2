#pragma once

#include <imbibe/fixed_grid/solute/stencil.h>

namespace imbibe
{
/// The liquid's flow over a step. Vectors of cells are of those held.
struct Currents
{
  std::vector<double> link_flows;
  std::vector<double> outflows; ///< Along links, and through faces and inlets; but no vapour.
  std::array<std::vector<double>, 3> fluxes;
};

/// A part of that step. A cell's *room* is its solute over its concentration: its liquid, and what sorption
/// adds.
struct Substep
{
  double length;
  std::vector<double> first_rooms;
  std::vector<double> last_rooms;
};

/// Of the cells held, from the own cells' amounts; 0 where there is no room. Collective.
std::vector<double> concentrations_in(const std::vector<double> &amounts, const std::vector<double> &rooms,
                                      const Cells &cells);

/// Carries a solute with the liquid. It is of third order wherever a cell passes on less than it holds. Any
/// more passes through the cell at the concentration of the substep's end, so no cell limits the substep.
class Advection
{
public:
  /// The arguments must outlive it.
  Advection(const Stencil &stencil, const Currents &currents);

  /// Given the own cells' amounts, and what each takes in from outside. Returns the mean concentration of
  /// what leaves each. Collective.
  std::vector<double> carry(const Substep &step, const std::vector<double> &supplied,
                            std::vector<double> &amounts) const;

private:
  struct Tributary
  {
    int cell;
    double flow;
  };

  void sort_downstream();
  double inflow_to(int cell, const std::vector<double> &released) const;
  std::vector<double> released_in(const Substep &step, const std::vector<double> &first,
                                  const std::vector<double> &available) const;
  std::vector<double> corrections(const Substep &step, const std::vector<double> &first) const;

  const Stencil &stencil_;
  const Cells &cells_;
  const Currents &currents_;
  std::vector<int> starts_; ///< Of each own cell's tributaries.
  std::vector<Tributary> tributaries_;
  std::vector<int> downstream_; ///< The own cells, each after its tributaries.
};
} // namespace imbibe
