#include <imbibe/fixed_grid/richards/front_loss.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// They blur the saturation over about a cell and a half, and the noisier curvature over twice that.
constexpr int sweeps_for_normal = 8;
constexpr int sweeps_for_curvature = 24;

/// A link along the front still passes a little, in case the normal is wrong.
constexpr double least_slope = 0.03;

/// Bounds on how far the front's area grows within half a step.
constexpr double least_growth = 0.85;
constexpr double most_growth = 1.6;

void blur(std::vector<double> &values, const Cells &cells, int sweeps)
{
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    cells.halo.fill_ghosts(values);
    std::vector<double> sums(values.size());
    for (const Link &link : cells.links) {
      // Each side of a cell has the same weight, however many links it has. A sliver's must not be more.
      const auto pass = [&](int from, int to) {
        sums[to] += (values[from] - values[to]) *
                    std::min(2., link.area * cells.held[to].size[link.axis] / cells.held[to].volume);
      };
      pass(link.from, link.to);
      pass(link.to, link.from);
    }
    for (int i = 0; i < cells.n_owned(); ++i)
      values[i] += sums[i] / 8;
  }
  cells.halo.fill_ghosts(values);
}

/// The mean of the slopes along a cell's links on one axis.
std::vector<double> slopes_of(const std::vector<double> &values, const Cells &cells, int axis)
{
  std::vector<double> slopes(values.size());
  std::vector<double> areas(values.size());
  for (const Link &link : cells.links)
    if (link.axis == axis)
      for (const int i : {link.from, link.to}) {
        slopes[i] += link.area * (values[link.to] - values[link.from]) /
                     (cells.held[link.to].centre[axis] - cells.held[link.from].centre[axis]);
        areas[i] += link.area;
      }
  for (int i = 0; i < cells.n_owned(); ++i)
    slopes[i] = areas[i] > 0 ? slopes[i] / areas[i] : 0;
  cells.halo.fill_ghosts(slopes);
  return slopes;
}
} // namespace

FrontLoss::FrontLoss(std::shared_ptr<const Substrate> substrate, const std::vector<double> &gains,
                     const Model &model)
    : substrate_(std::move(substrate)), model_(model)
{
  const Cells &cells = substrate_->cells();
  std::vector<double> wetness = cells.with_ghosts(gains);
  for (std::size_t i = 0; i < wetness.size(); ++i)
    wetness[i] = cells.held[i].volume > 0 ? wetness[i] / substrate_->held[i].pores : 0;
  saturations_ = wetness;
  blur(wetness, cells, sweeps_for_normal);

  std::vector<double> steepness(wetness.size());
  for (int axis = 0; axis < 3; ++axis)
    normals_[axis] = slopes_of(wetness, cells, axis);
  for (std::size_t i = 0; i < wetness.size(); ++i) {
    steepness[i] = std::hypot(normals_[0][i], normals_[1][i], normals_[2][i]);
    for (std::vector<double> &component : normals_)
      component[i] /= -(steepness[i] + 1e-6 / cells.held[i].size[0]);
  }

  curvatures_.resize(wetness.size());
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> slopes = slopes_of(normals_[axis], cells, axis);
    for (std::size_t i = 0; i < slopes.size(); ++i)
      curvatures_[i] += steepness[i] * (slopes[i] + (axis == 0 && cells.domain.is_axisymmetric()
                                                         ? normals_[0][i] / cells.held[i].centre[0]
                                                         : 0));
  }
  blur(curvatures_, cells, sweeps_for_curvature);
  blur(steepness, cells, sweeps_for_curvature);
  for (std::size_t i = 0; i < steepness.size(); ++i)
    curvatures_[i] = steepness[i] > 0 ? curvatures_[i] / steepness[i] : 0;
}

/// Within a step the front may enter another layer, which then takes in more or less at the same speed.
double FrontLoss::porosity_ahead(int index, double descent) const
{
  const GridCell &cell = substrate_->cells().held[index];
  double depth = descent > 0 ? cell.top() + saturations_[index] * cell.size[2] : -cell.centre[2];
  const double end = depth + std::max(descent, 1e-6 * cell.size[2]);
  const double way = end - depth;
  double pores = 0;
  const auto go_to = [&](double next) {
    pores += (next - depth) * model_.medium->porosity({cell.centre[0], -(depth + next) / 2});
    depth = next;
  };
  for (const double interface : substrate_->cells().domain.interfaces)
    if (depth < interface && interface < end)
      go_to(interface);
  go_to(end);
  return pores / way;
}

