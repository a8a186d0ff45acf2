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
std::vector<Option<DrawingArea>> drawing_areas()
{
  return {single_disc(), several_discs(), rectangle_area(), formula_area()};
}
} // namespace

Parameters drawing_area_parameters()
{
  return declare_options("Drawing area/Shape", "Any but the disc needs Method = fixed grid.",
                         drawing_areas());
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
