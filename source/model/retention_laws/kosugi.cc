#include <imbibe/model/retention_law.h>

#include <cmath>

namespace imbibe
{
namespace
{
class Kosugi : public RetentionLaw
{
public:
  Kosugi(Settings &settings, const Scales &scales)
      : median_(read_heads(settings, scales, "Retention/Median head", "Layers/Median heads")),
        sigma_(read_by_layer(settings, settings.number("Retention/Sigma"), "Layers/Sigmas")),
        connectivity_(read_connectivities(settings, "0.5"))
  {
    for (std::size_t layer = 0; layer < sigma_.size(); ++layer)
      if (connectivity_[layer] <= -2)
        reject_connectivity(settings, layer, -2);
  }

  double saturation(std::size_t layer, double head) const override { return tail(layer, head, 0); }

  double permeability(std::size_t layer, double head) const override
  {
    const double share = tail(layer, head, sigma_[layer]);
    return share > 0 ? std::pow(saturation(layer, head), connectivity_[layer]) * share * share : 0;
  }

  double typical_head(std::size_t layer) const override { return median_[layer]; }

private:
  /// Of the normal distribution.
  double tail(std::size_t layer, double head, double shift) const
  {
    return std::erfc((std::log(head / median_[layer]) / sigma_[layer] + shift) / std::sqrt(2)) / 2;
  }

  std::vector<double> median_;
  std::vector<double> sigma_;
  std::vector<double> connectivity_;
};
} // namespace

Option<RetentionLaw> kosugi_law()
{
  const std::string in_layers = "Medium/Type = layered, and Retention/Type = Kosugi";
  const Range sigmas = from_to(0.01, 4);
  return {
      "Kosugi",
      "the pores' sizes are lognormal, with Mualem's permeability.",
      {{"Retention/Median head", "", Pattern::number(positive, quantity::suction),
        "The suction head at which half the pores are empty. In a dimensionless run it is 1 unless given, "
        "and only sets the unit of the other heads."},
       {"Layers/Median heads", "", Pattern::numbers(positive, quantity::suction),
        by_layer("Retention/Median head"), in_layers},
       {"Retention/Sigma", "", Pattern::number(sigmas),
        "The standard deviation of the logarithm of the pores' sizes."},
       {"Layers/Sigmas", "", Pattern::numbers(sigmas, quantity::ratio), by_layer("Retention/Sigma"),
        in_layers}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Kosugi>(settings, scales); }};
}
} // namespace imbibe
