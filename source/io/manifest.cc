#include <imbibe/io/manifest.h>
#include <imbibe/io/output_file.h>
#include <imbibe/text/rows.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

#include <algorithm>
#include <array>
#include <cstdio>

namespace imbibe
{
namespace
{
std::string json_text(const std::string &text)
{
  std::string quoted = "\"";
  for (const char letter : text)
    if (std::array<char, 8> code{};
        letter == '"' || letter == '\\' || static_cast<unsigned char>(letter) < ' ')
      quoted.append(code.data(),
                    std::snprintf(code.data(), code.size(), "\\u%04x", static_cast<unsigned char>(letter)));
    else
      quoted += letter;
  return quoted + '"';
}

template <typename Items, typename Format>
std::string json_items(const Items &items, const std::string &separator, const Format &format)
{
  std::vector<std::string> texts(items.size());
  std::transform(items.begin(), items.end(), texts.begin(), format);
  return boost::join(texts, separator);
}
} // namespace

void Manifest::write(const std::filesystem::path &path) const
{
  const auto place = [](Point probe) {
    return "[" + to_text(probe.r, result_digits) + ", " + to_text(probe.z, result_digits) + "]";
  };
  const auto number = [](const auto &entry) {
    return json_text(entry.first) + ": " + to_text(entry.second, result_digits);
  };
  const auto one_case = [&](const Case &one) {
    return "\n  {\"folder\": " + json_text(one.folder) + ", \"numbers\": {" +
           json_items(one.numbers, ", ", number) + "}}";
  };
  replace_file(path, "{\"kind\": " + json_text(kind) +
                         (directory.empty() ? "" : ",\n \"directory\": " + json_text(directory)) +
                         (geometry.empty() ? ""
                                           : ",\n \"geometry\": " + json_text(geometry) + ", " +
                                                 number(std::pair{"height", height}) + ", " +
                                                 number(std::pair{"inlet_depth", inlet_depth})) +
                         ",\n \"probes\": [" + json_items(probes, ", ", place) + "],\n \"labels\": [" +
                         json_items(labels, ", ", json_text) + "],\n \"cases\": [" +
                         json_items(cases, ",", one_case) + "]}\n");
}
} // namespace imbibe
