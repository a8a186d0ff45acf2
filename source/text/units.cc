#include <imbibe/point.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/replace.hpp>

#include <map>

namespace imbibe
{
namespace
{
using Names = std::map<std::string, Unit>;

constexpr double darcy = 1e-7 / 101325;
constexpr double metre_of_water = 9806.65;
constexpr std::array<double, 4> length{1, 0, 0, 0};
constexpr std::array<double, 4> area{2, 0, 0, 0};
constexpr std::array<double, 4> volume{3, 0, 0, 0};
constexpr std::array<double, 4> duration{0, 0, 1, 0};
constexpr std::array<double, 4> pressure{-1, 1, -2, 0};
constexpr std::array<double, 4> viscosity{-1, 1, -1, 0};
constexpr std::array<double, 4> force{1, 1, -2, 0};
constexpr std::array<double, 4> angle{0, 0, 0, 1};

constexpr std::size_t longest_unit = 100;

/// Each key lists its spellings.
Names spelled_out(const Names &units)
{
  Names names;
  for (const auto &[spellings, unit] : units)
    for (const std::string &name : split(spellings, " "))
      names[name] = unit;
  return names;
}

const Names &prefixable_units()
{
  static const Names names = spelled_out({{"m metre metres meter meters", {1, length}},
                                          {"g", {1e-3, {0, 1, 0, 0}}},
                                          {"s sec secs second seconds", {1, duration}},
                                          {"L l litre litres liter liters", {1e-3, volume}},
                                          {"N", {1, force}},
                                          {"J", {1, {2, 1, -2, 0}}},
                                          {"Pa", {1, pressure}},
                                          {"bar", {1e5, pressure}},
                                          {"mWC", {metre_of_water, pressure}},
                                          {"mHg", {133322.387415, pressure}},
                                          {"P poise", {0.1, viscosity}},
                                          {"Pas", {1, viscosity}},
                                          {"St", {1e-4, {2, 0, -1, 0}}},
                                          {"D darcy darcys darcies Darcy", {darcy, area}}});
  return names;
}

const Names &plain_units()
{
  static const Names names = spelled_out({{"min mins minute minutes", {60, duration}},
                                          {"h hr hrs hour hours", {3600, duration}},
                                          {"d day days", {86400, duration}},
                                          {"week weeks", {7 * 86400, duration}},
                                          {"micron microns", {1e-6, length}},
                                          {"in inch inches", {0.0254, length}},
                                          {"ft foot feet", {0.3048, length}},
                                          {"cc", {1e-6, volume}},
                                          {"atm", {101325, pressure}},
                                          {"psi", {6894.757293168, pressure}},
                                          {"dyn dyne dynes", {1e-5, force}},
                                          {"deg degree degrees", {1, angle}},
                                          {"rad", {1 / degree, angle}},
                                          {"%", {0.01, {}}}});
  return names;
}

Names all_units()
{
  Names names = prefixable_units();
  names.insert(plain_units().begin(), plain_units().end());
  for (const auto &[prefixes, factor] : {std::pair{"f femto", 1e-15},
                                         {"p pico", 1e-12},
                                         {"n nano", 1e-9},
                                         {"u micro", 1e-6},
                                         {"m milli", 1e-3},
                                         {"c centi", 1e-2},
                                         {"d", 1e-1},
                                         {"h", 1e2},
                                         {"k kilo", 1e3},
                                         {"M", 1e6}})
    for (const std::string &prefix : split(prefixes, " "))
      for (const auto &[name, unit] : prefixable_units())
        names.insert({prefix + name, {unit.factor * factor, unit.powers}});
  return names;
}

const Names &known_units()
{
  static const Names names = all_units();
  return names;
}

/// A column of water is "WC" from here on, since a digit would be read as a power.
std::string in_ascii(const std::string &text)
{
  std::string ascii = squeezed(in_plain_signs(text));
  for (const auto &[from, to] : {std::pair{"\u00B5", "u"},
                                 {"\u03BC", "u"},
                                 {"\u00B0", "deg"},
                                 {"**", "^"},
                                 {"\u221As", "s^0.5"},
                                 {"\u221Amin", "min^0.5"},
                                 {"\u221Ah", "h^0.5"},
                                 {"m of water", "mWC"},
                                 {"m H2O", "mWC"},
                                 {"mH2O", "mWC"},
                                 {"m Hg", "mHg"},
                                 {"per ", "/"},
                                 {"[", "("},
                                 {"]", ")"},
                                 {"{", "("},
                                 {"}", ")"}})
    boost::replace_all(ascii, from, to);
  return ascii;
}

/// A product is a row of factors, each a name or a product in parentheses, with an optional power.
class Parser
{
public:
  explicit Parser(std::string text) : text_(std::move(text)) {}

