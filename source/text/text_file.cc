#include <imbibe/errors.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <sstream>

namespace imbibe
{
namespace
{
using boost::locale::conv::utf_to_utf;

std::u32string from_utf16(const std::string &bytes, bool little_endian)
{
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto low = static_cast<unsigned char>(bytes[little_endian ? i : i + 1]);
    const auto high = static_cast<unsigned char>(bytes[little_endian ? i + 1 : i]);
    units += static_cast<char16_t>(high << 8 | low);
  }
  return utf_to_utf<char32_t>(units);
}

std::u32string decode(const std::string &bytes)
{
  // Without a byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
  if (bytes.size() >= 2 && (bytes.rfind("\xFF\xFE", 0) == 0 || bytes[1] == 0))
    return from_utf16(bytes, true);
  if (bytes.size() >= 2 && (bytes.rfind("\xFE\xFF", 0) == 0 || bytes[0] == 0))
    return from_utf16(bytes, false);
  try {
    return utf_to_utf<char32_t>(bytes, boost::locale::conv::stop);
  } catch (const boost::locale::conv::conversion_error &) {
    std::u32string latin1;
    for (const unsigned char byte : bytes)
      latin1 += byte;
    return latin1;
  }
}

bool is_typographic_space(char32_t c)
{
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000;
}

/// Byte-order marks, zero-width spaces and DOS's end-of-file mark.
bool is_invisible(char32_t c)
{
  return c == 0xFEFF || c == 0x200B || c == 0x1A;
}
} // namespace

std::vector<std::string> decode_lines(const std::string &bytes, const std::string &name)
{
  std::u32string plain;
  for (const char32_t c : decode(bytes)) {
    if (c == 0)
      throw InputError(name + " is not a text file in UTF-8, UTF-16 or Latin-1");
    if (!is_invisible(c))
      plain += is_typographic_space(c) ? U' ' : c == U'\u2212' ? U'-' : c;
  }
  std::string text = boost::replace_all_copy(utf_to_utf<char>(plain), "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');

  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(line);
  return lines;
}

std::string read_bytes(const std::filesystem::path &path, std::size_t most_megabytes)
{
  const std::string name = in_quotes(path.string());
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    throw InputError(name + " is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("cannot read " + name + ": " + std::strerror(errno));

  // Counted while reading, since a pipe has no size.
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (file.read(buffer.data(), buffer.size()).gcount() > 0) {
    bytes.append(buffer.data(), file.gcount());
    if (bytes.size() > most_megabytes << 20)
      throw InputError(name + " is larger than the limit of " + std::to_string(most_megabytes) + " MB");
  }
  if (file.bad())
    throw InputError("cannot read " + name + ": " + std::strerror(errno));
  return bytes;
}
} // namespace imbibe
