#include <imbibe/model/front_law.h>

namespace imbibe
{
namespace
{
class ConstantAngle : public FrontLaw
{
public:
  Response respond(double speed, double /*stagnation_pressure*/) const override { return {speed, -1}; }
  bool is_constant() const override { return true; }
};
} // namespace

std::shared_ptr<const FrontLaw> constant_angle()
{
  return std::make_shared<ConstantAngle>();
}

Option<FrontLaw> constant_angle_law()
{
  return {"constant angle", "it does not.", {}, [](Settings &, const Scales &) { return constant_angle(); }};
}
} // namespace imbibe
