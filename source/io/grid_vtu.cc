#include <imbibe/io/grid_vtu.h>
#include <imbibe/io/vtu_arrays.h>

namespace imbibe
{
namespace
{
constexpr std::uint8_t vtk_quadrilateral = 9;
constexpr std::uint8_t vtk_hexahedron = 12;
constexpr const char *points_attributes = R"(type="Float32" NumberOfComponents="3" Name="Points")";

std::string attributes_of(const GridFrame::Array &array)
{
  return R"(type="Float32" NumberOfComponents=")" + std::to_string(array.components) + R"(" Name=")" +
         array.name + '"';
}

void write_piece(OutputFile &file, const GridFrame &frame)
{
  const std::size_t n_cells = frame.connectivity.size() / frame.corners;
  std::vector<std::int32_t> ends(n_cells);
  for (std::size_t i = 0; i < n_cells; ++i)
    ends[i] = static_cast<std::int32_t>(frame.corners * (i + 1));

  file.write(vtk_header("UnstructuredGrid") + "<UnstructuredGrid>\n<Piece NumberOfPoints=\"" +
             std::to_string(frame.points.size() / 3) + "\" NumberOfCells=\"" + std::to_string(n_cells) +
             "\">\n<Points>\n");
  write_array(file, points_attributes, frame.points);
  file.write("</Points>\n<Cells>\n");
  write_array(file, R"(type="Int32" Name="connectivity")", frame.connectivity);
  write_array(file, R"(type="Int32" Name="offsets")", ends);
  write_array(file, R"(type="UInt8" Name="types")",
              std::vector(n_cells, frame.corners == 4 ? vtk_quadrilateral : vtk_hexahedron));
  file.write("</Cells>\n<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n");
  for (const GridFrame::Array &array : frame.arrays)
    write_array(file, attributes_of(array), array.values);
  file.write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}
} // namespace

void write_grid_piece(const std::filesystem::path &stem, const GridFrame &frame, int rank, int n_ranks)
{
  const auto piece_name = [&](int owner) {
    return stem.filename().string() + "." + std::to_string(owner) + ".vtu";
  };
  replace_file(stem.parent_path() / piece_name(rank), [&](OutputFile &file) { write_piece(file, frame); });
  if (rank > 0)
    return;

  std::string list = vtk_header("PUnstructuredGrid") +
                     "<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints><PDataArray " + points_attributes +
                     "/></PPoints>\n<PPointData Scalars=\"pressure\" Vectors=\"velocity\">\n";
  for (const GridFrame::Array &array : frame.arrays)
    list += "<PDataArray " + attributes_of(array) + "/>\n";
  list += "</PPointData>\n";
  for (int owner = 0; owner < n_ranks; ++owner)
    list += "<Piece Source=\"" + piece_name(owner) + "\"/>\n";
  replace_file(stem.string() + ".pvtu", list + "</PUnstructuredGrid>\n</VTKFile>\n");
}
} // namespace imbibe
