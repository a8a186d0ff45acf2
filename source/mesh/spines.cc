#include <imbibe/errors.h>
#include <imbibe/mesh/spines.h>
#include <imbibe/numerics.h>

#include <limits>

namespace imbibe
{
namespace
{
/// Spines crowd to no less than this share of the wanted size. That bounds their number in a deep column,
/// where they fan out, and in a very thin film, where they are short.
constexpr double crowding_limit = 0.45;
constexpr double film_crowding_limit = 0.15;

/// Spacings stop growing a few steps before they land. On a coarse mesh that would be all the way.
constexpr double growth_before_landing = 1.35;

/// The part of a spine's circle that lies in the wetted region.
struct Arc
{
  double foot = 0;
  double curvature = 0;
  double length = 0;
  double head_site = 0;

  Point at(double along) const
  {
    if (curvature == 0)
      return {foot, -along};
    const double turn = curvature * along;
    return {foot + 2 * square(std::sin(turn / 2)) / curvature, -std::sin(turn) / curvature};
  }

  double length_to(Point point) const
  {
    return std::atan2(-curvature * point.z, 1 - curvature * (point.r - foot)) / curvature;
  }
};

/// The family of spines over one front.
class Family
{
public:
  explicit Family(const Front &front) : front_(front), focus_(front.radius())
  {
    for (const double s : front.sites())
      marker_feet_.push_back(foot_under(s));
  }

  /// The foot of the spine through a point of the front.
  double foot_under(double s) const
  {
    const Point point = front_.position(s);
    return 4 * point.r * square(focus_ / (distance(point, {focus_, 0}) + distance(point, {-focus_, 0})));
  }

  /// The distance between two neighbouring spines at a point, over that between their feet.
  double fan_out(const Arc &arc, Point point) const
  {
    return distance(point, {focus_, 0}) * distance(point, {-focus_, 0}) /
           ((focus_ - arc.foot) * (focus_ + arc.foot));
  }

  /// A circle can leave a bulging region more than once; the spine ends where it first does.
  Arc arc_from(double foot) const
  {
    if (foot == 0)
      return {0, 0, front_.depth(), front_.length()};
    Arc arc{foot, 2 * foot / ((focus_ - foot) * (focus_ + foot)), std::numeric_limits<double>::max(), 0};
    for (std::size_t i = 1; i < marker_feet_.size(); ++i)
      if (marker_feet_[i - 1] > foot && marker_feet_[i] <= foot) {
        const double s = find_root([&](double site) { return foot_under(site) - foot; },
                                   front_.sites()[i - 1], front_.sites()[i]);
        if (const double length = arc.length_to(front_.position(s)); length < arc.length) {
          arc.length = length;
          arc.head_site = s;
        }
      }
    if (arc.head_site == 0 || arc.length <= 0)
      throw StageFailure("the front comes back to the surface");
    return arc;
  }

private:
  const Front &front_;
  double focus_;
  std::vector<double> marker_feet_;
};

/// A spacing that rounding has swallowed would otherwise never reach its goal.
void check_count(std::size_t placed)
{
  constexpr std::size_t most_in_a_row = 2'000'000;
  if (placed > most_in_a_row)
    throw StageFailure("the spines crowd without end");
}

/// The whole number of equal steps that covers the distance with the least jump from the last step.
double landing_steps(double distance, double last_step)
{
  double steps = 1;
  while (steps * (steps + 1) < square(distance / last_step))
    ++steps;
  return steps;
}

/// Places the spines one after another, from the contact line to the axis.
class Placer
{
public:
  Placer(const Front &front, const Family &family, const CellSizes &sizes, const MeshControls &controls)
      : front_(front), family_(family), sizes_(sizes), controls_(controls), arcs_{{front.radius()}}
  {}

  const std::vector<Arc> &arcs() const { return arcs_; }

