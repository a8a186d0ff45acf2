#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>
#include <imbibe/fixed_grid/richards/link_flow.h>
#include <imbibe/fixed_grid/richards/materials.h>

namespace imbibe
{
/// The materials laid over one rank's cells and links.
class Substrate
{
public:
  struct Conduit
  {
    double conductance; ///< The flow for a unit drop in the potential.
    double fall;        ///< The flow that gravity drives at full permeability.
  };

  /// Taking kappa from upstream is of first order. Its mean over a link is of second order, but monotone only
  /// while diffusion outweighs it. So it is taken for the part of kappa below a limit, up to which kappa
  /// rises slowly with w.
  struct Centring
  {
    double weight = 0;
    double limit = 0;
  };

  /// The materials must outlive it. Collective.
  Substrate(std::shared_ptr<const Cells> on, const Materials &of);

  const Cells &cells() const { return *cells_; }
  const Retention &curve(int cell) const { return materials.curve(held[cell].layer); }
  bool is_interface(const Link &link) const { return held[link.from].layer != held[link.to].layer; }

  /// That of a link's half in one of its cells. Where a sheet grows thicker, it exceeds the link's own.
  double area_in(const Link &link, int cell) const
  {
    const std::vector<GridCell> &all = cells_->held;
    return cells_->domain.is_sheet()
               ? link.area * all[cell].size[1] / std::min(all[link.from].size[1], all[link.to].size[1])
               : link.area;
  }

  /// Between the centre of a cell and its side across an axis, per area.
  double half_resistance(int cell, int axis) const
  {
    const Domain &domain = cells_->domain;
    return domain.width_within(cells_->held[cell], axis) /
           (2 * held[cell].permeability * (axis == 1 ? square(domain.aspect) : 1));
  }

  HalfLink half_of(const Link &link, int cell, const Wetness &wetness) const;

  /// Along a link, without its centring, and unless it joins two sharp materials.
  LinkFlow darcy_flow(std::size_t link, const Wetness &from, const Wetness &to) const
  {
    return is_interface(cells_->links[link])
               ? flow_across_layers(cells_->links[link], from, to)
               : flow_within(conduits[link].conductance, conduits[link].fall, from, to);
  }

  const Materials &materials;
  std::vector<CellMaterial> held;
  std::vector<Conduit> conduits;   ///< For each link.
  std::vector<Centring> centrings; ///< Likewise, with a retention curve.

  /// What the scheme makes of a hydrostatic start along each link, where in truth nothing flows. It is taken
  /// from every flow.
  std::vector<double> hydrostatic_flows;

  std::vector<double> conductance_sums; ///< Of each cell's links.
  std::vector<double> fall_sums;        ///< Of those that leave it.

private:
  LinkFlow flow_across_layers(const Link &link, const Wetness &from, const Wetness &to) const;
  void correct_at_size_changes();
  void find_centrings();
  void find_hydrostatic_flows();

  std::shared_ptr<const Cells> cells_;
};
} // namespace imbibe
