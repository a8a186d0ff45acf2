#include <imbibe/case/grid_parameters.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
void check_form_holds(Settings &settings, const Case &input)
{
  const Model &model = input.model;
  const auto refuse = [&](const std::string &path, const std::string &reason) {
    settings.reject(path, "is not possible with Method = fixed grid, " + reason + ". The gravity number is " +
                              to_text(model.gravity_number()));
  };
  if (model.gravity != 0)
    refuse(input.scales.si ? "Gravity" : "Gravity number",
           "whose obstacle form holds only without gravity. Set it to 0 if the gravity number times the "
           "depth, in drawing radii, is small");
  if (model.inertia.number > 0)
    refuse(inertia_path(input.scales), "which needs Darcy's law");
  if (!model.reservoir->is_steady() || model.reservoir->is_pump())
    refuse("Reservoir/Type",
           "which needs a fixed drawing area and a constant Reservoir/Radius and Reservoir/Pressure");
  if (!model.front_law->is_constant())
    refuse("Front law/Type", "which needs a constant capillary pressure");
  if (model.medium->deepest_suction() != 1)
    refuse("Layers/Pore radii", "which needs the same capillary pressure in every layer");
  if (model.reservoir->pressure(0) <= -1)
    refuse("Reservoir/Pressure",
           "which needs liquid to enter: it must be above minus the capillary pressure");
  if (settings.choice("Initial front/Shape") != "dry")
    refuse("Initial front/Shape", "which always starts dry: set Shape = dry");
  for (const char *path : {"Stop/Depth", "Stop/Wetted volume", "Stop/Steady tolerance"})
    if (settings.optional_number(path))
      refuse(path, "which stops at a time or at Stop/Absorbed volume");
  if (input.output_times.back() == 0)
    refuse("Time/End time", "because nothing is wet at time 0");
}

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

std::array<bool, 2> read_symmetry(Settings &settings, const DrawingArea &area)
{
  const std::string planes = settings.choice("Drawing area/Symmetry");
  const std::array mirrored{planes == "x" || planes == "x and y", planes == "y" || planes == "x and y"};
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (mirrored[axis] && !is_symmetric(area, axis))
      settings.reject(
          "Drawing area/Symmetry",
          std::string("does not hold: the drawing area is not its own mirror image in the plane ") +
              (axis == 0 ? "x" : "y") + " = 0");
  return mirrored;
}
} // namespace

Parameters grid_parameters()
{
  return joined(
      {drawing_area_parameters(),
       {{"Drawing area/Symmetry", "none", Pattern::choice({"none", "x", "y", "x and y"}),
         "Solve only x >= 0, only y >= 0, or only both. The results are for the whole region.",
         "the fixed grid is three-dimensional"},
        {"Mesh/Dimension", "2", Pattern::choice({"2", "3"}),
         "Whether a single disc is solved axisymmetrically or on an octree, like every other shape.",
         "Method = fixed grid and Drawing area/Shape = disc"}}});
}

ObstacleProblem read_obstacle_problem(Settings &settings, Case &input)
{
  check_form_holds(settings, input);
  ObstacleProblem problem{input.model, read_drawing_area(settings, input.scales)};
  const std::string shape = settings.choice("Drawing area/Shape");
  const bool is_sized_by_radius =
      shape == "disc" || (shape == "discs" && !settings.is_set("Drawing area/Radii"));
  if (!is_sized_by_radius && !input.scales.si && input.model.reservoir->radius(0, 0) != 1)
    settings.reject("Reservoir/Radius", "would be ignored, so remove it: this drawing area has its own size");

  const bool asks_for_3d = settings.is_set("Mesh/Dimension") && settings.choice("Mesh/Dimension") == "3";
  if (shape != "disc" && settings.is_set("Mesh/Dimension") && !asks_for_3d)
    settings.reject("Mesh/Dimension", "is possible only for Drawing area/Shape = disc");
  problem.three_dimensional = shape != "disc" || settings.choice("Mesh/Dimension") == "3";
  if (problem.three_dimensional)
    problem.mirrored = read_symmetry(settings, *problem.area);
  problem.controls = grid_controls(problem.three_dimensional, settings.number("Mesh/Refinement"));

  const double first_stop =
      time_to_absorb(problem, std::min(input.stops.capacity, input.stops.limit.absorbed));
  const double unknowns = estimated_unknowns(problem, std::min(first_output(input), first_stop));
  check_size(settings, unknowns);
  if (unknowns > 1e6 && unknowns > 10 * estimated_unknowns(problem, 1))
    input.warnings.push_back("the first result is a thin film, which takes the fixed grid about " +
                             to_text(unknowns, 1) +
                             " unknowns. A later one, or a lower Mesh/Refinement, is cheaper");
  return problem;
}
} // namespace imbibe
