#include <imbibe/parameters/formula_units.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <regex>

namespace imbibe
{
namespace
{
/// The parameter's unit or none, times a power of the variables'.
bool has_place(const Unit &unit, const Unit &own, const Unit &variable)
{
  for (const int own_power : {0, 1})
    for (int power = -3; power <= 3; ++power) {
      Unit product;
      for (std::size_t i = 0; i < product.powers.size(); ++i)
        product.powers[i] = own_power * own.powers[i] + power * variable.powers[i];
      if (product.powers == unit.powers)
        return true;
    }
  return false;
}

/// The longest start of the text that is a unit, as "cm/h" is of "cm/h/t".
std::string leading_unit(std::string text)
{
  while (!text.empty() && !parse_unit(text))
    text.erase(text.find('/', 1) == std::string::npos ? 0 : text.rfind('/'));
  return text;
}
} // namespace

std::string without_units(const std::string &formula, const Settings &settings, const std::string &path,
                          const std::string &variable_unit)
{
  static const std::string name = R"((?:[A-Za-z]|\xC2\xB5|\xCE\xBC)+(?:2O|\^-?\d|[23])?(?![\w(]))";
  static const std::regex measurement(
      R"((^|[^\w.])((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?![\d.]|[eE][-+]?\d) ?(/?)" + name + "(?:/" + name +
      ")*)");
  static const std::regex compared(R"((^|[^\w*/^ ]) ?[a-z] ?[<>]=? ?-?$)");
  const Unit variable = *parse_unit(variable_unit);
  std::string plain;
  std::string rest = formula;
  for (std::smatch match; std::regex_search(rest, match, measurement);) {
    const std::string text = leading_unit(match[3]);
    const Unit unit = *parse_unit(text);
    plain += match.prefix().str() + match.str(1);
    std::string later = text.empty() ? std::string(match[2].second, rest.cend())
                                     : match.str(3).substr(text.size()) + match.suffix().str();
    if (!text.empty()) {
      const bool stands_alone = later.find_first_not_of(' ') != later.find_first_of("*/^") || later.empty();
      const bool is_compared = stands_alone && std::regex_search(plain, compared);
      const Unit own = *parse_unit(settings.pattern(path).quantity.unit);
      if (!settings.allows_units())
        settings.reject(path, "has a unit, which needs Units = SI");
      const bool is_value = stands_alone &&
                            squeezed(plain).find_last_of("?:") + 1 == squeezed(plain).size() &&
                            (squeezed(later).empty() || squeezed(later).find_first_of(":)") == 0) &&
                            !plain.empty() && plain.find('(') == std::string::npos;
      if (is_compared ? unit.powers != variable.powers
          : is_value  ? unit.powers != own.powers
                      : !has_place(unit, own, variable))
        settings.reject(path, "has " + in_quotes(match.str(2) + " " + text) +
                                  ", whose unit has the wrong dimension there");
    }
    plain += text.empty() ? match.str(2) : to_text(to_number(match[2]).value_or(0) * unit.factor, 15);
    rest = std::move(later);
  }
  return plain + rest;
}
} // namespace imbibe
