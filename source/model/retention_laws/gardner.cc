#include <imbibe/model/retention_law.h>

namespace imbibe
{
namespace
{
class Gardner : public RetentionLaw
{
public:
  Gardner(Settings &settings, const Scales &scales)
      : alpha_(read_heads(settings, scales, "Retention/Alpha", "Layers/Alphas"))
  {}

  double saturation(std::size_t layer, double head) const override { return std::exp(-alpha_[layer] * head); }
  double permeability(std::size_t layer, double head) const override { return saturation(layer, head); }
  double typical_head(std::size_t layer) const override { return 1 / alpha_[layer]; }

private:
  std::vector<double> alpha_;
};
} // namespace

Option<RetentionLaw> gardner_law()
{
  return {
      "Gardner",
      "both s and the permeability are exp(-Alpha h).",
      {},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Gardner>(settings, scales); }};
}
} // namespace imbibe
