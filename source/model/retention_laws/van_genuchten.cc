#include <imbibe/model/retention_law.h>

namespace imbibe
{
namespace
{
class VanGenuchten : public RetentionLaw
{
public:
  VanGenuchten(Settings &settings, const Scales &scales)
      : alpha_(read_heads(settings, scales, "Retention/Alpha", "Layers/Alphas")),
        n_(read_by_layer(settings, settings.number("Retention/N"), "Layers/Ns"))
  {}

  double saturation(std::size_t layer, double head) const override
  {
    return std::pow(1 + dryness(layer, head), -m(layer));
  }

  double permeability(std::size_t layer, double head) const override
  {
    return std::sqrt(saturation(layer, head)) *
           square(std::expm1(-m(layer) * std::log1p(1 / dryness(layer, head))));
  }

  double typical_head(std::size_t layer) const override { return 1 / alpha_[layer]; }

private:
  double m(std::size_t layer) const { return 1 - 1 / n_[layer]; }
  double dryness(std::size_t layer, double head) const { return std::pow(alpha_[layer] * head, n_[layer]); }

  std::vector<double> alpha_;
  std::vector<double> n_;
};
} // namespace

Option<RetentionLaw> van_genuchten_law()
{
  return {"van Genuchten",
          "s = (1 + (Alpha h)^N)^(1/N - 1) under the suction head h, with Mualem's permeability.",
          {{"Retention/N", "", Pattern::number(Range{1, 100, true}),
            "The larger, the narrower the spread of pores."},
           {"Layers/Ns", "", Pattern::numbers(Range{1, 100, true}, quantity::ratio),
            "The same for the layer below each interface. Left empty, it is the top layer's.",
            "Medium/Type = layered, and Retention/Type = van Genuchten"}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<VanGenuchten>(settings, scales);
          }};
}
} // namespace imbibe
