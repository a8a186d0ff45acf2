#include <imbibe/model/reservoir.h>
#include <imbibe/model/time_course.h>

namespace imbibe
{
namespace
{
/// It has the radius of a disc as large as the top.
class Rain : public Reservoir
{
public:
  Rain(Settings &settings, const Scales &scales)
      : radius_(read_fixed_radius(settings, scales, "rain")),
        rate_(settings, "Reservoir/Rain rate", scales.time, scales.flux() * scales.stretch)
  {
    edge = Edge::fixed;
    course = rate_.is_constant() ? Course::steady : Course::by_formula;
    need_of_grid = "may leave the surface unsaturated";
  }

  Supply supply(const ReservoirState &state) const override
  {
    return {radius_, 0, std::nullopt, pi * square(radius_) * rate_(state.time)};
  }

  double next_event(double time) const override { return rate_.next_jump(time); }

private:
  double radius_;
  TimeCourse rate_;
};
} // namespace

Option<Reservoir> rain_reservoir()
{
  return {"rain",
          "falls on the whole top. What cannot enter at zero head runs off.",
          {{"Reservoir/Rain rate", "", Pattern::expression(not_negative, quantity::speed),
            "The depth of rain per time; it may be a formula in the time t."}},
          [](Settings &settings, const Scales &scales) { return std::make_shared<Rain>(settings, scales); }};
}
} // namespace imbibe
