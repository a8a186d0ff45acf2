#pragma once

#include <limits>
#include <string>
#include <vector>

namespace imbibe
{
/// The numbers that a parameter may take.
struct Range
{
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  double low = -unbounded;
  double high = unbounded;
  bool open_below = false;
  bool open_above = false;

  bool contains(double x) const;
  std::string describe() const;
};

inline constexpr Range any_number{};
inline constexpr Range positive{0, Range::unbounded, true};
inline constexpr Range not_negative{0};
constexpr Range strictly_between(double low, double high)
{
  return {low, high, true, true};
}
constexpr Range from_to(double low, double high)
{
  return {low, high};
}

/// What kind of thing a number measures.
struct Quantity
{
  const char *name = "";
  const char *unit = "";       ///< Of a bare number in an SI run.
  bool is_scaled = true;       ///< Whether a dimensionless run has it without a unit.
  int head_power = 0;          ///< If it is this power of a head, that of a pressure serves too.
  bool is_in_any_unit = false; ///< Its numbers stay as they are, whatever unit a table gives them.
};

namespace quantity
{
inline constexpr Quantity ratio{"", "", false};
inline constexpr Quantity angle{"angle", "degrees", false};
inline constexpr Quantity wall_time{"wall-clock time", "s", false};
inline constexpr Quantity length{"length", "m"};
inline constexpr Quantity per_length{"inverse length", "1/m"};
inline constexpr Quantity suction{"head or pressure", "m", true, 1};
inline constexpr Quantity per_suction{"inverse head or pressure", "1/m", true, -1};
inline constexpr Quantity area{"area", "m^2"};
inline constexpr Quantity volume{"volume", "m^3"};
inline constexpr Quantity flow_rate{"flow rate", "m^3/s"};
inline constexpr Quantity time{"time", "s"};
inline constexpr Quantity rate{"rate", "1/s"};
inline constexpr Quantity concentration{"concentration", "", false, 0, true};
inline constexpr Quantity speed{"speed", "m/s"};
inline constexpr Quantity diffusivity{"diffusivity", "m^2/s"};
inline constexpr Quantity sorptivity{"sorptivity", "m/s^0.5"};
inline constexpr Quantity absorption{"absorption coefficient", "kg/(m^2 s^0.5)"};
inline constexpr Quantity acceleration{"acceleration", "m/s^2"};
inline constexpr Quantity density{"density", "kg/m^3"};
inline constexpr Quantity pressure{"pressure", "Pa"};
inline constexpr Quantity viscosity{"viscosity", "Pa s"};
inline constexpr Quantity tension{"tension", "N/m"};
} // namespace quantity

/// The form of a parameter's value.
struct Pattern
{
  enum class Kind { number, numbers, expression, choice, path, text };

  static Pattern number(Range range, Quantity quantity = quantity::ratio)
  {
    return {Kind::number, range, quantity, {}};
  }
  static Pattern number_or(const std::string &word, Range range, Quantity quantity)
  {
    return {Kind::number, range, quantity, {word}};
  }
  static Pattern numbers(Range range, Quantity quantity) { return {Kind::numbers, range, quantity, {}}; }
  static Pattern expression(Range range, Quantity quantity)
  {
    return {Kind::expression, range, quantity, {}};
  }
  static Pattern choice(std::vector<std::string> names) { return {Kind::choice, {}, {}, std::move(names)}; }
  static Pattern flag() { return choice({"true", "false"}); }
  static Pattern path() { return {Kind::path, {}, {}, {}}; }
  static Pattern text() { return {Kind::text, {}, {}, {}}; }

  /// Completes "it must be ...".
  std::string describe() const;

  Kind kind;
  Range range;
  Quantity quantity;
  std::vector<std::string> choices;
};

struct Parameter
{
  std::string path;          ///< "Name" or "Section/Name".
  std::string default_value; ///< Empty if there is none.
  Pattern pattern;
  std::string description;
  std::string condition = {};  ///< Completes "it applies only when ...".
  std::string stands_for = {}; ///< The parameter that it gives in other terms, if any.

  std::string section() const;
  std::string name() const;

  /// The description and the condition; and those with what it takes.
  std::string explanation() const;
  std::string documentation() const { return explanation() + " Takes " + pattern.describe() + "."; }
};

using Parameters = std::vector<Parameter>;

Parameters joined(const std::vector<Parameters> &parts);
} // namespace imbibe