FrontLoss::Reduced FrontLoss::entering(int index, double flow, double conductance, double area,
                                       const Place &normal, double growth, double pressure, double step) const
{
  const GridCell &cell = substrate_->cells().held[index];
  const double porosity = substrate_->held[index].pores / cell.volume;
  const double suction = -substrate_->curve(index).initial_pressure();
  const double stagnation = (pressure - model_.gravity * cell.centre[2]) / suction;
  const double ratio = true_speed_ratio(meridional(normal), model_.stretch);
  const bool is_layered = substrate_->materials.n_layers() > 1;
  struct Parts
  {
    double passed;
    double lost;
  };
  const auto parts_at = [&](double meniscus_speed) {
    const FrontLaw::Response response = model_.front_law->respond(meniscus_speed, stagnation);
    const double speed = response.speed / ratio;
    const double grown =
        std::clamp(1 + growth * (cell.size[0] + speed * step) / 2, least_growth, most_growth);
    return Parts{grown * area * speed *
                     (is_layered ? porosity_ahead(index, -normal[2] * speed * step) : porosity),
                 conductance * suction * (1 + response.pressure)};
  };
  const auto surplus = [&](double meniscus_speed) {
    const Parts parts = parts_at(meniscus_speed);
    return flow - parts.passed - parts.lost;
  };
  const double scale = conductance * suction / area;
  double high = ratio * flow / (porosity * area) + 1e-12 * scale;
  if (parts_at(high).passed <= 0 || surplus(0) < -1e-12 * conductance) // It is pinned.
    return {0, 0};
  while (surplus(high) > 0)
    high *= 2;
  constexpr int rough_bits = 20; // One step of Newton's method makes up the rest.
  const double speed = surplus(0) > 0 ? find_root(surplus, 0., high, rough_bits) : 0;
  const Parts here = parts_at(speed);
  const Parts ahead = parts_at(speed + 1e-6 * speed + 1e-10 * scale);
  const double slope = (ahead.passed - here.passed) / (ahead.passed - here.passed + ahead.lost - here.lost);
  return {here.passed + slope * std::max(flow - here.passed - here.lost, -here.passed), slope};
}

namespace
{
LinkFlow rescaled(const LinkFlow &flow, double value, double slope)
{
  return {value, slope * flow.by_potential_from, slope * flow.by_potential_to,
          slope * flow.by_permeability_from, slope * flow.by_permeability_to};
}
} // namespace

LinkFlow FrontLoss::reduced(const LinkFlow &flow, std::size_t index, double pressure, double step) const
{
  const Link &link = substrate_->cells().links[index];
  const double sign = is_full(link.from) ? 1 : -1;
  if (is_full(link.from) == is_full(link.to) || sign * flow.value < 0)
    return flow;
  Place normal{};
  for (int axis = 0; axis < 3; ++axis)
    normal[axis] = normals_[axis][link.from] + normals_[axis][link.to];
  const double size = std::hypot(normal[0], normal[1], normal[2]);
  for (int axis = 0; axis < 3; ++axis)
    normal[axis] = size > 1e-3 ? normal[axis] / size : axis == link.axis ? 1 : 0;
  const Reduced left =
      entering(sign > 0 ? link.to : link.from, sign * flow.value, substrate_->conduits[index].conductance,
               link.area * std::max(least_slope, std::abs(normal[link.axis])), normal,
               (curvatures_[link.from] + curvatures_[link.to]) / 2, pressure, step);
  return rescaled(flow, sign * left.flow, left.slope);
}

LinkFlow FrontLoss::reduced(const LinkFlow &flow, const Inlet &inlet, double pressure, double step) const
{
  if (is_full(inlet.cell) || flow.value < 0)
    return flow;
  const GridCell &cell = substrate_->cells().held[inlet.cell];
  const double area = std::max(inlet.area, least_slope * cell.plan_area());
  const Reduced left =
      entering(inlet.cell, flow.value, inlet.conductance, area, {0, 0, -1}, 0, pressure, step);
  return rescaled(flow, left.flow, left.slope);
}
} // namespace imbibe
