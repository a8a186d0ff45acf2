#include <imbibe/tables/headings.h>
#include <imbibe/tables/units.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>

namespace imbibe
{
namespace
{
constexpr const char *word_breaks = " _,;.:-";

Heading heading(const std::string &name, const std::string &unit)
{
  return {plain_name(name), bare_unit(unit)};
}

/// The last brackets, which may hold others, as in "K (sat) [kg/(m s)]".
std::optional<Heading> with_bracketed_unit(const std::string &text)
{
  const std::size_t close = text.find_last_of(")]}");
  int depth = 0;
  for (std::size_t at = close + 1; at-- > 0;) {
    depth += boost::is_any_of(")]}")(text[at]) ? 1 : 0;
    if (boost::is_any_of("([{")(text[at]) && --depth == 0)
      return heading(text.substr(0, at) + text.substr(close + 1), text.substr(at + 1, close - at - 1));
  }
  return std::nullopt;
}

/// The longest ending that is a unit, as in "rate_mm/s"; or one word within, as in "r_mm_front".
std::optional<Heading> with_unit_as_word(const std::string &text)
{
  for (std::size_t at = text.find_first_of(word_breaks); at != std::string::npos;
       at = text.find_first_of(word_breaks, at + 1))
    if (const std::string unit = boost::trim_copy_if(text.substr(at), boost::is_any_of(word_breaks));
        is_unit(unit))
      return heading(text.substr(0, at), unit);
  std::string name;
  std::string unit;
  for (const std::string &word : split(text, word_breaks))
    if (unit.empty() && word.size() > 1 && folded(word) != "in" && is_unit(word))
      unit = word;
    else
      name += " " + word;
  return unit.empty() ? std::nullopt : std::optional(heading(name, unit));
}

/// As in "Rmm".
std::optional<Heading> with_joined_unit(const std::string &text)
{
  for (const std::string unit : {"mm", "cm", "\u00B5m", "\u03BCm", "px"})
    if (boost::iends_with(text, unit))
      return heading(text.substr(0, text.size() - unit.size()), unit);
  return std::nullopt;
}
} // namespace

std::string plain_name(const std::string &text)
{
  std::string name;
  for (const std::string &word : split(text, std::string(word_breaks) + "\t'\"#"))
    if (!word.empty())
      name += (name.empty() ? "" : "_") + folded(word);
  return name;
}

Heading read_heading(const std::string &text)
{
  if (const std::optional<Heading> bracketed = with_bracketed_unit(text))
    return *bracketed;
  if (is_unit(text))
    return heading(text, text.size() > 1 ? text : "");
  for (const std::string link : {" in ", "_in_"})
    if (const std::size_t at = boost::to_lower_copy(text).rfind(link); at != std::string::npos)
      return heading(text.substr(0, at), text.substr(at + link.size()));
  const std::size_t sign = std::min(text.find_first_of("/*"), text.find("\u00D7")); // as in r/R or r*1000
  const std::optional<Heading> worded = with_unit_as_word(text);
  if (worded && (sign == std::string::npos || worded->unit.find('/', 1) != std::string::npos))
    return *worded;
  if (sign != std::string::npos)
    return heading(text.substr(0, sign), text.substr(text[sign] == '/' ? sign + 1 : sign));
  return with_joined_unit(text).value_or(heading(text, ""));
}

bool has_word_among(const std::string &name, const std::vector<std::string> &words)
{
  const std::vector<std::string> own = split(name, "_0123456789");
  return std::find_first_of(own.begin(), own.end(), words.begin(), words.end()) != own.end();
}

bool is_label(const std::string &name)
{
  return has_word_among(name, {"id", "identifier", "curve", "name", "label", "case", "sample", "run", "index",
                               "unnamed", "note", "notes", "remark", "remarks", "comment", "comments",
                               "description"});
}

std::string bare_unit(const std::string &cell)
{
  std::string unit = squeezed(boost::trim_right_copy_if(cell, boost::is_any_of(",;")));
  if (unit.size() > 1 && boost::is_any_of("([{")(unit.front()) && boost::is_any_of(")]}")(unit.back()))
    unit = squeezed(unit.substr(1, unit.size() - 2));
  if (boost::istarts_with(unit, "in "))
    unit.erase(0, unit.find(' ') + 1);
  return says_no_unit(unit) ? no_unit : unit;
}
} // namespace imbibe
