#include <imbibe/model/reservoir.h>
#include <imbibe/parameters/expression.h>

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
      : scales_(scales), radius_(settings, "Reservoir/Radius", "t"),
        pressure_(settings, pressure_path(settings, scales), "t"),
        pressure_scale_(settings.is_set("Reservoir/Head") ? scales.head() : scales.pressure)
  {
    moves_its_edge = !radius_.is_constant();
    is_steady = radius_.is_constant() && pressure_.is_constant();
    sets_time_scale = follows_formula = !is_steady;
  }

  Supply supply(const ReservoirState &state) const override
  {
    const double time = state.time * scales_.time;
    return {radius_(time) / scales_.length, pressure_(time) / pressure_scale_};
  }

private:
  Scales scales_;
  Expression radius_;
  Expression pressure_;
  double pressure_scale_;
};
} // namespace

Option<Reservoir> column_reservoir()
{
  return {
      "column",
      "never runs dry.",
      {{"Reservoir/Pressure", "0", Pattern::expression(any_number, quantity::pressure),
        "On the drawing area, above the gas's; it may be a formula in the time t."},
       {"Reservoir/Head", "", Pattern::expression(any_number, quantity::length),
        "The same as a height of the liquid: the ponded depth, or negative under tension.",
        "Units = SI and Reservoir/Type = column", "Reservoir/Pressure"}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Column>(settings, scales); }};
}
} // namespace imbibe
