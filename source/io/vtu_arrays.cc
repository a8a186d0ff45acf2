#include <imbibe/io/vtu_arrays.h>

#include <deal.II/base/utilities.h>

#include <boost/predef/other/endian.h>

namespace imbibe
{
std::string to_base64(const void *data, std::size_t size)
{
  const auto *bytes = static_cast<const unsigned char *>(data);
  return dealii::Utilities::encode_base64(std::vector<unsigned char>(bytes, bytes + size));
}

std::vector<unsigned char> from_base64(const std::string &text)
{
  return text.empty() ? std::vector<unsigned char>() : dealii::Utilities::decode_base64(text);
}

std::string vtk_header(const std::string &type)
{
  return "<?xml version=\"1.0\"?>\n<VTKFile type=\"" + type +
         R"(" version="1.0" header_type="UInt64" byte_order=")" +
         (BOOST_ENDIAN_BIG_BYTE ? "BigEndian" : "LittleEndian") + "\">\n";
}
} // namespace imbibe
