#include <imbibe/model/reservoir.h>
#include <imbibe/model/time_course.h>

namespace imbibe
{
namespace
{
/// The radius at the last step's end; then its mean over that step, the step's middle, and its power of time.
constexpr const char *puddle = "puddle";
enum PuddleValue { last_radius, mean_radius, mean_time, growth_power };

/// At which a disc takes a flow: a flat part in proportion to its area, and Weber's 4 a from its edge.
double radius_taking(double flow, double flux, double potential)
{
  return flow / (2 * potential + std::sqrt(4 * square(potential) + pi * flux * flow));
}

class Dripper : public Reservoir
{
public:
  Dripper(Settings &settings, const Scales &scales)
      : flow_rate_(settings, "Reservoir/Flow rate", scales.time, scales.liquid_volume() / scales.time)
  {
    if (settings.is_set("Reservoir/Radius"))
      settings.reject("Reservoir/Radius", "would be ignored, so remove it: a dripper's puddle finds its own");
    first_state.own[puddle] = {0, 0, 0, 0};
    need_of_grid = "gives a puddle that starts from a point";
    course = flow_rate_.is_constant() ? Course::steady : Course::by_formula;
  }

  Supply supply(const ReservoirState &state) const override
  {
    return {state.own.at(puddle)[last_radius], 0, flow_rate_(state.time)};
  }

  std::vector<Pool> pools(const ReservoirState &start, double step, Outflow outflow) const override
  {
    std::vector<Pool> all = Reservoir::pools(start, step, outflow);
    const std::vector<double> &last = start.own.at(puddle);
    const double middle = start.time + step / 2;
    all.front().finds_radius = true;
    for (Supply &supply : all.front().course)
      supply.radius = last[mean_radius] == 0
                          ? radius_taking(*supply.flow_rate, 1 / std::sqrt(2 * middle + 1e-300), 1)
                      : step == 0 ? last[mean_radius]
                                  : radius_at(middle, last);
    return all;
  }

  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    ReservoirState end = Reservoir::after(start, end_time, draws);
    if (draws.empty() || draws.front().radius == 0)
      return end;
    // On a dry surface the flux falls as the root of the time, so the radius grows as its fourth root at
    // most.
    constexpr double fastest = 0.25;
    std::vector<double> &own = end.own[puddle];
    const double middle = (start.time + end_time) / 2;
    const double radius = draws.front().radius;
    const double power = own[mean_radius] == 0
                             ? fastest
                             : std::log(radius / own[mean_radius]) / std::log(middle / own[mean_time]);
    own = {0, radius, middle, std::clamp(power, -fastest, 2 * fastest)};
    own[last_radius] = radius_at(end_time, own);
    return end;
  }

  double next_event(double time) const override { return flow_rate_.next_jump(time); }

private:
  static double radius_at(double time, const std::vector<double> &own)
  {
    return own[mean_radius] * std::pow(time / own[mean_time], own[growth_power]);
  }

  TimeCourse flow_rate_;
};

/// Wooding's, at which the puddle would settle on Earth under the first flow that is not 0.
double settled_radius(Settings &settings, const Scales &scales)
{
  const TimeCourse flow_rate(settings, "Reservoir/Flow rate", 1, 1);
  double time = 0;
  while (flow_rate(time) == 0 && time < 1e9)
    time = std::min(flow_rate.next_jump(time), 2 * time + 1);
  if (flow_rate(time) == 0)
    settings.reject("Reservoir/Flow rate", "is too low for any liquid to enter");
  return radius_taking(flow_rate(time), scales.conductivity(), scales.conductivity() * scales.head());
}
} // namespace

Option<Reservoir> dripper()
{
  return {
      "dripper",
      "its Flow rate feeds a puddle at zero head, which has just the radius that takes it. It needs the "
      "fixed grid.",
      {},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Dripper>(settings, scales); },
      settled_radius};
}
} // namespace imbibe
