#include <imbibe/model/drawing_area.h>
#include <imbibe/parameters/expression.h>

namespace imbibe
{
Option<DrawingArea> single_disc();
Option<DrawingArea> several_discs();
Option<DrawingArea> rectangle_area();
Option<DrawingArea> formula_area();

namespace
{
/// Its area changes, so the case reads the table itself.
Option<DrawingArea> drop_pattern()
{
  return {"drops",
          "pinned drops that land in turn. Those that overlap share their liquid. The run ends when the last "
          "is gone.",
          {{"Drawing area/File", "", Pattern::path(),
            "A table of x and y, and perhaps of radius or diameter, volume and time. Without those, the "
            "drops have Reservoir/Radius and Reservoir/Volume. Relative to the case file that names it."},
           {"Drawing area/Interval", "", Pattern::number(not_negative, quantity::time),
            "The time from one drop to the next.", "the table of drops has no times"},
           {"Drawing area/Resting liquid", "true", Pattern::flag(),
            "Whether liquid that is far from all drops still on the surface is left out of the solves, to "
            "save time."}},
          nullptr};
}

std::vector<Option<DrawingArea>> drawing_areas()
{
  return {single_disc(), several_discs(), rectangle_area(), formula_area(), drop_pattern()};
}
} // namespace

Parameters drawing_area_parameters()
{
  return declare_options("Drawing area/Shape", "Any but the disc needs the fixed grid.", drawing_areas());
}

std::shared_ptr<const DrawingArea> read_drawing_area(Settings &settings, const Scales &scales)
{
  return read_option(settings, "Drawing area/Shape", scales, drawing_areas());
}

double read_drawing_radius(Settings &settings, const Scales &scales)
{
  return Expression(settings, "Reservoir/Radius", "t")(0) / scales.length;
}
} // namespace imbibe
