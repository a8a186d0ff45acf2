#include <imbibe/model/front_law.h>

#include <cmath>

namespace imbibe
{
namespace
{
class MolecularKinetic : public FrontLaw
{
public:
  MolecularKinetic(Settings &settings, const Scales &scales)
      : hopping_speed_(settings.number("Front law/Hopping speed") / scales.speed()),
        work_(settings.number("Front law/Hopping work") * std::cos(read_pore_angle(settings)))
  {}

  Response respond(double speed, double /*stagnation_pressure*/) const override
  {
    return {speed, -1 + std::asinh(speed / hopping_speed_) / work_};
  }

private:
  double hopping_speed_;
  double work_;
};
} // namespace

Option<FrontLaw> molecular_kinetic_law()
{
  const std::string condition = when_law_is("molecular-kinetic");
  return {"molecular-kinetic",
          "v = Hopping speed x sinh(Hopping work x the fall in its cosine).",
          {{"Front law/Hopping speed", "", Pattern::number(positive, quantity::speed),
            "Twice the molecules' hopping frequency times the length of a hop.", condition},
           {"Front law/Hopping work", "", Pattern::number(positive),
            "The surface tension times the square of a hop's length, over 2 k T.", condition}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<MolecularKinetic>(settings, scales);
          }};
}
} // namespace imbibe
