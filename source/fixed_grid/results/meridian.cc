#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/meridian.h>

namespace imbibe
{
namespace
{
/// The mean of so many crossings evens out the grid's steps.
constexpr std::size_t most_in_group = 12;
constexpr std::size_t fewest_groups = 16;

/// About the point of the axis that the liquid spreads from: the inlet's, or below a wall that of its foot.
struct Bearing
{
  double operator()(Point point) const { return std::atan2(centre - point.z, point.r); }

  double centre;
};

/// Where the links that lead away from that point leave the wetted region.
std::vector<Point> crossings(const Plumes &plumes, bool is_sharp, Bearing bearing)
{
  constexpr double level = 0.5;
  const Cells &cells = plumes.cells();
  std::vector<Point> points;
  for (const Link &link : cells.links) {
    const bool leaves = plumes.wetting(link.from) >= level;
    if (link.forward < 0 || leaves == (plumes.wetting(link.to) >= level))
      continue;
    const int inner = leaves ? link.from : link.to;
    const int outer = leaves ? link.to : link.from;
    const Point from = meridional(cells.held[inner].centre);
    const Point along = meridional(cells.held[outer].centre) - from;
    const double share =
        is_sharp ? plumes.saturations[inner] + plumes.saturations[outer] - 0.5
                 : (plumes.wetting(inner) - level) / (plumes.wetting(inner) - plumes.wetting(outer));
    if (link.axis == 0 ? along.r > 0 : along.z * (from.z - bearing.centre) > 0)
      points.push_back(from + share * along);
  }
  return points;
}

/// The wetted volume gained per time between each two bearings, over the front's area there. The grid's steps
/// show in the gains, so each point takes in its neighbours' too.
void set_speeds(std::vector<FrontPoint> &meridian, const Plumes &plumes, const std::vector<double> &rates,
                Bearing bearing)
{
  const Cells &cells = plumes.cells();
  const std::size_t n_sides = meridian.size() - 1;
  std::vector<double> gains(n_sides);
  for (int i = 0; i < cells.n_owned(); ++i)
    if (rates[i] > 0 && (plumes.wetness(i) > 0 || !plumes.substrate->materials.is_moist())) {
      const auto gain = [&](Point place, double volume) {
        const auto past =
            std::partition_point(meridian.begin() + 1, meridian.end() - 1, [&](const FrontPoint &point) {
              return bearing(point.position) < bearing(place);
            });
        gains[past - meridian.begin() - 1] += rates[i] * volume;
      };
      const GridCell &cell = cells.held[i];
      const double ring = cells.domain.cell_of(cells.leaves[i]).volume;
      gain(meridional(cell.centre), ring);
      gain({0, cell.centre[2]}, cell.volume - ring); // what it stands for within a Rim
    }
  sum_over_ranks(gains, cells.communicator());

  constexpr std::size_t reach = 2;
  for (std::size_t i = 0; i < meridian.size(); ++i) {
    double gain = 0;
    double area = 0;
    for (std::size_t side = std::max(i, reach) - reach; side < std::min(i + reach, n_sides); ++side) {
      const Point a = meridian[side].position;
      const Point b = meridian[side + 1].position;
      gain += gains[side];
      area +=
          (cells.domain.geometry == Geometry::plane ? 4 * cells.domain.outline.half(1) : pi * (a.r + b.r)) *
          distance(a, b);
    }
    meridian[i].normal_speed = gain / (plumes.all.front().peak * area);
  }
}
} // namespace

std::vector<FrontPoint> meridian_of(const Plumes &plumes, const std::vector<double> &rates,
                                    const GridMeasures &measures)
{
  const Cells &cells = plumes.cells();
  const bool is_sharp = plumes.substrate->materials.is_sharp();
  const double foot = cells.domain.wall_depth;
  const Bearing bearing{measures.greatest_depth > foot ? -foot - cells.domain.inlet_depth : 0};
  if (cells.domain.is_column()) {
    std::vector<FrontPoint> flat{{{measures.radius, -measures.greatest_depth}},
                                 {{0, -measures.greatest_depth}}};
    set_speeds(flat, plumes, rates, bearing);
    return measures.greatest_depth > 0 ? flat : std::vector<FrontPoint>();
  }
  std::vector<Point> points = gathered(crossings(plumes, is_sharp, bearing), cells.communicator());
  if (points.size() < 2)
    return {};
  std::sort(points.begin(), points.end(),
            [&](Point a, Point b) { return std::pair(bearing(a), a.r) < std::pair(bearing(b), b.r); });

  const std::size_t group = std::clamp<std::size_t>(points.size() / fewest_groups, 1, most_in_group);
  // One that does not meet the surface begins at a ring's wall, at the sample's side or on the axis.
  const Point top = points.front();
  const double wall = foot > 0 ? cells.domain.inlet->radius() : 0;
  const double side = cells.domain.outline.half(0);
  const double start = side - top.r < std::abs(top.r - wall) ? side : wall;
  std::vector<FrontPoint> meridian{{-top.z > std::abs(top.r - start) && (start > 0 || bearing.centre < 0)
                                        ? Point{start, top.z}
                                        : Point{is_sharp ? measures.radius : top.r, 0}}};
  for (std::size_t first = 0; first + group <= points.size(); first += group) {
    Point mean;
    for (std::size_t i = first; i < first + group; ++i)
      mean = mean + (1. / static_cast<double>(group)) * points[i];
    meridian.push_back({mean});
  }
  // A front that has met a sheet's bottom ends there.
  const Point last = points.back();
  const bool meets_axis = last.r < cells.window->inner_radius() * cells.domain.unit() - last.z / 2;
  meridian.push_back(
      {meets_axis ? Point{0, is_sharp ? -measures.depth : last.z} : Point{last.r, -measures.greatest_depth}});
  set_speeds(meridian, plumes, rates, bearing);
  return meridian;
}
} // namespace imbibe
