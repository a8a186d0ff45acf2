#include <imbibe/errors.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <optional>
#include <sstream>

namespace imbibe
{
namespace
{
/// By the number of continuation bytes in UTF-8: the first character that needs them, and the lead byte's
/// mark.
constexpr std::array<char32_t, 4> first_character{0, 0x80, 0x800, 0x10000};
constexpr std::array<char32_t, 4> lead_mark{0, 0xC0, 0xE0, 0xF0};

/// The last index whose entry is not above the value.
std::size_t class_of(char32_t value, const std::array<char32_t, 4> &starts)
{
  return std::upper_bound(starts.begin(), starts.end(), value) - starts.begin() - 1;
}

bool is_surrogate(char32_t c)
{
  return c >= 0xD800 && c <= 0xDFFF;
}

/// Nothing if the bytes are not valid UTF-8.
std::optional<std::u32string> from_utf8(const std::string &bytes)
{
  std::u32string text;
  for (std::size_t i = 0; i < bytes.size();) {
    const char32_t lead = static_cast<unsigned char>(bytes[i++]);
    const std::size_t following = class_of(lead, lead_mark);
    char32_t c = lead - lead_mark[following];
    for (std::size_t k = 0; k < following; ++k, ++i) {
      if (i == bytes.size() || (bytes[i] & 0xC0) != 0x80)
        return std::nullopt;
      c = c << 6 | (bytes[i] & 0x3F);
    }
    if (class_of(c, first_character) != following || is_surrogate(c) || c > 0x10FFFF)
      return std::nullopt;
    text += c;
  }
  return text;
}

std::string to_utf8(const std::u32string &text)
{
  std::string bytes;
  for (const char32_t c : text) {
    std::size_t following = class_of(c, first_character);
    bytes += static_cast<char>(lead_mark[following] | c >> 6 * following);
    while (following-- > 0)
      bytes += static_cast<char>(0x80 | (c >> 6 * following & 0x3F));
  }
  return bytes;
}

/// Half of a surrogate pair, on its own, is dropped.
std::u32string from_utf16(const std::string &bytes, bool little_endian)
{
  std::u32string text;
  char32_t previous = 0;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto low = static_cast<unsigned char>(bytes[little_endian ? i : i + 1]);
    const auto high = static_cast<unsigned char>(bytes[little_endian ? i + 1 : i]);
    const char32_t unit = high << 8 | low;
    if (!is_surrogate(unit))
      text += unit;
    else if (is_surrogate(previous) && previous < 0xDC00 && unit >= 0xDC00)
      text += static_cast<char32_t>(0x10000 + ((previous - 0xD800) << 10) + (unit - 0xDC00));
    previous = unit;
  }
  return text;
}

std::u32string decode(const std::string &bytes)
{
  // Without a byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
  if (bytes.size() >= 2 && (bytes.rfind("\xFF\xFE", 0) == 0 || bytes[1] == 0))
    return from_utf16(bytes, true);
  if (bytes.size() >= 2 && (bytes.rfind("\xFE\xFF", 0) == 0 || bytes[0] == 0))
    return from_utf16(bytes, false);
  if (const std::optional<std::u32string> text = from_utf8(bytes))
    return *text;
  std::u32string latin1;
  for (const unsigned char byte : bytes)
    latin1 += byte;
  return latin1;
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
  if (bytes.rfind("PK\x03\x04", 0) == 0 || bytes.rfind("\xD0\xCF\x11\xE0", 0) == 0)
    throw InputError(
        name +
        " is a workbook (.xlsx, .xls or .ods) or another archive, not a text file. Save its sheet as CSV");
  std::u32string plain;
  for (const char32_t c : decode(bytes)) {
    if (c == 0)
      throw InputError(name + " is not a text file in UTF-8, UTF-16 or Latin-1");
    if (!is_invisible(c))
      plain += is_typographic_space(c) ? U' ' : c == U'\u2212' ? U'-' : c;
  }
  std::string text = boost::replace_all_copy(to_utf8(plain), "\r\n", "\n");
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
