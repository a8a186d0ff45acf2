#include <imbibe/model/front_law.h>

#include <cmath>

namespace imbibe
{
namespace
{
class LinearFriction : public FrontLaw
{
public:
  LinearFriction(Settings &settings, const Scales &scales) : friction_(settings.number("Front law/Friction"))
  {
    if (scales.si)
      friction_ *=
          scales.speed() / (settings.number("Liquid/Surface tension") * std::cos(read_pore_angle(settings)));
  }

  Response respond(double speed, double /*stagnation_pressure*/) const override
  {
    return {speed, -1 + friction_ * speed};
  }

private:
  double friction_;
};
} // namespace

Option<FrontLaw> linear_friction_law()
{
  return {"linear friction",
          "its cosine falls by Friction x v / Surface tension.",
          {{"Front law/Friction", "", Pattern::number(not_negative, quantity::viscosity),
            "The friction coefficient of the menisci in the pores. In a dimensionless run the front's "
            "pressure is -1 + Friction x v.",
            when_law_is("linear friction")}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<LinearFriction>(settings, scales);
          }};
}
} // namespace imbibe
