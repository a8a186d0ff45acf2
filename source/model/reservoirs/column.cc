#include <imbibe/model/reservoir.h>
#include <imbibe/model/time_course.h>

namespace imbibe
{
namespace
{
std::string pressure_path(const Settings &settings, const Scales &scales)
{
  return scales.si ? settings.given_as("Reservoir/Pressure") : "Reservoir/Pressure";
}

class Column : public Reservoir
{
public:
  Column(Settings &settings, const Scales &scales)
      : radius_(settings, read_radius(settings), scales.time, scales.length),
        pressure_(settings, pressure_path(settings, scales), scales.time,
                  settings.is_set("Reservoir/Head") ? scales.head() : scales.pressure)
  {
    edge = radius_.is_constant() ? Edge::fixed : Edge::moving;
    course = radius_.is_constant() && pressure_.is_constant() ? Course::steady : Course::by_formula;
  }

  Supply supply(const ReservoirState &state) const override
  {
    return {radius_(state.time), pressure_(state.time)};
  }

  double next_event(double time) const override
  {
    return std::min(radius_.next_jump(time), pressure_.next_jump(time));
  }

private:
  TimeCourse radius_;
  TimeCourse pressure_;
};
} // namespace

Option<Reservoir> column_reservoir()
{
  return {
      "column",
      "a ponded inlet: a column of liquid that stands on the drawing area, and never runs dry.",
      {{"Reservoir/Pressure", "0", Pattern::expression(any_number, quantity::pressure),
        "On the drawing area, above the gas's; it may be a formula in the time t.",
        "Reservoir/Type = column or falling head"},
       {"Reservoir/Head", "", Pattern::expression(any_number, quantity::length),
        "The pressure as a height of the liquid: the ponded depth, or negative under tension.",
        "Units = SI, and Reservoir/Type = column or falling head", "Reservoir/Pressure"}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Column>(settings, scales); }};
}
} // namespace imbibe
