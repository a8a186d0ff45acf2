#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <cmath>
#include <map>

namespace imbibe
{
namespace
{
/// A unit, and the number of it from which on it is used.
struct Multiple
{
  const char *name;
  double from = 1;
};

const std::map<std::string, std::vector<Multiple>> &multiples()
{
  static const std::map<std::string, std::vector<Multiple>> rising{
      {"m", {{"nm"}, {"µm"}, {"mm"}, {"cm"}, {"m"}}},
      {"s", {{"ns"}, {"µs"}, {"ms"}, {"s"}, {"min", 2}, {"h", 2}, {"days", 2}}},
      {"m^2", {{"µm^2"}, {"mm^2", 0.01}, {"cm^2"}, {"m^2"}}},
      {"m^3", {{"fL"}, {"pL"}, {"nL"}, {"µL"}, {"mL"}, {"L"}, {"m^3"}}},
      {"m^3/s", {{"fL/s"}, {"pL/s"}, {"nL/s"}, {"µL/s"}, {"mL/s"}, {"L/s"}, {"m^3/s"}}},
      {"Pa", {{"Pa"}, {"kPa"}, {"MPa"}}}};
  return rising;
}
} // namespace

std::string in_fitting_unit(double value, const std::string &si_unit, int digits)
{
  std::string name = si_unit;
  if (const auto found = multiples().find(si_unit); found != multiples().end() && value != 0) {
    name = found->second.front().name;
    for (const Multiple &multiple : found->second)
      if (std::abs(value) >= (1 - 1e-9) * multiple.from * parse_unit(multiple.name)->factor)
        name = multiple.name;
    value /= parse_unit(name)->factor;
  }
  return to_text(value, digits) + (name.empty() ? "" : " " + name);
}
} // namespace imbibe
