#include <imbibe/flow/front_condition.h>
#include <imbibe/model/flat_front.h>

#include <numeric>

namespace imbibe
{
FrontCondition::FrontCondition(const Mesh &mesh, const FlowProblem &problem)
    : law_(*problem.front_law), last_mismatch_(Range::unbounded)
{
  std::vector<double> pore_areas(mesh.front.size());
  for (const BoundaryPoint &point : boundary_quadrature(mesh, mesh.front))
    for (std::size_t k = 0; k < 3; ++k)
      pore_areas[point.first + k] += point.weight * point.shape[k] * problem.porosity(point.position) /
                                     true_speed_ratio(perpendicular(point.tangent), problem.stretch);

  const double all_pores = std::accumulate(pore_areas.begin(), pore_areas.end(), 0.);
  const double drawing_radius = mesh.nodes[mesh.drawing_area.back()].r;
  for (std::size_t i = 0; i < mesh.front.size(); ++i) {
    const Point x = mesh.nodes[mesh.front[i]];
    const Point nearest_source{std::min(x.r, drawing_radius), 0};
    const double suction = -problem.front_pressure(x);
    const double stagnation = (problem.drawing_pressure(nearest_source) - problem.gravity * x.z) / suction;

    // The first guess is a flat front's speed at the same distance from the drawing area, or a pump's mean.
    const double conductance =
        suction / distance(x, nearest_source) * true_speed_ratio(unit(x - nearest_source), problem.stretch);
    const double speed = problem.influx
                             ? *problem.influx / (2 * pi * all_pores)
                             : balanced_meniscus_speed(law_, stagnation, conductance, problem.inertia);
    nodes_.push_back({mesh.front[i], problem.gravity * x.z, suction, stagnation, std::max(pore_areas[i], 0.),
                      speed, conductance});
  }
}

FrontCondition::Linearised FrontCondition::linearise(const Node &node) const
{
  const double step = 1e-6 * std::abs(node.meniscus_speed) + 1e-13 * node.speed_scale;
  const FrontLaw::Response here = law_.respond(node.meniscus_speed, node.stagnation);
  const FrontLaw::Response ahead = law_.respond(node.meniscus_speed + step, node.stagnation);

  // A law that is flat here fixes the pressure; a very steep tangent does the same.
  return {here,
          {(ahead.speed - here.speed) / step,
           std::max((ahead.pressure - here.pressure) / step, 1e-7 / node.speed_scale)}};
}

std::vector<FrontCondition::Tangent> FrontCondition::tangents() const
{
  std::vector<Tangent> tangents;
  for (const Node &node : nodes_) {
    const auto [value, slope] = linearise(node);
    tangents.push_back({node.suction * value.pressure + node.height_head, node.pore_area * value.speed,
                        node.pore_area * slope.speed / (node.suction * slope.pressure)});
  }
  return tangents;
}

double FrontCondition::update(const std::vector<double> &head)
{
  double mismatch = 0;
  std::vector<double> changes(nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const Node &node = nodes_[i];
    const auto [value, slope] = linearise(node);
    // The tip's shape function has next to no area, and a pinned front no speed: neither obeys a law.
    if (i + 1 == nodes_.size() || slope.speed == 0)
      continue;
    const double pressure = (head[node.index] - node.height_head) / node.suction;
    changes[i] = (pressure - value.pressure) / slope.pressure;
    const FrontLaw::Response next = law_.respond(node.meniscus_speed + changes[i], node.stagnation);
    const double speed_gap = next.speed - value.speed - slope.speed * changes[i];
    mismatch =
        std::max({mismatch, std::abs(next.pressure - pressure), std::abs(speed_gap) / node.speed_scale});
  }
  changes.back() = nodes_.rbegin()[1].meniscus_speed + changes.rbegin()[1] - nodes_.back().meniscus_speed;

  // Full steps can cycle where a speed changes sign.
  const double damping = mismatch < last_mismatch_ ? 1 : 0.5;
  last_mismatch_ = std::min(last_mismatch_, mismatch);
  for (std::size_t i = 0; i < nodes_.size(); ++i)
    nodes_[i].meniscus_speed += damping * changes[i];
  return mismatch;
}
} // namespace imbibe