  std::optional<Unit> whole()
  {
    const std::optional<Unit> unit = product();
    return at_ == text_.size() ? unit : std::nullopt;
  }

private:
  bool take(const std::string &word)
  {
    const bool found = text_.compare(at_, word.size(), word) == 0;
    at_ += found ? word.size() : 0;
    return found;
  }

  std::string take_until(std::size_t end)
  {
    std::string taken = text_.substr(at_, end - at_);
    at_ += taken.size();
    return taken;
  }

  bool is_at_end()
  {
    take_until(text_.find_first_not_of(" *.", at_));
    return at_ == text_.size() || text_[at_] == ')';
  }

  std::optional<Unit> product()
  {
    Unit result;
    int sign = take("1/") || take("1 /") ? -1 : 1;
    do {
      if (!is_at_end() && take("/"))
        sign = -1;
      const std::optional<Unit> unit = is_at_end() ? std::nullopt : factor();
      const std::optional<double> exponent = power();
      if (!unit || !exponent)
        return std::nullopt;
      result.factor *= std::pow(unit->factor, sign * *exponent);
      for (std::size_t i = 0; i < result.powers.size(); ++i)
        result.powers[i] += sign * *exponent * unit->powers[i];
      if (std::any_of(result.powers.begin(), result.powers.end(), [](double n) { return std::abs(n) > 99; }))
        return std::nullopt;
    } while (!is_at_end());
    return result;
  }

  std::optional<Unit> factor()
  {
    if (take("(")) {
      const std::optional<Unit> inner = product();
      return take(")") ? inner : std::nullopt;
    }
    const auto found = known_units().find(take_until(text_.find_first_of(" *./()^-0123456789", at_)));
    return found == known_units().end() ? std::nullopt : std::optional(found->second);
  }

  /// As in "m^3", "s-1", "cm^(-1)", "s^0.5" or "s^(1/2)".
  std::optional<double> power()
  {
    const bool is_bracketed = take("^(");
    const bool is_announced = is_bracketed || take("^");
    const std::string digits = take_until(text_.find_first_not_of("+-0123456789", at_));
    if (digits.empty() && !is_announced)
      return 1;
    const std::optional<double> number = to_number(digits + (take(".5") ? ".5" : ""));
    const bool is_halved = take("/2");
    if (!number || std::abs(*number) > 9 || (is_bracketed && !take(")")))
      return std::nullopt;
    return is_halved ? *number / 2 : *number;
  }

  std::string text_;
  std::size_t at_ = 0;
};

/// The text with each of its words in every known spelling that differs only in letter case.
std::vector<std::string> case_variants(const std::string &text)
{
  const std::size_t end = std::min(text.find_first_of(" *./()^-0123456789"), text.size());
  std::vector<std::string> variants;
  for (const std::string &tail :
       end == text.size() ? std::vector<std::string>{""} : case_variants(text.substr(end + 1))) {
    const std::string rest = text.substr(end, 1) + tail;
    if (end == 0)
      variants.push_back(rest);
    for (const auto &known : known_units())
      if (folded(known.first) == folded(text.substr(0, end)))
        variants.push_back(known.first + rest);
  }
  return variants;
}
} // namespace

std::optional<Unit> parse_unit(const std::string &text)
{
  if (const auto plain = known_units().find(text); plain != known_units().end())
    return plain->second;
  const std::string ascii = in_ascii(text);
  if (ascii.size() > longest_unit)
    return std::nullopt;
  return ascii.empty() ? Unit() : Parser(ascii).whole();
}

std::vector<std::string> respellings(const std::string &text, const Unit &wanted)
{
  constexpr std::size_t longest_respelled = 16;
  std::vector<std::string> found;
  if (const std::string ascii = boost::ireplace_all_copy(in_ascii(text), "h2o", "WC");
      ascii.size() <= longest_respelled)
    for (const std::string &variant : case_variants(ascii))
      if (const std::optional<Unit> unit = parse_unit(variant); unit && unit->powers == wanted.powers)
        found.push_back(boost::replace_all_copy(variant, "WC", "H2O"));
  return found;
}

std::optional<Measurement> split_measurement(const std::string &text)
{
  const std::optional<LeadingNumber> leading = leading_number(text);
  if (!leading)
    return std::nullopt;
  return Measurement{leading->number, squeezed(leading->rest)};
}
} // namespace imbibe
