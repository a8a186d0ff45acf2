#include <imbibe/point.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/replace.hpp>

#include <charconv>
#include <map>

namespace imbibe
{
namespace
{
constexpr double darcy = 1e-7 / 101325;

std::optional<Unit> named_unit(const std::string &name)
{
  static const std::map<std::string, Unit> prefixable{
      {"m", {1, {1, 0, 0, 0}}},         {"g", {1e-3, {0, 1, 0, 0}}},     {"s", {1, {0, 0, 1, 0}}},
      {"L", {1e-3, {3, 0, 0, 0}}},      {"l", {1e-3, {3, 0, 0, 0}}},     {"N", {1, {1, 1, -2, 0}}},
      {"J", {1, {2, 1, -2, 0}}},        {"Pa", {1, {-1, 1, -2, 0}}},     {"bar", {1e5, {-1, 1, -2, 0}}},
      {"P", {0.1, {-1, 1, -1, 0}}},     {"Pas", {1, {-1, 1, -1, 0}}},    {"D", {darcy, {2, 0, 0, 0}}},
      {"darcy", {darcy, {2, 0, 0, 0}}}, {"Darcy", {darcy, {2, 0, 0, 0}}}};
  static const std::map<std::string, Unit> plain{
      {"min", {60, {0, 0, 1, 0}}},         {"h", {3600, {0, 0, 1, 0}}}, {"day", {86400, {0, 0, 1, 0}}},
      {"dyn", {1e-5, {1, 1, -2, 0}}},      {"deg", {1, {0, 0, 0, 1}}},  {"degrees", {1, {0, 0, 0, 1}}},
      {"rad", {1 / degree, {0, 0, 0, 1}}}, {"%", {0.01, {0, 0, 0, 0}}}};
  static const std::map<char, double> prefixes{{'f', 1e-15}, {'p', 1e-12}, {'n', 1e-9}, {'u', 1e-6},
                                               {'m', 1e-3},  {'c', 1e-2},  {'d', 1e-1}, {'h', 1e2},
                                               {'k', 1e3},   {'M', 1e6}};
  for (const auto *names : {&plain, &prefixable})
    if (const auto found = names->find(name); found != names->end())
      return found->second;
  if (name.empty() || prefixes.count(name[0]) == 0 || prefixable.count(name.substr(1)) == 0)
    return std::nullopt;
  Unit unit = prefixable.at(name.substr(1));
  unit.factor *= prefixes.at(name[0]);
  return unit;
}

/// Multiplies by a word such as "cm", "m^3" or "s-1", or divides by it.
bool apply_word(Unit &product, const std::string &word, int sign)
{
  const std::size_t end = std::min(word.find_first_of("^-0123456789"), word.size());
  const std::optional<Unit> unit = named_unit(word.substr(0, end));
  const std::optional<double> power =
      end == word.size() ? 1 : to_number(word.substr(word[end] == '^' ? end + 1 : end));
  if (!unit || !power || std::abs(*power) > 9 || *power != std::round(*power))
    return false;
  product.factor *= std::pow(unit->factor, sign * *power);
  for (std::size_t i = 0; i < product.powers.size(); ++i)
    product.powers[i] += sign * static_cast<int>(*power) * unit->powers[i];
  return true;
}
} // namespace

std::optional<Unit> parse_unit(const std::string &text)
{
  std::string ascii = text;
  for (const auto &[from, to] : {std::pair{"\u00B5", "u"},
                                 {"\u03BC", "u"},
                                 {"\u00B2", "2"},
                                 {"\u00B3", "3"},
                                 {"\u00B7", " "},
                                 {"\u00B0", "deg"}})
    boost::replace_all(ascii, from, to);

  Unit product;
  int sign = 1;
  for (const std::string &side : split(ascii, "/")) {
    if (side.empty() && sign < 0)
      return std::nullopt;
    for (const std::string &word : split(side, " *."))
      if (!word.empty() && !apply_word(product, word, sign))
        return std::nullopt;
    sign = -1;
  }
  return product;
}

std::optional<Measurement> split_measurement(const std::string &text)
{
  double ignored = 0;
  const char *const start = text.data() + (text.rfind('+', 0) == 0 ? 1 : 0);
  const std::size_t length = std::from_chars(start, text.data() + text.size(), ignored).ptr - text.data();
  const std::optional<double> number = to_number(text.substr(0, length));
  if (!number)
    return std::nullopt;
  return Measurement{*number, squeezed(text.substr(length))};
}
} // namespace imbibe
