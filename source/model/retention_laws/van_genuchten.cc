#include <imbibe/model/retention_law.h>

namespace imbibe
{
namespace
{
double share_at(double inverse_power, double n)
{
  return -std::expm1((1 / n - 1) * std::log1p(inverse_power));
}

class VanGenuchten : public RetentionLaw
{
public:
  VanGenuchten(Settings &settings, const Scales &scales)
      : alpha_(read_heads(settings, scales, "Retention/Alpha", "Layers/Alphas")),
        n_(read_by_layer(settings, settings.number("Retention/N"), "Layers/Ns")),
        entry_(read_by_layer(settings, settings.number("Retention/Air entry"), "Layers/Air entries")),
        connectivity_(read_connectivities(settings, "0.5"))
  {
    // Otherwise a dry soil would draw without bound.
    for (std::size_t layer = 0; layer < n_.size(); ++layer)
      if (const double least = (1 - 2 * n_[layer]) / (n_[layer] - 1); connectivity_[layer] <= least)
        reject_connectivity(settings, layer, least);
  }

  double saturation(std::size_t layer, double head) const override
  {
    return head <= entry_[layer] ? 1
                                 : plain(layer, head) / (entry_[layer] > 0 ? plain(layer, entry_[layer]) : 1);
  }

  double permeability(std::size_t layer, double head) const override
  {
    if (head <= entry_[layer])
      return 1;
    return mualem(layer, head) / (entry_[layer] > 0 ? mualem(layer, entry_[layer]) : 1);
  }

  double entry_head(std::size_t layer) const override { return entry_[layer]; }
  double typical_head(std::size_t layer) const override { return 1 / alpha_[layer]; }

private:
  double plain(std::size_t layer, double head) const
  {
    return van_genuchten_saturation(alpha_[layer] * head, n_[layer]);
  }
  double mualem(std::size_t layer, double head) const
  {
    const double power = std::pow(alpha_[layer] * head, n_[layer]);
    const double share = share_at(1 / power, n_[layer]);
    return share > 0 ? std::pow(1 + power, connectivity_[layer] * (1 / n_[layer] - 1)) * square(share) : 0;
  }

  std::vector<double> alpha_;
  std::vector<double> n_;
  std::vector<double> entry_;
  std::vector<double> connectivity_;
};
} // namespace

double van_genuchten_saturation(double scaled_head, double n)
{
  return std::pow(1 + std::pow(scaled_head, n), 1 / n - 1);
}

double van_genuchten_share(double scaled_head, double n)
{
  return share_at(std::pow(scaled_head, -n), n);
}

Option<RetentionLaw> van_genuchten_law()
{
  return {"van Genuchten",
          "s = (1 + (Alpha h)^N)^(1/N - 1) under the suction head h, with Mualem's permeability.",
          {{"Retention/N", "", Pattern::number(Range{1, 100, true}),
            "Van Genuchten's exponent n: the larger, the narrower the spread of pore sizes.",
            "Retention/Type = van Genuchten or Durner"},
           {"Layers/Ns", "", Pattern::numbers(Range{1, 100, true}, quantity::ratio), by_layer("Retention/N"),
            "Medium/Type = layered, and Retention/Type = van Genuchten or Durner"},
           {"Retention/Air entry", "0", Pattern::number(not_negative, quantity::suction),
            "Up to this suction the pores stay full, and beyond it the curves are scaled to match. 2 cm is "
            "usual for fine soils."},
           {"Layers/Air entries", "", Pattern::numbers(not_negative, quantity::suction),
            by_layer("Retention/Air entry"), "Medium/Type = layered, and Retention/Type = van Genuchten"}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<VanGenuchten>(settings, scales);
          }};
}
} // namespace imbibe
