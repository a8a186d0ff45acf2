#include <imbibe/tables/lines.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <cstring>

namespace imbibe
{
namespace
{
constexpr std::size_t most_lines_in_a_cell = 8;

bool is_one_of(char letter, const char *letters)
{
  return letter != 0 && std::strchr(letters, letter) != nullptr;
}

bool is_digit(char letter)
{
  return letter >= '0' && letter <= '9';
}

/// Chinese and Japanese keyboards give signs of their own.
std::string without_wide_signs(std::string line)
{
  if (line.find_first_of("\xE3\xEF") != std::string::npos)
    for (const auto &[wide, plain] :
         {std::pair{"（", "("}, {"）", ")"}, {"［", "["}, {"］", "]"},  {"【", "["},  {"】", "]"},
          {"，", ","},          {"；", ";"}, {"：", ":"}, {"／", "/"},  {"．", "."},  {"－", "-"},
          {"＃", "#"},          {"ｍ", "m"}, {"ｃ", "c"}, {"㎜", "mm"}, {"㎝", "cm"}, {"㎛", "um"},
          {"０", "0"},          {"１", "1"}, {"２", "2"}, {"３", "3"},  {"４", "4"},  {"５", "5"},
          {"６", "6"},          {"７", "7"}, {"８", "8"}, {"９", "9"}})
      boost::replace_all(line, wide, plain);
  return line;
}

bool is_spreadsheet_error(std::string_view text)
{
  const auto errors = {"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
  return std::any_of(errors.begin(), errors.end(),
                     [&](const char *error) { return boost::starts_with(text, error); });
}

/// Within a line the marks have other uses, as in "Point #,r,z", "#3" or "5 %".
bool starts_comment(const std::string &line, std::size_t at)
{
  const std::string_view rest = std::string_view(line).substr(at);
  if ((!is_one_of(rest[0], "#%!@") && !boost::starts_with(rest, "//")) || is_spreadsheet_error(rest))
    return false;
  const std::size_t last = at == 0 ? std::string::npos : line.find_last_not_of(" \t", at - 1);
  if (last == std::string::npos)
    return true;
  const std::size_t next = line.find_first_not_of(" \t/", at + 1);
  const bool follows_blank = last + 1 < at;
  if (next == std::string::npos || is_one_of(line[next], ",;"))
    return rest[0] == '#' && next == std::string::npos && is_digit(line[last]);
  if (rest[0] == '#')
    return is_digit(line[last]) || rest[1] == ' ' || (follows_blank && !is_digit(rest[1]) && rest[1] != '\t');
  return follows_blank && is_digit(line[last]) && std::isalpha(static_cast<unsigned char>(line[next])) != 0;
}

struct Scan
{
  std::size_t comment = 0; ///< Where it starts, or the length of the line.
  bool ends_in_quotes = false;
};

Scan scan(const std::string &line)
{
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at)
    if (line[at] == '"')
      is_quoted = !is_quoted && (at == 0 || is_one_of(line[at - 1], ",;|\t \""));
    else if (!is_quoted && starts_comment(line, at))
      return {at, false};
  return {line.size(), is_quoted};
}

/// A line with those that complete its last cell. A stray quote must not swallow rows, which begin with
/// numbers.
std::string take_line(const std::vector<std::string> &lines, std::size_t &at)
{
  std::string joined = lines[at];
  std::size_t last = at;
  while (scan(joined).ends_in_quotes) {
    if (++last == lines.size() || last - at == most_lines_in_a_cell ||
        is_one_of(lines[last][0], "0123456789+-."))
      return lines[at];
    joined += " " + lines[last];
  }
  at = last;
  return joined;
}
} // namespace

std::vector<TableLine> table_lines(const std::vector<std::string> &lines)
{
  std::vector<TableLine> result;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const std::size_t number = at + 1;
    std::string line = without_wide_signs(take_line(lines, at));
    if (line.find_first_not_of(" \t,;|\"-=+:*_") == std::string::npos)
      continue;
    if (boost::starts_with(line, "\"# ")) // A spreadsheet quotes a comment that has a separator in it.
      line.erase(std::remove(line.begin(), line.end(), '"'), line.end());
    const std::size_t mark = scan(line).comment;
    const bool has_text = line.find_first_not_of(" \t") < mark;
    result.push_back({number, has_text ? line.substr(0, mark) : "",
                      boost::trim_left_copy_if(line.substr(mark), boost::is_any_of("#%!@/"))});
  }
  return result;
}

std::string place_in(const std::string &name, std::size_t line)
{
  return name + ", row " + std::to_string(line);
}
} // namespace imbibe
