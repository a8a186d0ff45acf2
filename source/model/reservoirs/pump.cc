#include <imbibe/model/reservoir.h>
#include <imbibe/model/time_course.h>

namespace imbibe
{
namespace
{
class Pump : public Reservoir
{
public:
  Pump(Settings &settings, const Scales &scales)
      : radius_(read_fixed_radius(settings, scales, "a pump")),
        flow_rate_(settings, "Reservoir/Flow rate", scales.time, scales.liquid_volume() / scales.time)
  {
    edge = Edge::fixed;
    course = flow_rate_.is_constant() ? Course::steady : Course::by_formula;
  }

  Supply supply(const ReservoirState &state) const override { return {radius_, 0, flow_rate_(state.time)}; }

  double next_event(double time) const override { return flow_rate_.next_jump(time); }

private:
  double radius_;
  TimeCourse flow_rate_;
};
} // namespace

Option<Reservoir> pump_reservoir()
{
  return {"pump",
          "gives the influx, as a syringe does, and the pressure on the drawing area follows.",
          {{"Reservoir/Flow rate", "", Pattern::expression(not_negative, quantity::flow_rate),
            "The influx; it may be a formula in the time t.", "Reservoir/Type = pump or dripper"}},
          [](Settings &settings, const Scales &scales) { return std::make_shared<Pump>(settings, scales); }};
}
} // namespace imbibe
