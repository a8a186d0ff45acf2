#include <imbibe/io/vtu.h>
#include <imbibe/text/base64.h>

#include <boost/predef/other/endian.h>

#include <map>

namespace imbibe
{
namespace
{
constexpr const char *main_fields = R"(PointData Scalars="pressure" Vectors="velocity">)";

std::string vtk_header(const std::string &type)
{
  return "<?xml version=\"1.0\"?>\n<VTKFile type=\"" + type +
         R"(" version="1.0" header_type="UInt64" byte_order=")" +
         (BOOST_ENDIAN_BIG_BYTE ? "BigEndian" : "LittleEndian") + "\">\n";
}

template <typename Real>
std::string attributes_of(const std::string &name, int components)
{
  return "type=\"Float" + std::to_string(8 * sizeof(Real)) + R"(" NumberOfComponents=")" +
         std::to_string(components) + R"(" Name=")" + name + '"';
}

template <typename Value>
void write_array(OutputFile &file, const std::string &attributes, const std::vector<Value> &values)
{
  // The size and the values are one stream, as VTK writes them.
  const std::uint64_t size = values.size() * sizeof(Value);
  std::vector<unsigned char> bytes(sizeof size + size);
  std::memcpy(bytes.data(), &size, sizeof size);
  std::copy_n(reinterpret_cast<const unsigned char *>(values.data()), size, bytes.begin() + sizeof size);
  file.write("<DataArray " + attributes + " format=\"binary\">\n");
  file.write(dealii::Utilities::encode_base64(bytes));
  file.write("\n</DataArray>\n");
}

void write_cells(OutputFile &file, const std::vector<std::int32_t> &connectivity, int corners)
{
  const std::map<int, std::uint8_t> vtk_types{{6, 22}, {4, 9}, {8, 12}};
  std::vector<std::int32_t> ends(connectivity.size() / corners);
  for (std::size_t i = 0; i < ends.size(); ++i)
    ends[i] = static_cast<std::int32_t>(corners * (i + 1));
  write_array(file, R"(type="Int32" Name="connectivity")", connectivity);
  write_array(file, R"(type="Int32" Name="offsets")", ends);
  write_array(file, R"(type="UInt8" Name="types")", std::vector(ends.size(), vtk_types.at(corners)));
}
} // namespace

template <typename Real>
void write_vtu(const std::filesystem::path &path, const Frame<Real> &frame)
{
  replace_file(path, [&](OutputFile &file) {
    file.write(vtk_header("UnstructuredGrid") + "<UnstructuredGrid>\n<FieldData>\n");
    write_array(file, R"(type="Float64" Name="TimeValue" NumberOfTuples="1")", std::vector{frame.time});
    file.write("</FieldData>\n<Piece NumberOfPoints=\"" + std::to_string(frame.points.size() / 3) +
               "\" NumberOfCells=\"" + std::to_string(frame.connectivity.size() / frame.corners) +
               "\">\n<Points>\n");
    write_array(file, attributes_of<Real>("Points", 3), frame.points);
    file.write("</Points>\n<Cells>\n");
    write_cells(file, frame.connectivity, frame.corners);
    file.write("</Cells>\n<" + std::string(main_fields) + '\n');
    for (const auto &[name, components, values] : frame.arrays)
      write_array(file, attributes_of<Real>(name, components), values);
    file.write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  });
}
template void write_vtu(const std::filesystem::path &, const Frame<double> &);

void write_piece(const std::filesystem::path &stem, const Frame<float> &frame, int rank, int n_ranks)
{
  const auto piece_name = [&](int owner) {
    return stem.filename().string() + "." + std::to_string(owner) + ".vtu";
  };
  write_vtu(stem.parent_path() / piece_name(rank), frame);
  if (rank > 0)
    return;

  std::string list = vtk_header("PUnstructuredGrid") +
                     "<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints><PDataArray " +
                     attributes_of<float>("Points", 3) + "/></PPoints>\n<P" + main_fields + '\n';
  for (const auto &array : frame.arrays)
    list += "<PDataArray " + attributes_of<float>(array.name, array.components) + "/>\n";
  list += "</PPointData>\n";
  for (int owner = 0; owner < n_ranks; ++owner)
    list += "<Piece Source=\"" + piece_name(owner) + "\"/>\n";
  replace_file(stem.string() + ".pvtu", list + "</PUnstructuredGrid>\n</VTKFile>\n");
}
} // namespace imbibe
