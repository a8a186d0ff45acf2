#include <imbibe/model/reservoir.h>
#include <imbibe/parameters/expression.h>

namespace imbibe
{
namespace
{
class FallingHead : public Reservoir
{
public:
  FallingHead(Settings &settings, const Scales &scales)
      : radius_(read_fixed_radius(settings, scales, "a falling head"))
  {
    const std::string path = scales.si ? settings.given_as("Reservoir/Pressure") : "Reservoir/Pressure";
    const Expression first(settings, path, "t");
    if (!first.is_constant() || first(0) <= 0)
      settings.reject(scales.si && !settings.is_set(path) ? "Reservoir/Head" : path,
                      "must be a positive number for a falling head: it is the first one");
    first_pressure_ = first(0) / (path == "Reservoir/Head" ? scales.head() : scales.pressure);

    const double tube = settings.optional_number("Reservoir/Tube radius").value_or(radius_ * scales.length);
    // A dimensionless run has no porosity to tell a height from a volume of pores.
    if (!scales.si && settings.is_set("Reservoir/Tube radius"))
      settings.reject("Reservoir/Tube radius", "needs Units = SI. Give the tube's Reservoir/Volume instead");
    capacity = scales.si ? pi * square(tube) * first_pressure_ * scales.head() / scales.liquid_volume()
                         : read_drop_volume(settings, scales);
    when_empty = "the tube is empty";
    course = Course::by_volume;
    edge = Edge::fixed;
  }

  Supply supply(const ReservoirState &state) const override
  {
    return {radius_, first_pressure_ * (1 - state.absorbed / capacity)};
  }

private:
  double radius_;
  double first_pressure_ = 0;
};
} // namespace

Option<Reservoir> falling_head()
{
  return {"falling head",
          "a tube or an open ring, whose level falls from Head as the liquid leaves, until it is empty.",
          {{"Reservoir/Tube radius", "", Pattern::number(positive, quantity::length),
            "The radius of the tube in which the level falls; by default Radius, as in an open ring.",
            "Units = SI and Reservoir/Type = falling head"}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<FallingHead>(settings, scales);
          }};
}
} // namespace imbibe
