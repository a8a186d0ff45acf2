#include <imbibe/parameters/lists.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <algorithm>
#include <set>
#include <utility>

namespace imbibe
{
namespace
{
bool is_digits(const std::string &text)
{
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Whether the comma at this place could be the decimal mark of a number such as 0,5.
bool could_be_decimal(const std::string &text, std::size_t comma)
{
  const std::size_t start = text.find_last_of(" ,;+-", comma - 1) + 1;
  const std::size_t end = text.find_first_not_of("0123456789", comma + 1);
  return comma > 0 && is_digits(text.substr(start, comma - start)) &&
         is_digits(text.substr(comma + 1, end - comma - 1)) && (end == std::string::npos || text[end] != '.');
}

/// Such commas are beyond doubt only if nothing else separates, and the numbers have points or are in order.
bool has_decimal_comma(const std::string &list, std::size_t fewest_items)
{
  bool suspect = false;
  for (std::size_t at = list.find(','); at != std::string::npos; at = list.find(',', at + 1))
    suspect = suspect || could_be_decimal(list, at);
  if (!suspect)
    return false;
  std::vector<double> numbers;
  for (const std::string &item : list_items(list)) {
    if (!to_number(item) || (is_digits(item) && item.size() > 1 && item[0] == '0'))
      return true;
    numbers.push_back(*to_number(item));
  }
  if (numbers.size() < fewest_items || list.find_first_of(" ;") != std::string::npos)
    return true;
  const auto never = [&](auto order) {
    return std::adjacent_find(numbers.begin(), numbers.end(), order) == numbers.end();
  };
  return list.find('.') == std::string::npos && !never(std::greater_equal<>()) && !never(std::less_equal<>());
}

/// Zero needs no unit, and a formula takes none.
bool mixes_units(const std::string &list)
{
  std::set<bool> carries_unit;
  for (const std::string &item : list_items(list))
    if (const auto value = split_measurement(item); value && value->number != 0 && parse_unit(value->unit))
      carries_unit.insert(!value->unit.empty());
  return carries_unit.size() > 1;
}

std::vector<std::string> split_outside_parentheses(const std::string &list, const std::string &separators)
{
  std::vector<std::string> items;
  std::string item;
  int depth = 0;
  for (const char c : list) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth <= 0 && separators.find(c) != std::string::npos)
      items.push_back(squeezed(std::exchange(item, "")));
    else
      item += c;
  }
  items.push_back(squeezed(item));
  items.erase(std::remove(items.begin(), items.end(), ""), items.end());
  return items;
}
} // namespace

std::string advice_on_comma(const std::string &text)
{
  for (std::size_t at = text.find(','); at != std::string::npos; at = text.find(',', at + 1))
    if (at > 0 && could_be_decimal(text, at))
      return decimal_comma_advice;
  return "takes only one value. To try several, use --sweep";
}

std::vector<std::string> list_items(const std::string &list)
{
  return split_outside_parentheses(list, ",;");
}

std::vector<std::string> sweep_values(const std::string &list, Pattern::Kind kind)
{
  const bool keeps_semicolons = kind == Pattern::Kind::numbers || kind == Pattern::Kind::path;
  return split_outside_parentheses(list, keeps_semicolons ? "," : ",;");
}

std::string doubt_about(const std::string &list, bool is_sweep)
{
  if (mixes_units(list))
    return std::string("must give a unit with every number, or with none") +
           (has_decimal_comma(list, 3) ? "; and a decimal comma must be a point" : "");
  if (has_decimal_comma(list, is_sweep ? 2 : 3))
    return std::string(decimal_comma_advice) + ", or put a space after each comma that separates numbers";
  return "";
}
} // namespace imbibe
