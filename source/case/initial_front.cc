#include <imbibe/case/initial_front.h>
#include <imbibe/errors.h>
#include <imbibe/front/shapes.h>
#include <imbibe/io/front_table.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/mesh/sizes.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/dry_start.h>

namespace imbibe
{
namespace
{
double drawing_radius(const Case &input)
{
  return input.model.reservoir->radius(0, 0);
}

Front read_ellipse(Settings &settings, const Case &input)
{
  if (input.scales.si)
    for (const char *path : {"Initial front/Radius", "Initial front/Depth"})
      settings.require(path, "for an ellipse in an SI run; or set Shape = dry");
  const double radius = settings.number("Initial front/Radius") / input.scales.length;
  const double depth = settings.number("Initial front/Depth") / input.scales.length;
  const double angle = settings.number("Initial front/Angle") * degree;
  if (radius <= drawing_radius(input))
    settings.reject("Initial front/Radius",
                    "lies inside the drawing area: it must exceed Reservoir/Radius, " +
                        to_text(drawing_radius(input) * input.scales.length));
  if (depth < 1e-5 * radius || depth > 1e3 * radius)
    settings.reject("Initial front/Depth", "must lie between 1e-5 and 1000 times Initial front/Radius");
  if (const double smallest = smallest_ellipse_angle(radius, depth); angle <= smallest)
    settings.reject("Initial front/Angle",
                    "is too acute: an ellipse of this Radius and Depth needs more than " +
                        to_text(smallest / degree) + " degrees");
  return ellipse_front(radius, depth, angle, input.scales.stretch);
}

/// Refuses a mesh too large to hold before it is made, and one that cannot be made.
void check_mesh(Settings &settings, const Front &front, const Case &input)
{
  const double unknowns = estimated_unknowns(front, drawing_radius(input), input.numerics.mesh);
  check_size(settings, unknowns);
  // A shape that defeats the mesher does so at a moderate size too.
  const MeshControls controls = refined(input.numerics.mesh, -std::max(0., std::log2(unknowns / 2e5) / 2));
  make_mesh(with_markers_for(front, drawing_radius(input), controls), drawing_radius(input), controls);
}

std::size_t sharpest_bend(const std::vector<Point> &points)
{
  const auto bend = [&](std::size_t i) {
    return std::abs(angle_between(points[i] - points[i - 1], points[i + 1] - points[i]));
  };
  std::size_t sharpest = 1;
  for (std::size_t i = 2; i + 1 < points.size(); ++i)
    sharpest = bend(i) > bend(sharpest) ? i : sharpest;
  return sharpest;
}

Front read_table(Settings &settings, Case &input)
{
  const std::filesystem::path path = settings.input_path("Initial front/File");
  const std::string name = "Initial front/File " + in_quotes(path.string());
  std::string bytes;
  try {
    bytes = read_bytes(path, most_table_megabytes);
  } catch (const InputError &error) {
    settings.reject("Initial front/File", std::string("must name a table of r and z: ") + error.what());
  }
  FrontTable table = parse_front_table(decode_lines(bytes, name), name);
  if (table.has_units && !input.scales.si)
    throw InputError(name + " gives units in its header, which needs Units = SI");

  input.front_table = "r,z\n";
  for (Point &point : table.points) {
    input.front_table += to_text(point.r, 17) + "," + to_text(point.z, 17) + "\n";
    point = {point.r / input.scales.length, point.z / input.scales.depth()};
  }
  const auto row = [&](std::size_t i) { return name + ", row " + std::to_string(table.rows[i]) + ": "; };
  if (table.points.front().r <= drawing_radius(input))
    throw InputError(row(0) +
                     "the contact line lies inside the drawing area: r must exceed Reservoir/Radius");
  Front front(table.points);
  try {
    check_mesh(settings, front, input);
  } catch (const StageFailure &failure) {
    throw InputError(row(sharpest_bend(table.points)) + "cannot be meshed: " + failure.what() +
                     ". It bends most at this row");
  }
  settings.set("Initial front/File", front_table_copy, {});
  return front;
}

State dry_start(Settings &settings, const Case &input)
{
  const auto first_output = std::upper_bound(input.output_times.begin(), input.output_times.end(), 0.);
  if (first_output == input.output_times.end())
    settings.reject("Time/End time",
                    "asks for a snapshot, but with Initial front/Shape = dry nothing is wet yet");
  const Film film = first_film(input.model, input.stops, *first_output, input.numerics.sharpness);
  switch (film.fault) {
  case Film::Fault::too_shallow:
    settings.reject("Reservoir/Radius", "is over a million times the depth that the liquid is to reach. "
                                        "Check its unit against those of Reservoir/Volume, Gravity and Stop");
  case Film::Fault::cannot_enter:
    settings.reject("Initial front/Shape",
                    "cannot start: Reservoir/Pressure at time 0 is too low for the liquid "
                    "to enter, with this front law");
  case Film::Fault::too_early:
    settings.reject("Initial front/Shape",
                    "needs a film thinner than 1e-8 of the drawing radius, because the first "
                    "output time is so early or the reservoir changes so abruptly");
  case Film::Fault::none:
    break;
  }
  check_mesh(settings, early_front(drawing_radius(input), film.depth), input);
  return early_state(film.depth, input.model, input.numerics);
}
} // namespace

Parameters initial_front_parameters()
{
  const std::string ellipse = "Initial front/Shape = ellipse";
  return {
      {"Initial front/Shape", "ellipse", Pattern::choice({"ellipse", "dry", "file"}),
       "What is wet at time 0: an ellipse, nothing, or the region behind a front from a table."},
      {"Initial front/Radius", "1.5", Pattern::number(positive, quantity::length),
       "Where the ellipse meets the surface, outside the drawing area. An SI run has no default.", ellipse},
      {"Initial front/Depth", "2", Pattern::number(positive, quantity::length),
       "Where the ellipse meets the axis. An SI run has no default.", ellipse},
      {"Initial front/Angle", "90", Pattern::number(strictly_between(0, 180), quantity::angle),
       "Between the ellipse and the surface, through the liquid. An acute one needs Radius x tan(Angle) > 2 "
       "x Depth.",
       ellipse},
      {"Initial front/File", "", Pattern::path(),
       "A table of r and z from the surface to the axis, or an earlier front.csv, whose last front is taken. "
       "Relative to the case file that names it.",
       "Initial front/Shape = file"},
  };
}

void read_start(Settings &settings, Case &input)
{
  const std::string shape = settings.choice("Initial front/Shape");
  try {
    if (shape == "dry")
      input.start = dry_start(settings, input);
    else if (shape == "file")
      input.start = initial_state(read_table(settings, input), input.model, input.numerics);
    else {
      const Front ellipse = read_ellipse(settings, input);
      check_mesh(settings, ellipse, input);
      input.start = initial_state(ellipse, input.model, input.numerics);
    }
    for (const Point marker : input.start.markers) // A formula may be out of range somewhere.
      for (const double share : {0., 0.25, 0.5, 0.75, 1.})
        input.model.medium->permeability(share * marker);
  } catch (const StageFailure &failure) {
    settings.reject("Initial front/Shape", std::string("cannot be used: ") + failure.what());
  }
  if (const auto reason =
          input.stops.reached(extent_of(input.start, Front(input.start.markers)), landing_tolerance))
    settings.reject("Initial front/Shape", "starts where the run would end: " + *reason);
}
} // namespace imbibe
