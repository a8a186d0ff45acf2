#include <imbibe/model/front_law.h>
#include <imbibe/point.h>

namespace imbibe
{
namespace
{
class CoxVoinov : public FrontLaw
{
public:
  CoxVoinov(Settings &settings, const Scales &scales)
      : static_angle_(read_pore_angle(settings)), static_cosine_(std::cos(static_angle_))
  {
    const double capillary_number =
        scales.si ? scales.viscosity * scales.speed() / settings.number("Liquid/Surface tension")
                  : settings.number("Front law/Capillary number");
    bending_ = 9 * capillary_number * std::log(settings.number("Front law/Length ratio"));
  }

  /// A meniscus that recedes too fast for the law leaves a film, at an angle of 0.
  Response respond(double speed, double /*stagnation_pressure*/) const override
  {
    const double angle =
        std::clamp(std::cbrt(static_angle_ * square(static_angle_) + bending_ * speed), 0., pi);
    return {speed, -std::cos(angle) / static_cosine_};
  }

private:
  double static_angle_;
  double static_cosine_;
  double bending_ = 0;
};
} // namespace

Option<FrontLaw> cox_voinov_law()
{
  const std::string condition = when_law_is("Cox-Voinov");
  return {
      "Cox-Voinov",
      "its cube grows by 9 x Viscosity x v / Surface tension x ln(Length ratio).",
      {{"Front law/Length ratio", "1e4", Pattern::number(Range{1}),
        "The size of the meniscus over the slip length.", condition},
       {"Front law/Capillary number", "", Pattern::number(not_negative),
        "Viscosity x v / Surface tension at v = 1.", condition + ", and Units = dimensionless"}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<CoxVoinov>(settings, scales); }};
}
} // namespace imbibe
