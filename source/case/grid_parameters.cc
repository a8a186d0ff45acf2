#include <imbibe/case/parts.h>
#include <imbibe/fixed_grid/cost.h>
#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/same_time.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

namespace imbibe
{
namespace
{
/// Points whose mirror images differ only by rounding do not count.
bool is_symmetric(const DrawingArea &area, std::size_t axis)
{
  const Bounds bounds = area.bounds();
  const double blur = 1e-6 * area.feature_size();
  const double mirror_x = axis == 0 ? -1 : 1;
  constexpr int samples = 301;
  for (int i = 0; i < samples; ++i)
    for (int j = 0; j < samples; ++j) {
      const double x = bounds.x_min + (i + 0.4) / samples * (bounds.x_max - bounds.x_min);
      const double y = bounds.y_min + (j + 0.3) / samples * (bounds.y_max - bounds.y_min);
      if (area.contains(x, y) != area.contains(mirror_x * x, -mirror_x * y) &&
          area.edge_distance(x, y) > blur)
        return false;
    }
  return true;
}

std::array<bool, 2> read_symmetry(Settings &settings, const DrawingArea &area, const DropPattern &pattern)
{
  const std::string planes = settings.choice("Drawing area/Symmetry");
  const std::array mirrored{planes == "x" || planes == "x and y", planes == "y" || planes == "x and y"};
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (mirrored[axis] && !is_symmetric(area, axis))
      settings.reject(
          "Drawing area/Symmetry",
          std::string("does not hold: the drawing area is not its own mirror image in the plane ") +
              (axis == 0 ? "x" : "y") + " = 0");
  for (const PatternDrop &drop : pattern)
    if ((mirrored[0] && drop.disc.x != 0) || (mirrored[1] && drop.disc.y != 0))
      settings.reject("Drawing area/Symmetry", "needs the centre of every drop to lie in the plane");
  return mirrored;
}

Shape disc_shape(const Model &model)
{
  return {union_of({{0, 0, model.first_radius() > 0 ? model.first_radius() : 1}})};
}

Shape read_shape(Settings &settings, const Case &input, const DropPattern &pattern)
{
  const std::string shape = settings.choice("Drawing area/Shape");
  const bool is_disc = shape == "disc";
  Shape plan = disc_shape(input.model);
  if (!pattern.empty()) {
    std::vector<Disc> discs;
    for (const PatternDrop &drop : pattern)
      discs.push_back(drop.disc);
    plan.inlet = union_of(discs);
  } else if (!is_disc) {
    plan.inlet = read_drawing_area(settings, input.scales);
    const bool is_sized_by_radius = shape == "discs" && !settings.is_set("Drawing area/Radii");
    if (!is_sized_by_radius && !input.scales.si && input.model.first_radius() != 1)
      settings.reject("Reservoir/Radius",
                      "would be ignored, so remove it: this drawing area has its own size");
    if (input.model.reservoir->moves_its_edge())
      settings.reject(settings.choice("Reservoir/Type") == "column" ? "Reservoir/Radius" : "Reservoir/Type",
                      "cannot be combined with Drawing area/Shape = " + shape +
                          ", which is a fixed drawing area");
  }

  if (!is_disc && settings.is_set("Mesh/Dimension") && settings.choice("Mesh/Dimension") != "3")
    settings.reject("Mesh/Dimension", "is possible only for Drawing area/Shape = disc");
  plan.is_3d = !is_disc || settings.choice("Mesh/Dimension") == "3";
  if (plan.is_3d)
    plan.mirrored = read_symmetry(settings, *plan.inlet, pattern);
  return plan;
}

void read_grid_start(Settings &settings, Case &input, const GridProblem &problem)
{
  const Model &model = input.model;
  const bool has_ellipse = settings.is_set("Initial front/Radius") || settings.is_set("Initial front/Depth");
  const std::string needs_dry = !problem.is_disc                ? "Drawing area/Shape"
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
    return;
  }
  if (problem.is_disc && problem.materials.is_sharp() && settings.choice("Method") != "fixed grid")
    check_pump(settings, input);
  if (input.output_times.back() == 0)
    settings.reject("Time/End time", "asks for a snapshot, but with a dry start nothing is wet at time 0");
  const bool is_drier_than_soil =
      problem.materials.is_moist() &&
      model.reservoir->early_supply().pressure < (1 + 1e-9) * problem.materials.initial_pressure(0);
  if (model.reservoir->is_steady() && (is_drier_than_soil || !(depth_after(1, problem) > 0)))
    settings.reject(model.reservoir->early_supply().flow_rate ? "Reservoir/Flow rate"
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
  const double time =
      first == input.output_times.end() ? 0 : std::min(*first, input.model.reservoir->duration) - start;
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
  problem.first = first_plume(depth, problem);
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
      {drawing_area_parameters(),
       probe_parameters(),
       {{"Drawing area/Symmetry", "none", Pattern::choice({"none", "x", "y", "x and y"}),
         "Solve only x >= 0, only y >= 0, or only both. The results are for the whole region.",
         "the fixed grid is three-dimensional"},
        {"Mesh/Dimension", "2", Pattern::choice({"2", "3"}),
         "Whether a single disc is solved axisymmetrically or on an octree, like every other shape.",
         "the run is on the fixed grid, and Drawing area/Shape = disc"},
        {"Mesh/Shortcuts", "true", Pattern::flag(),
         "Whether the fixed grid may save work where the physics allows it. Switch it off as a check.",
         "the run starts on the fixed grid"}}});
}

GridProblem read_grid_problem(Settings &settings, Case &input, const DropPattern &pattern)
{
  GridProblem problem(input.model, read_shape(settings, input, pattern), is_moist(input.model));
  problem.is_disc = settings.choice("Drawing area/Shape") == "disc";
  problem.drops = pattern;
  check_ring(settings, problem);
  if (!problem.materials.is_sharp())
    add_soil_notes(settings, input);
  problem.probes = read_probe_places(settings, input.scales, problem);
  read_grid_start(settings, input, problem);
  if (settings.is_set("Time/Largest step"))
    problem.largest_step = settings.number("Time/Largest step") / input.scales.time;

  problem.ruled_out = read_ruled_out(settings, input, problem);
  problem.refine_to(input.refinement);
  resolve_start(input, problem);

  const double unknowns = estimated_unknowns(problem, first_depth(input, problem));
  check_size(settings, unknowns);
  if (!pattern.empty())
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
