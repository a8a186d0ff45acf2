#include <imbibe/model/retention_law.h>

namespace imbibe
{
namespace
{
class BrooksCorey : public RetentionLaw
{
public:
  BrooksCorey(Settings &settings, const Scales &scales)
      : entry_(read_heads(settings, scales, "Retention/Entry head", "Layers/Entry heads")),
        index_(read_by_layer(settings, settings.number("Retention/Pore size index"),
                             "Layers/Pore size indices")),
        connectivity_(read_connectivities(settings, "1"))
  {
    for (std::size_t layer = 0; layer < index_.size(); ++layer)
      if (const double least = -2 - 1 / index_[layer]; connectivity_[layer] <= least)
        reject_connectivity(settings, layer, least);
  }

  double saturation(std::size_t layer, double head) const override
  {
    return head <= entry_[layer] ? 1 : std::pow(entry_[layer] / head, index_[layer]);
  }
  double permeability(std::size_t layer, double head) const override
  {
    return std::pow(saturation(layer, head), connectivity_[layer] + 2 + 2 / index_[layer]);
  }
  double entry_head(std::size_t layer) const override { return entry_[layer]; }
  double typical_head(std::size_t layer) const override { return entry_[layer]; }

private:
  std::vector<double> entry_;
  std::vector<double> index_;
  std::vector<double> connectivity_;
};
} // namespace

Option<RetentionLaw> brooks_corey_law()
{
  return {
      "Brooks-Corey",
      "s = (Entry head / h)^Pore size index beyond the entry head, and the permeability is "
      "s^(Connectivity + 2 + 2 / Pore size index).",
      {{"Retention/Entry head", "", Pattern::number(positive, quantity::suction),
        "The suction head at which air enters. In a dimensionless run it is 1 unless given, and only "
        "sets the unit of the other heads."},
       {"Layers/Entry heads", "", Pattern::numbers(positive, quantity::suction),
        by_layer("Retention/Entry head"), "Medium/Type = layered, and Retention/Type = Brooks-Corey"},
       {"Retention/Pore size index", "", Pattern::number(Range{0, 1000, true}),
        "Brooks and Corey's lambda: the larger, the narrower the spread of pores."},
       {"Layers/Pore size indices", "", Pattern::numbers(Range{0, 1000, true}, quantity::ratio),
        by_layer("Retention/Pore size index"), "Medium/Type = layered, and Retention/Type = Brooks-Corey"}},
      [](Settings &settings, const Scales &scales) {
        return std::make_shared<BrooksCorey>(settings, scales);
      }};
}
} // namespace imbibe
