#include <imbibe/fixed_grid/cell_samples.h>

#include <numeric>
#include <tuple>

namespace imbibe
{
namespace
{
double inner(const Place &a, const Place &b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
}

/// Near the front w grows as the square of the distance, so the front lies 2 w / |grad w| downhill. Cells
/// nearer than two widths know w too roughly, and distant ones see the front too coarsely.
std::optional<Place> front_seen_from(const CellSample &cell, const ObstacleProblem &problem)
{
  // An octree has few cells near the front. If the nearest are a level coarser, the next lie five widths
  // back.
  const double widths = problem.three_dimensional ? 5.2 : 3;
  const Place &gradient = cell.w_gradient;
  const double slope = std::sqrt(inner(gradient, gradient));
  if (cell.w_least <= 0 || 2 * cell.w < 1.8 * cell.size[0] * slope ||
      2 * cell.w >= widths * cell.size[0] * slope)
    return std::nullopt;

  // Behind a flat front the equation makes this 1. It is 1 + 2/3 x the distance x the front's curvature, and
  // the true distance is longer by a quarter of that excess.
  const Medium &medium = *problem.model.medium;
  const Point at = meridional(cell.centre);
  const double steepness = slope * slope * medium.permeability(at) / (2 * cell.w * medium.porosity(at));
  const std::vector<double> depths = medium.interfaces();
  const bool is_near_interface = std::any_of(depths.begin(), depths.end(), [&](double depth) {
    return std::abs(depth + at.z) < widths * cell.size[2];
  });
  if (steepness < 0.65 || steepness > (is_near_interface ? 1.35 : 2))
    return std::nullopt;
  // Further back the excess has other causes too, and a distance that falls short does no harm.
  const bool sees_curvature = !is_near_interface && 2 * cell.w < 3 * cell.size[0] * slope;
  const double distance = 2 * cell.w / slope * (sees_curvature ? std::pow(steepness, 0.25) : 1);
  Place front = cell.centre;
  for (std::size_t d = 0; d < 3; ++d)
    front[d] -= distance * gradient[d] / slope;
  return front;
}

double normal_speed(const CellSample &cell, const Model &model)
{
  const Point at = meridional(cell.centre);
  return model.medium->permeability(at) / model.medium->porosity(at) *
         inner(cell.pressure_gradient, cell.w_gradient) / std::sqrt(inner(cell.w_gradient, cell.w_gradient));
}

std::vector<FrontPoint> gathered(const std::vector<FrontPoint> &own, MPI_Comm communicator)
{
  int n_ranks = 0;
  MPI_Comm_size(communicator, &n_ranks);
  const int bytes = static_cast<int>(own.size() * sizeof(FrontPoint));
  std::vector<int> counts(n_ranks);
  MPI_Allgather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  std::vector<int> starts(n_ranks + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<FrontPoint> all(starts.back() / sizeof(FrontPoint));
  MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE,
                 communicator);
  return all;
}

/// Averages the scattered points in groups along the front, which evens out the grid's steps.
std::vector<FrontPoint> meridian_through(std::vector<FrontPoint> points, const FrontMeasures &measures)
{
  constexpr std::size_t group = 12;
  if (points.size() < group)
    return {};
  std::sort(points.begin(), points.end(), [](const FrontPoint &a, const FrontPoint &b) {
    return std::atan2(-a.position.z, a.position.r) < std::atan2(-b.position.z, b.position.r);
  });
  std::vector<FrontPoint> meridian(1);
  for (std::size_t first = 0; first + group <= points.size(); first += group) {
    FrontPoint mean{};
    for (std::size_t i = first; i < first + group; ++i)
      mean.position = mean.position + (1. / group) * points[i].position;
    // The speed feels each step of the wet nodes' outline, so it takes in the neighbouring groups too.
    const std::size_t from = first - std::min(first, group);
    const std::size_t to = std::min(first + 2 * group, points.size());
    for (std::size_t i = from; i < to; ++i)
      mean.normal_speed += points[i].normal_speed / static_cast<double>(to - from);
    meridian.push_back(mean);
  }
  meridian.front() = {{measures.radius, 0}, meridian[1].normal_speed};
  meridian.push_back({{0, -measures.depth}, meridian.back().normal_speed});
  return meridian;
}

/// The speeds were taken a few cells behind the front, where the same flow crosses a smaller area.
void scale_to_influx(std::vector<FrontPoint> &meridian, const Medium &medium, double influx)
{
  double outflow = 0;
  for (std::size_t i = 1; i < meridian.size(); ++i) {
    const auto &[a, b] = std::tie(meridian[i - 1], meridian[i]);
    const Point middle = midpoint(a.position, b.position);
    outflow += pi * middle.r * distance(a.position, b.position) * medium.porosity(middle) *
               (a.normal_speed + b.normal_speed);
  }
  for (FrontPoint &point : meridian)
    point.normal_speed *= influx / outflow;
}
} // namespace

FrontMeasures measure_front(const std::vector<CellSample> &cells, const ObstacleProblem &problem,
                            double influx, MPI_Comm communicator)
{
  enum { down, out, plus_x, plus_y, minus_x, minus_y };
  std::array<double, 6> furthest;
  furthest.fill(-Range::unbounded);
  const auto extend = [&](const Place &x, const CellSample &cell) {
    const bool in_surface = -cell.centre[2] < cell.size[2];
    const bool gives_depth =
        problem.three_dimensional || cell.centre[0] < cell.size[0]; // the tip's, if there is one
    const std::array reach{-x[2], meridional(x).r, x[0], x[1], -x[0], -x[1]};
    for (std::size_t i = 0; i < reach.size(); ++i)
      if (i == down ? gives_depth : in_surface)
        furthest[i] = std::max(furthest[i], reach[i]);
  };

  std::vector<FrontPoint> points;
  for (const CellSample &cell : cells) {
    if (cell.w_least > 0)
      for (const double x : {-0.5, 0.5}) // The front is beyond every wet vertex.
        for (const double y : {-0.5, 0.5})
          extend({cell.centre[0] + x * cell.size[0], cell.centre[1] + y * cell.size[1], cell.bottom()}, cell);
    if (const std::optional<Place> front = front_seen_from(cell, problem)) {
      extend(*front, cell);
      if (!problem.three_dimensional)
        points.push_back({meridional(*front), normal_speed(cell, problem.model)});
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, furthest.data(), furthest.size(), MPI_DOUBLE, MPI_MAX, communicator);

  FrontMeasures measures{furthest[down],
                         furthest[out],
                         furthest[plus_x] + furthest[problem.mirrored[0] ? plus_x : minus_x],
                         furthest[plus_y] + furthest[problem.mirrored[1] ? plus_y : minus_y],
                         {}};
  measures.meridian = meridian_through(gathered(points, communicator), measures);
  scale_to_influx(measures.meridian, *problem.model.medium, influx);
  return measures;
}
} // namespace imbibe
