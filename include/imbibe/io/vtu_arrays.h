#pragma once

#include <imbibe/io/output_file.h>

#include <string>
#include <vector>

namespace imbibe
{
std::string to_base64(const void *data, std::size_t size);
std::vector<unsigned char> from_base64(const std::string &text);

/// The opening lines of a VTK file of this type.
std::string vtk_header(const std::string &type);

template <typename Value>
void write_array(OutputFile &file, const std::string &attributes, const std::vector<Value> &values)
{
  const std::uint64_t size = values.size() * sizeof(Value);
  file.write("<DataArray " + attributes + " format=\"binary\">\n");
  file.write(to_base64(&size, sizeof(size)));
  file.write(to_base64(values.data(), size));
  file.write("\n</DataArray>\n");
}

} // namespace imbibe
