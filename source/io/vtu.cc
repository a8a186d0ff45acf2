#include <imbibe/io/vtu.h>
#include <imbibe/io/vtu_arrays.h>
#include <imbibe/text/rows.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr std::uint8_t quadratic_triangle = 22;

void write_vectors(OutputFile &file, const std::string &name, const std::vector<Point> &points)
{
  std::vector<std::array<double, 3>> padded;
  padded.reserve(points.size());
  for (const Point &point : points)
    padded.push_back({point.r, point.z, 0});
  write_array(file, R"(type="Float64" NumberOfComponents="3" Name=")" + name + '"', padded);
}

void write_cells(OutputFile &file, const std::vector<Mesh::Cell> &cells)
{
  std::vector<std::int32_t> ends(cells.size());
  for (std::size_t i = 0; i < ends.size(); ++i)
    ends[i] = static_cast<std::int32_t>(6 * (i + 1));
  write_array(file, R"(type="Int32" Name="connectivity")", cells);
  write_array(file, R"(type="Int32" Name="offsets")", ends);
  write_array(file, R"(type="UInt8" Name="types")", std::vector(cells.size(), quadratic_triangle));
}
} // namespace

void write_vtu(OutputFile &file, const Frame &frame)
{
  file.write(vtk_header("UnstructuredGrid") + "<UnstructuredGrid>\n<FieldData>\n");
  write_array(file, R"(type="Float64" Name="TimeValue" NumberOfTuples="1")", std::vector{frame.time});
  file.write("</FieldData>\n<Piece NumberOfPoints=\"" + std::to_string(frame.nodes.size()) +
             "\" NumberOfCells=\"" + std::to_string(frame.cells.size()) + "\">\n<Points>\n");
  write_vectors(file, "Points", frame.nodes);
  file.write("</Points>\n<Cells>\n");
  write_cells(file, frame.cells);
  file.write("</Cells>\n<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n");
  write_array(file, R"(type="Float64" Name="pressure")", frame.pressure);
  write_vectors(file, "velocity", frame.velocity);
  file.write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

std::string pvd_text(const std::vector<std::pair<double, std::string>> &frames)
{
  std::string text = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (const auto &[time, name] : frames)
    text += "<DataSet timestep=\"" + to_text(time, result_digits) + R"(" part="0" file=")" + name + "\"/>\n";
  return text + "</Collection>\n</VTKFile>\n";
}
} // namespace imbibe