  void march_to(double target)
  {
    while (arcs_.back().foot > target) {
      check_count(arcs_.size());
      const double left = arcs_.back().foot - target;
      const double free = free_step();
      if (left <= 3 * (arcs_.size() > 1 ? std::min(free, growth_before_landing * step_) : free))
        step_ = left / landing_steps(left, std::min(free, arcs_.size() > 1 ? step_ : free));
      else
        step_ = free;
      arcs_.push_back(family_.arc_from(step_ < left ? arcs_.back().foot - step_ : target));
    }
  }

private:
  double free_step() const
  {
    if (arcs_.size() == 1)
      return sizes_.at_contact_line();
    const Arc &last = arcs_.back();
    const double size = sizes_.for_spines({last.foot, 0});
    const double next_marker = front_.site_at(front_.marker_count_at(last.head_site) + 1);
    const double for_front =
        next_marker < front_.length() ? last.foot - family_.foot_under(next_marker) : step_;
    const double step =
        std::min({step_ * controls_.growth, size * std::sqrt(controls_.growth),
                  std::max(last.length / controls_.spine_slenderness, film_crowding_limit * size),
                  std::max(for_front, crowding_limit * size)});
    return std::max(step, step_ / controls_.largest_ratio);
  }

  const Front &front_;
  const Family &family_;
  const CellSizes &sizes_;
  const MeshControls &controls_;
  std::vector<Arc> arcs_;
  double step_ = 0;
};

/// The foot and the inner nodes, spaced like the spines around them but no wider than the wanted size.
std::vector<Point> divide(const Arc &arc, double foot_spacing, const Family &family, const CellSizes &sizes)
{
  std::vector<double> along{0};
  std::vector<double> count{0};
  for (double spacing = foot_spacing; along.back() < arc.length;) {
    check_count(along.size());
    const double next = std::min(arc.length, along.back() + spacing);
    const Point middle = arc.at((along.back() + next) / 2);
    spacing = std::min(foot_spacing * family.fan_out(arc, middle), sizes.for_spines(middle));
    count.push_back(count.back() + (next - along.back()) / spacing);
    along.push_back(next);
  }

  const int intervals = std::max(1, static_cast<int>(std::ceil(count.back() - 0.3)));
  std::vector<Point> nodes{{arc.foot, 0}};
  for (int k = 1; k < intervals; ++k)
    nodes.push_back(arc.at(interpolate_linearly(count, along, count.back() * k / intervals)));
  return nodes;
}
} // namespace

std::vector<Spine> make_spines(const Front &front, double drawing_radius, const CellSizes &sizes,
                               const MeshControls &controls)
{
  const Family family(front);
  Placer placer(front, family, sizes, controls);
  const bool spine_on_edge = drawing_radius > crowding_limit * sizes.for_spines({0, 0});
  if (spine_on_edge)
    placer.march_to(drawing_radius);
  placer.march_to(0);

  std::vector<Arc> arcs = placer.arcs();
  while (!spine_on_edge && arcs.size() > 3 && arcs.rbegin()[1].foot < 1.5 * drawing_radius)
    arcs.erase(arcs.end() - 2); // leaves room for the edge's own vertex
  std::vector<Spine> spines{{{front.markers().front()}, 0}};
  for (std::size_t n = 1; n < arcs.size(); ++n) {
    const bool is_axis = n + 1 == arcs.size();
    const double foot_spacing = is_axis ? arcs[n - 1].foot : (arcs[n - 1].foot - arcs[n + 1].foot) / 2;
    spines.push_back({divide(arcs[n], foot_spacing, family, sizes), arcs[n].head_site});
    spines.back().nodes.push_back(is_axis ? front.markers().back() : front.position(arcs[n].head_site));
  }
  return spines;
}

double angle_along_spine(Point point, double focus)
{
  return std::atan2(2 * focus * std::abs(point.z), (focus - point.r) * (focus + point.r) - square(point.z));
}
} // namespace imbibe
