#include <imbibe/app/initial_front.h>
#include <imbibe/errors.h>
#include <imbibe/front/shapes.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/parameters/text.h>

namespace imbibe
{
namespace
{
Front read_ellipse(Settings &settings, const Model &model)
{
  const double radius = settings.number("Initial front/Radius");
  const double depth = settings.number("Initial front/Depth");
  const double angle = settings.number("Initial front/Angle") * degree;
  if (radius <= model.drawing_radius)
    settings.reject("Initial front/Radius",
                    "lies inside the drawing area: it must exceed Reservoir/Radius, " +
                        to_text(model.drawing_radius));
  if (const double smallest = smallest_ellipse_angle(radius, depth); angle <= smallest)
    settings.reject("Initial front/Angle",
                    "is too acute: an ellipse of this Radius and Depth needs more than " +
                        to_text(smallest / degree) + " degrees");
  return ellipse_front(radius, depth, angle);
}
} // namespace

Parameters initial_front_parameters()
{
  return {
      {"Initial front/Shape", "ellipse", Pattern::choice({"ellipse"}), "The front at time 0."},
      {"Initial front/Radius", "1.5", Pattern::number(positive, quantity::length),
       "Where the ellipse meets the surface; outside the drawing area."},
      {"Initial front/Depth", "2", Pattern::number(positive, quantity::length),
       "Where the ellipse meets the axis."},
      {"Initial front/Angle", "90", Pattern::number(strictly_between(0, 180), quantity::angle),
       "Between the ellipse and the surface, through the liquid. An acute one needs Radius x tan(Angle) > 2 "
       "x "
       "Depth."},
  };
}

State read_start(Settings &settings, const Model &model, const Numerics &numerics)
{
  settings.choice("Initial front/Shape");
  try {
    State start = initial_state(read_ellipse(settings, model), model, numerics);
    make_mesh(Front(start.markers), model.drawing_radius, numerics.mesh);
    return start;
  } catch (const StageFailure &failure) {
    settings.reject("Initial front/Shape",
                    std::string("cannot be meshed: ") + failure.what() + ". Try a higher Mesh/Refinement");
  }
}
} // namespace imbibe
