#include <imbibe/text/text.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>

namespace imbibe
{
namespace
{
std::size_t edit_distance(const std::string &a, const std::string &b)
{
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j)
      diagonal = std::exchange(row[j + 1],
                               std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)}));
  }
  return row.back();
}
} // namespace

std::string squeezed(const std::string &text)
{
  std::string result;
  bool is_after_gap = false;
  for (const char letter : text)
    if (std::isspace(static_cast<unsigned char>(letter)) != 0)
      is_after_gap = !result.empty();
    else
      result.append(std::exchange(is_after_gap, false) ? 1 : 0, ' ').push_back(letter);
  return result;
}

std::string folded(const std::string &text)
{
  std::string result;
  for (const unsigned char letter : text)
    if (std::isspace(letter) == 0)
      result += static_cast<char>(std::tolower(letter));
  return result;
}

std::vector<std::string> split(const std::string &text, const std::string &separators)
{
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    pieces.push_back(squeezed(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

std::string nearest(const std::string &word, const std::vector<std::string> &candidates)
{
  const std::string key = folded(word).substr(0, 200);
  return *std::min_element(candidates.begin(), candidates.end(), [&](const auto &a, const auto &b) {
    return edit_distance(key, folded(a)) < edit_distance(key, folded(b));
  });
}

std::string to_text(double number, int digits)
{
  std::array<char, 32> buffer{};
  const double without_negative_zero = number + 0.;
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), without_negative_zero,
                                       std::chars_format::general, digits)
                             .ptr};
}

std::string in_quotes(const std::string &text)
{
  std::size_t length = std::min<std::size_t>(text.size(), 200);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) // not within a UTF-8 character
    ++length;
  return "'" + text.substr(0, length) + (length < text.size() ? "...'" : "'");
}

std::string wrapped(const std::string &text, const std::string &prefix)
{
  std::string result;
  std::string line;
  for (const std::string &word : split(squeezed(text), " ")) {
    if (!line.empty() && prefix.size() + line.size() + 1 + word.size() > 100)
      result += prefix + std::exchange(line, "") + '\n';
    line += (line.empty() ? "" : " ") + word;
  }
  return result + prefix + line + '\n';
}
} // namespace imbibe
