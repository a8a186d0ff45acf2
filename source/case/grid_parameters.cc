#include <imbibe/case/parts.h>
#include <imbibe/fixed_grid/cost.h>
#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/sheet/arrival.h>
#include <imbibe/fixed_grid/solute/carried_solute.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/same_time.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

namespace imbibe
{
namespace
{

void read_grid_start(Settings &settings, Case &input, const GridProblem &problem)
{
  const Model &model = input.model;
  const bool has_ellipse = settings.is_set("Initial front/Radius") || settings.is_set("Initial front/Depth");
  const std::string needs_dry = model.sample.is_covered         ? "Sample/Shape or Reservoir/Type"
                                : model.sample.sheet            ? "Sample/Shape"
                                : model.source_depth > 0        ? "Reservoir/Depth"
                                : !problem.is_disc              ? "Drawing area/Shape"
                                : !problem.materials.is_sharp() ? "Retention/Type"
                                : model.first_radius() == 0     ? "Reservoir/Type"
                                : model.insertion_depth > 0     ? "Reservoir/Insertion depth"
                                                                : "";
  if (!needs_dry.empty() || (std::isfinite(model.thickness) && !has_ellipse))
    settings.assume("Initial front/Shape", "dry");
  if (settings.choice("Initial front/Shape") != "dry") {
    if (!needs_dry.empty())
      settings.reject("Initial front/Shape",
                      "cannot be combined with this " + needs_dry + ", which starts dry");
    read_start(settings, input);
    if (furthest_along(Front(input.start.markers), {0, -1}) >= model.thickness)
      settings.reject("Medium/Thickness", "must exceed the depth of the initial front");
    if (furthest_along(Front(input.start.markers), {1, 0}) > model.sample.outline.clearance(0, 0))
      settings.reject("Initial front/Shape", "must lie within the sample");
    return;
  }
  if (problem.is_disc && model.source_depth == 0 && !model.sample.sheet && problem.materials.is_sharp() &&
      settings.choice("Method") != "fixed grid")
    check_pump(settings, input);
  if (input.output_times.back() == 0)
    settings.reject("Time/End time", "asks for a snapshot, but with a dry start nothing is wet at time 0");
  if (settings.value("Reservoir/Type") == "none" && !problem.materials.is_moist())
    settings.reject("Reservoir/Type", "leaves nothing to move. It needs a retention curve, an initial "
                                      "content above the residual one, and gravity or Medium/Evaporation");
  if (model.sample.is_covered && problem.materials.is_moist()) // It may as well draw liquid out.
    return;
  const bool is_drier_than_soil =
      problem.materials.is_moist() && model.reservoir->early_supply().pressure <
                                          (1 + 1e-9) * problem.materials.initial_pressure(model.source_depth);
  if (model.reservoir->is_steady() && (is_drier_than_soil || !(depth_after(1, problem) > 0)))
    settings.reject(model.reservoir->early_supply().rainfall == 0. ? "Reservoir/Rain rate"
                    : model.reservoir->early_supply().flow_rate    ? "Reservoir/Flow rate"
                                                                   : settings.given_as("Reservoir/Pressure"),
                    "is too low for any liquid to enter");
}

void check_ring(Settings &settings, const GridProblem &problem)
{
  const Model &model = problem.model;
  if (model.insertion_depth > 0 && model.reservoir->moves_its_edge())
    settings.reject(
        "Reservoir/Insertion depth",
        "cannot be combined with a Reservoir/Radius or Reservoir/Type that moves the drawing area's edge");
}

std::set<Shortcut> read_ruled_out(Settings &settings, const Case &input, const GridProblem &problem)
{
  if (!settings.flag("Mesh/Shortcuts"))
    return {Shortcut::single_step, Shortcut::rim_alone, Shortcut::resting_liquid, Shortcut::shared_step};
  std::set<Shortcut> ruled_out;
  if (!problem.drops.empty() && !settings.flag("Drawing area/Resting liquid"))
    ruled_out.insert(Shortcut::resting_liquid);
  if (!input.start.markers.empty() || input.stops.steady_tolerance > 0 || std::isfinite(problem.largest_step))
    ruled_out.insert(Shortcut::single_step);
  return ruled_out;
}

/// About that of the first result after the supply has begun.
double first_depth(const Case &input, const GridProblem &problem)
{
  const double start = onset(problem);
  const auto first = std::partition_point(input.output_times.begin(), input.output_times.end(),
                                          [&](double time) { return is_reached(time, start); });
  const Reservoir &reservoir = *input.model.reservoir;
  // Under weather the first shower is as much a result as any later.
  const double end = problem.domain.is_column() ? reservoir.next_event(start) : reservoir.duration;
  const double time = first == input.output_times.end() ? 0 : std::min(*first, end) - start;
  const double by_time = time > 0 ? depth_after(time, problem) : 0;
  return std::min(by_time > 0 ? by_time : problem.area().feature_size() / 4,
                  depth_at_stop(problem, input.stops));
}

void resolve_start(const Case &input, GridProblem &problem)
{
  double depth =
      input.start.markers.empty() ? first_depth(input, problem) : Front(input.start.markers).depth();
  if (!problem.drops.empty()) {
    // Every drop would pay for a thinner film, and its volume is right without; see thin_inlets().
    constexpr double least_share = 0.5;
    const double whole = depth_at_stop(problem, Stops());
    problem.share_of_drops = std::clamp(depth / whole, least_share, 1.);
    depth = problem.share_of_drops * whole;
  }
  problem.first = first_plume(depth, first_output(input), problem);
}

std::string cost_note(const Case &input, const GridProblem &problem)
{
  constexpr double libraries = 0.15; // GB
  const PatternCost cost =
      estimated_cost(problem, depth_at_stop(problem, input.stops), input.output_times.back());
  return "Cost: " + counted(problem.drops.size(), "drop") + "; very roughly " +
         to_text(to_number(to_text(cost.unknowns, 1)).value_or(0), 15) + " unknowns at a time, " +
         to_text(libraries + cost.bytes / 1e9, 2) + " GB, and " +
         in_fitting_unit(to_number(to_text(1 + cost.seconds, 1)).value_or(0), "s", 3) + " on one core" +
         (problem.takes(Shortcut::resting_liquid) ? "" : ". All the liquid stays in every solve");
}
} // namespace

Parameters grid_parameters()
{
  return joined(
      {probe_parameters(),
       {{"Drawing area/Symmetry", "none", Pattern::choice({"none", "x", "y", "x and y"}),
         "Solve only x >= 0, only y >= 0, or only both. The results are for the whole region.",
         "the fixed grid is three-dimensional"},
        {"Mesh/Dimension", "2", Pattern::choice({"2", "3"}),
         "Setting it solves a column in two dimensions, or any case in three, as a check. Unless it is set, "
         "the run takes as few as the case allows.",
         "the run is on the fixed grid, and is neither a sheet nor a half-space that is fed all over"},
        {"Mesh/Shortcuts", "true", Pattern::flag(),
         "Whether the fixed grid may save work where the physics allows it. Switch it off as a check.",
         "the run starts on the fixed grid"}}});
}

GridProblem read_grid_problem(Settings &settings, Case &input, const Shape &shape, const DropPattern &pattern)
{
  GridProblem problem(input.model, shape, is_moist(input.model));
  problem.is_disc = settings.choice("Drawing area/Shape") == "disc" && !shape.has_fed_edge() &&
                    !(shape.is_covered && !shape.outline.is_round() && !shape.is_column());
  if (input.model.sample.is_bounded())
    input.notes.push_back(geometry_note(input, shape));
  else if (problem.is_disc)
    settings.choice("Mesh/Dimension"); // Checkpoints hold its default.
  problem.drops = pattern;
  check_ring(settings, problem);
  if (!problem.materials.is_sharp())
    add_soil_notes(settings, input);
  problem.probes = read_probe_places(settings, input.scales, problem);
  read_grid_start(settings, input, problem);
  if (settings.is_set("Time/Largest step"))
    problem.largest_step = settings.number("Time/Largest step") / input.scales.time;

  if (input.model.solute)
    problem.processes.push_back(carried_solute(problem));
  if (shape.is_sheet())
    problem.processes.push_back(arrival_times(input.scales.time));
  problem.ruled_out = read_ruled_out(settings, input, problem);
  problem.refine_to(input.refinement);
  resolve_start(input, problem);

  const double unknowns = estimated_unknowns(problem, first_depth(input, problem));
  check_size(settings, unknowns);
  if (!pattern.empty() && !shape.is_sheet())
    input.notes.push_back(cost_note(input, problem));
  else if (unknowns > 1e6 && unknowns > 10 * estimated_unknowns(problem, 1))
    input.warnings.push_back("the first result is a thin film, which takes the fixed grid about " +
                             to_text(unknowns, 1) +
                             " unknowns. A later one, or a lower Mesh/Refinement, is cheaper");
  return problem;
}

GridProblem fallback_problem(const Case &input)
{
  GridProblem problem(input.model, disc_shape(input.model), false);
  problem.largest_step = input.numerics.step.largest_step;
  problem.ruled_out = {Shortcut::single_step};
  const double length_scale = std::min(problem.area().feature_size(), 1 / std::abs(input.model.gravity)) / 10;
  problem.first = {length_scale, length_scale, pi * square(problem.area().feature_size()) * length_scale};
  problem.refine_to(input.refinement);
  return problem;
}
} // namespace imbibe
