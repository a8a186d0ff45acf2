#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/front/shapes.h>
#include <imbibe/mesh/sizes.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/stepping/landing.h>
#include <imbibe/text/text.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/dry_start.h>

namespace imbibe
{
namespace
{
Front read_ellipse(Settings &settings, const Case &input, int intervals)
{
  if (input.scales.si)
    for (const char *path : {"Initial front/Radius", "Initial front/Depth"})
      settings.require(path, "for an ellipse in an SI run; or set Shape = dry");
  const double radius = settings.number("Initial front/Radius") / input.scales.length;
  const double depth = settings.number("Initial front/Depth") / input.scales.length;
  const double angle = settings.number("Initial front/Angle") * degree;
  if (radius <= input.model.first_radius())
    settings.reject("Initial front/Radius",
                    "lies inside the drawing area: it must exceed Reservoir/Radius, " +
                        to_text(input.model.first_radius() * input.scales.length));
  if (depth < 1e-5 * radius || depth > 1e3 * radius)
    settings.reject("Initial front/Depth", "must lie between 1e-5 and 1000 times Initial front/Radius");
  if (const double smallest = smallest_ellipse_angle(radius, depth); angle <= smallest)
    settings.reject("Initial front/Angle",
                    "is too acute: an ellipse of this Radius and Depth needs more than " +
                        to_text(smallest / degree) + " degrees");
  return ellipse_front(radius, depth, angle, input.scales.stretch, intervals);
}

double read_film_depth(Settings &settings, const Case &input)
{
  if (input.output_times.back() == 0)
    settings.reject("Time/End time",
                    "asks for a snapshot, but with Initial front/Shape = dry nothing is wet yet");
  const Film film = first_film(input.model, input.stops, first_output(input), input.numerics.sharpness);
  if (!film.fault.empty())
    settings.reject(film.parameter, film.fault);
  return film.depth;
}

State dry_start(Settings &settings, const Case &input)
{
  const double depth = read_film_depth(settings, input);
  check_mesh(settings, early_front(input.model.first_radius(), depth), input);
  return film_state(depth, input.model, input.numerics);
}

State rough_start(Settings &settings, const Case &input, bool is_dry)
{
  const double radius = input.model.first_radius();
  const Front front = is_dry ? early_front(radius, read_film_depth(settings, input), 0, 1, rough_intervals)
                             : read_ellipse(settings, input, rough_intervals);
  check_size(settings, estimated_unknowns(front, radius, input.numerics.mesh));
  State state;
  state.markers = front.markers();
  return state;
}
} // namespace

Parameters initial_front_parameters()
{
  const std::string ellipse = "Initial front/Shape = ellipse";
  return {
      {"Initial front/Shape", "ellipse", Pattern::choice({"ellipse", "dry", "file"}),
       "What is wet at time 0: an ellipse, nothing, or the region behind a front from a table. An experiment "
       "usually starts dry. That is assumed for a fit in SI, and wherever the case allows no other start."},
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

void check_pump(const Settings &settings, const Case &input)
{
  const Model &model = input.model;
  if (!model.reservoir->early_supply().flow_rate || model.gravity <= 0 || model.first_radius() == 0)
    return;
  const double least = falling_influx(model);
  if (model.reservoir->early_supply().flow_rate <= least)
    settings.reject(
        "Reservoir/Flow rate",
        "is too small to keep the drawing area saturated against gravity: at time 0 it must exceed " +
            input.scales.in_words(least * input.scales.liquid_volume() / input.scales.time, "m^3/s", 4) +
            ", or Reservoir/Radius must be smaller");
}

void read_start(Settings &settings, Case &input)
{
  check_pump(settings, input);
  const std::string shape = settings.choice("Initial front/Shape");
  try {
    if (settings.is_skimmed && shape != "file")
      input.start = rough_start(settings, input, shape == "dry");
    else if (shape == "dry")
      input.start = dry_start(settings, input);
    else if (shape == "file")
      input.start = initial_state(read_tabulated_front(settings, input), input.model, input.numerics);
    else {
      const Front ellipse = read_ellipse(settings, input, fine_intervals);
      check_size(settings, estimated_unknowns(ellipse, input.model.first_radius(), input.numerics.mesh));
      input.start = initial_state(ellipse, input.model, input.numerics);
      check_mesh(settings, Front(input.start.markers), input);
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
