#include <imbibe/collective.h>
#include <imbibe/fixed_grid/resolution.h>

#include <boost/range/algorithm_ext/push_back.hpp>

namespace imbibe
{
namespace
{
// How well a front is placed, in cells: on average, and where a gradual one is about to touch a face.
constexpr double placed_on_average = 0.06;
constexpr double placed_near_face = 0.3;

// A cell that the side of a sharp front passes through drains, which blurs that side. A front law holds it
// back.
constexpr double blur_under_gravity = 0.3;
constexpr double blur_under_law = 0.2;

/// A face that dries has a skin, which makes the saturation there so many times less certain.
constexpr double worse_in_skin = 3;

double cell_at_front(const GridSolution &solution, const GridProblem &problem)
{
  return solution.plumes.largest_length_scale() / problem.controls.across_plume;
}

/// Where a front meets a sheet's slanted edge, its tip is known only to half a cell.
double blur_at_slanted_edges(const Plumes &plumes)
{
  const Cells &cells = plumes.cells();
  if (!cells.domain.is_sheet())
    return 0;
  double size = 0;
  for (const Link &link : cells.links)
    if ((plumes.wetting(link.from) < 0.5) != (plumes.wetting(link.to) < 0.5))
      for (const int i : {link.from, link.to})
        if (cells.domain.cut_of(cells.leaves[i]).is_slanted())
          size = std::max(size, cells.held[i].size[0]);
  return max_over_ranks(size, cells.communicator()) / 2;
}

Row of_sharp_front(const GridSolution &solution, const GridProblem &problem, const Scales &scales)
{
  const Model &model = problem.model;
  const double cell = cell_at_front(solution, problem);
  const double halo = blur_under_gravity *
                      std::min(1., std::abs(model.gravity) * solution.plumes.largest_length_scale()) * cell;
  const double blur = std::max({halo, model.front_law->is_constant() ? 0 : blur_under_law * cell,
                                blur_at_slanted_edges(solution.plumes)}) *
                      scales.length;
  Row errors{{"front_depth", halo * scales.depth()}, {"greatest_depth", halo * scales.depth()}};
  if (!problem.domain.is_column())
    errors.insert(
        errors.end(),
        {{"front_radius", blur / 2}, {"widest_radius", blur}, {"front_length", blur}, {"front_width", blur}});
  return errors;
}

/// A gradual front lies at a level of the wetness. Where that is nearly flat, a small error moves it far.
Row of_gradual_front(const GridSolution &solution, const GridState &state, const GridProblem &problem,
                     const Scales &scales)
{
  const Domain &domain = problem.domain;
  // What is left in a sheet that has nearly dried is the difference of far larger volumes.
  constexpr double largest_error = 0.2;
  const double error = std::min(
      largest_error, least_relative_error(problem.controls) *
                         (domain.is_sheet() ? std::fmax(1, state.absorbed / solution.measures.liquid) : 1));

  const auto at_level = [&](double level) { return measure_at(solution.plumes, level); };
  // The wetness is a ratio of two saturations, each with that error.
  const GridMeasures size = at_level(0.5);
  const GridMeasures inner = at_level(0.5 + 2 * error);
  const GridMeasures outer = at_level(0.5 - 2 * error);
  const double jump = domain.outline.is_finite() && !domain.is_covered
                          ? placed_near_face * cell_at_front(solution, problem)
                          : 0;
  const auto spread = [&](double GridMeasures::*length) {
    return std::max({jump, size.*length - inner.*length, outer.*length - size.*length});
  };
  if (const double radius_error =
          std::max(size.radius - inner.radius, outer.radius - size.radius) * scales.length;
      domain.is_sheet())
    return {{"front_length", spread(&GridMeasures::length) * scales.length},
            {"front_width", spread(&GridMeasures::width) * scales.length},
            {"front_depth", spread(&GridMeasures::depth) * scales.depth()},
            {"front_radius", radius_error},
            {"widest_radius", radius_error},
            {"wetted_area",
             std::max(size.area - inner.area, outer.area - size.area) * scales.length * scales.depth()}};
  Row errors{{"widest_radius", spread(&GridMeasures::widest_radius) * scales.length},
             {"greatest_depth", spread(&GridMeasures::greatest_depth) * scales.depth()}};
  if (!domain.is_axisymmetric() || domain.is_covered)
    return errors;

  // These two sum the saturation, in the surface and on the axis, however little of it is there.
  const double saturation = (problem.model.can_dry() ? worse_in_skin : 1) * error;
  const double radius = solution.measures.radius;
  errors.insert(errors.end(),
                {{"front_radius",
                  (norm({radius, std::sqrt(saturation) * size.widest_radius}) - radius) * scales.length},
                 {"front_depth", error * size.greatest_depth * scales.depth()}});
  return errors;
}

Row of_losses(const GridSolution &solution, const GridState &state, const GridProblem &problem,
              const Scales &scales)
{
  Row errors;
  for (const auto &[name, lost] : state.ledgers) {
    // A loss that gathers pace began as the front came near, and times go as the square of its place.
    const double pace = std::abs(solution.outflow(name)) - std::abs(lost) / state.time;
    const double by_arrival =
        problem.domain.is_column() || !problem.model.sample.is_bounded()
            ? 0
            : pace * (state.time - state.last_jump) * 2 * placed_near_face / problem.controls.across_plume;
    // A seepage face drips only what the sample cannot hold.
    const double by_storage = name == "drained" && problem.model.sample.bottom == Bottom::seepage
                                  ? least_relative_error(problem.controls) * std::abs(state.absorbed)
                                  : 0;
    errors.emplace_back(name + "_volume", std::max(by_arrival, by_storage) * scales.liquid_volume());
  }
  return errors;
}

/// What has drained, or has reached a probe, may be only the solute's fringe.
Row of_solute(const GridSolution &solution, const GridState &state, const GridProblem &problem,
              const Scales &scales)
{
  constexpr double fringe = 0.1;
  constexpr double trace = 1e-6; // of a deposit, that may pass into the reservoir
  const Row &columns = solution.columns;
  if (!problem.model.solute)
    return {};
  const double error = least_relative_error(problem.controls);
  const double entered = std::abs(column(columns, "solute_entered"));
  const double usual = state.absorbed != 0 ? entered / std::abs(state.absorbed * scales.liquid_volume()) : 0;
  Row errors{{"solute_drained", problem.model.sample.drains()
                                    ? fringe * error * std::fmax(entered, column(columns, "solute_held"))
                                    : 0}};
  if (!problem.model.solute->initial.is_constant()) { // A deposit's edge is only sampled.
    for (const char *name : {"solute_held", "solute_decayed"})
      errors.emplace_back(name, (problem.domain.is_column() ? fringe : 1) * error * column(columns, name));
    errors.emplace_back("solute_entered", trace * column(columns, "solute_held"));
  }
  for (std::size_t number = 1; number <= problem.probes.size(); ++number)
    errors.emplace_back("concentration_" + std::to_string(number), error * usual);
  return errors;
}
} // namespace

double least_relative_error(const GridControls &controls)
{
  return placed_on_average / controls.across_plume;
}

Row least_errors(const GridSolution &solution, const GridState &state, const GridProblem &problem,
                 const Scales &scales)
{
  const bool is_sharp = problem.materials.is_sharp();
  Row errors = is_sharp ? of_sharp_front(solution, problem, scales)
                        : of_gradual_front(solution, state, problem, scales);
  if (!is_sharp)
    boost::push_back(errors, of_losses(solution, state, problem, scales));
  boost::push_back(errors, of_solute(solution, state, problem, scales));
  boost::push_back(errors, solution.least_errors);
  return errors;
}
} // namespace imbibe
