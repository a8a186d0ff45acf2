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
  /// Collective.
  FrontLoss(const Field &field, const GridProblem &problem);

  /// From the flow without the law, in the link's direction. The pressure is the reservoir's.
  void reduce(LinkFlow &flow, const Link &link, double pressure, double step) const;
  void reduce(LinkFlow &flow, const Inlet &inlet, double pressure, double step) const;

private:
  struct Reduced
  {
    double flow;
    double slope; ///< By the flow without the law.
  };

  /// `area` is the front's that the flow feeds, and `growth` its relative growth per distance.
  Reduced entering(int cell, double flow, double conductance, double area, const Place &normal, double growth,
                   double pressure, double step) const;

  std::shared_ptr<const Cells> cells_;
  const GridProblem &problem_;
  std::vector<char> is_full_;
  std::array<std::vector<double>, 3> normals_; ///< Outwards, in the cells near the front.
  std::vector<double> curvatures_;
};

/// Nothing if the angle is constant. Collective.
inline std::shared_ptr<const FrontLoss> front_loss_of(const Field &field, const GridProblem &problem)
{
  return problem.model.front_law->is_constant() ? nullptr : std::make_shared<FrontLoss>(field, problem);
}
} // namespace imbibe
