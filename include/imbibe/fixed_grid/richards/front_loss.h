#pragma once

#include <imbibe/fixed_grid/richards/link_flow.h>
#include <imbibe/fixed_grid/richards/supply.h>

namespace imbibe
{
/// A dynamic front law on the grid. Liquid that leaves the cells that were full at a step's start loses the
/// pressure that the law asks for at the front's speed. That speed follows from the flow along the link, the
/// front's slope across it, and how much its area grows by the middle of the step.
class FrontLoss
{
public:
  /// Given the own cells' gains at the step's start. The model must outlive it. Collective.
  FrontLoss(std::shared_ptr<const Substrate> substrate, const std::vector<double> &gains, const Model &model);

  /// From the flow without the law, in the link's direction. The pressure is the reservoir's.
  LinkFlow reduced(const LinkFlow &flow, std::size_t link, double pressure, double step) const;
  LinkFlow reduced(const LinkFlow &flow, const Inlet &inlet, double pressure, double step) const;

private:
  struct Reduced
  {
    double flow;
    double slope; ///< By the flow without the law.
  };

  /// `area` is the front's that the flow feeds, and `growth` its relative growth per distance.
  Reduced entering(int cell, double flow, double conductance, double area, const Place &normal, double growth,
                   double pressure, double step) const;

  double porosity_ahead(int cell, double descent) const;
  bool is_full(int cell) const { return saturations_[cell] > 1 - 1e-6; }

  std::shared_ptr<const Substrate> substrate_;
  const Model &model_;
  std::vector<double> saturations_;
  std::array<std::vector<double>, 3> normals_; ///< Outwards, in the cells near the front.
  std::vector<double> curvatures_;
};
} // namespace imbibe
