#include <imbibe/model/retention_law.h>

#include <cmath>

namespace imbibe
{
namespace
{
class Durner : public RetentionLaw
{
public:
  Durner(Settings &settings, const Scales &scales) : connectivity_(read_connectivities(settings, "0.5"))
  {
    const auto read = [&](const std::string &name) {
      return read_by_layer(settings, settings.number("Retention/" + name), "Layers/" + name + "s");
    };
    const std::vector<double> alphas = read_heads(settings, scales, "Retention/Alpha", "Layers/Alphas");
    const std::vector<double> ns = read("N");
    const std::vector<double> second_alphas = read("Second alpha");
    const std::vector<double> second_ns = read("Second N");
    const std::vector<double> weights = read("Second weight");
    for (std::size_t layer = 0; layer < ns.size(); ++layer) {
      modes_.push_back({{{1 - weights[layer], alphas[layer], ns[layer]},
                         {weights[layer], second_alphas[layer], second_ns[layer]}}});
      const double n = std::min(ns[layer], second_ns[layer]);
      if (const double least = (1 - 2 * n) / (n - 1); connectivity_[layer] <= least)
        reject_connectivity(settings, layer, least);
    }
  }

  double saturation(std::size_t layer, double head) const override
  {
    double sum = 0;
    for (const auto &[weight, alpha, n] : modes_[layer])
      sum += weight * van_genuchten_saturation(alpha * head, n);
    return sum;
  }

  double permeability(std::size_t layer, double head) const override
  {
    double part = 0;
    double whole = 0;
    for (const auto &[weight, alpha, n] : modes_[layer]) {
      part += weight * alpha * van_genuchten_share(alpha * head, n);
      whole += weight * alpha;
    }
    return part > 0 ? std::pow(saturation(layer, head), connectivity_[layer]) * square(part / whole) : 0;
  }

  double typical_head(std::size_t layer) const override
  {
    return 1 / std::sqrt(modes_[layer][0].alpha * modes_[layer][1].alpha);
  }

private:
  struct Mode
  {
    double weight;
    double alpha;
    double n;
  };

  std::vector<std::array<Mode, 2>> modes_;
  std::vector<double> connectivity_;
};
} // namespace

Option<RetentionLaw> durner_law()
{
  Parameters all;
  for (const Parameter &top :
       Parameters{{"Retention/Second alpha", "", Pattern::number(positive, quantity::per_suction),
                   "Alpha of the second curve."},
                  {"Retention/Second N", "", Pattern::number(Range{1, 100, true}), "N of the second curve."},
                  {"Retention/Second weight", "", Pattern::number(from_to(0, 1)),
                   "The second curve's share of the pores."}})
    all.insert(all.end(),
               {top,
                {"Layers/" + top.name() + "s", "", Pattern::numbers(top.pattern.range, top.pattern.quantity),
                 by_layer(top.path), "Medium/Type = layered, and Retention/Type = Durner"}});
  return {
      "Durner", "the weighted sum of two van Genuchten curves, for two families of pores.", all,
      [](Settings &settings, const Scales &scales) { return std::make_shared<Durner>(settings, scales); }};
}
} // namespace imbibe
