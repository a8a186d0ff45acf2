#include <imbibe/case/initial_front.h>
#include <imbibe/case/mesh_check.h>
#include <imbibe/case/tabulated_front.h>
#include <imbibe/errors.h>
#include <imbibe/io/front_table.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

namespace imbibe
{
namespace
{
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
} // namespace

Front read_tabulated_front(Settings &settings, Case &input)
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
} // namespace imbibe
