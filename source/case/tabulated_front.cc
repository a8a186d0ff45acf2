#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/tables/front_table.h>
#include <imbibe/tables/lines.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
/// In drawing radii. A front in millimetres that is read as metres is at least 1000 wide.
constexpr double widest_usual_front = 200;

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

void check_units(const FrontTable &table, const Scales &scales, const std::string &name)
{
  if (table.has_units && !scales.si)
    throw InputError(name + " gives units of length, which needs Units = SI");
  if (table.is_dimensionless && scales.si)
    throw InputError(name + " says that its numbers have no unit, but an SI run needs lengths");
}

std::string unit_advice(const FrontTable &table, const Scales &scales)
{
  return scales.si && !table.has_units
             ? "Check the unit: bare numbers are metres, and a header such as 'r (mm), z (mm)' gives another"
             : "Check the unit of the table against that of Reservoir/Radius";
}

/// Checkpoints hold the checksum of this text, so its form must never change.
std::string copy_of(const std::vector<Point> &points)
{
  std::string text = "r,z\n";
  for (const Point point : points)
    text += to_text(point.r, 17) + "," + to_text(point.z, 17) + "\n";
  return text;
}
} // namespace

Front read_tabulated_front(Settings &settings, Case &input)
{
  const TableFile file(settings, "Initial front/File", "r and z");
  const std::string &name = file.name;
  FrontTable table = parse_front_table(file.lines, name);
  check_units(table, input.scales, name);
  input.tables.push_back({"Initial front/File", "initial_front.csv", copy_of(table.points)});
  input.add_remarks(table);

  for (Point &point : table.points)
    point = {point.r / input.scales.length, point.z / input.scales.depth()};
  const auto row = [&](std::size_t i) { return place_in(name, table.rows[i]) + ": "; };
  const double width = table.points.front().r / input.model.first_radius();
  if (width <= 1)
    throw InputError(row(0) +
                     "the contact line lies inside the drawing area: r must exceed Reservoir/Radius");
  const std::string doubt =
      "the front is " + to_text(width, 4) + " drawing radii wide. " + unit_advice(table, input.scales);
  if (width >= widest_usual_front)
    input.warnings.push_back(name + ": " + doubt);

  Front front(table.points);
  try {
    check_mesh(settings, front, input);
  } catch (const StageFailure &failure) {
    throw InputError(row(sharpest_bend(table.points)) + "cannot be meshed: " + failure.what() +
                     ". It bends most at this row" + (width >= widest_usual_front ? ", and " + doubt : ""));
  }

  return front;
}
} // namespace imbibe
