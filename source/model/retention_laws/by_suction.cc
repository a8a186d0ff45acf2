#include <imbibe/model/material_table.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// The content and the conductivity's logarithm are linear in the suction's logarithm. Short of the first row
/// the pores are full, and beyond the last nothing moves.
class BySuction : public RetentionLaw
{
public:
  BySuction(std::vector<MaterialTable> layers, std::vector<double> connectivities)
      : connectivity_(std::move(connectivities))
  {
    for (MaterialTable &table : layers)
      layers_.push_back(curves_of(std::move(table)));
  }

  double saturation(std::size_t layer, double head) const override
  {
    return at(layers_[layer], layers_[layer].saturations, head);
  }

  double permeability(std::size_t layer, double head) const override
  {
    const Curves &own = layers_[layer];
    if (head <= entry_head(layer) || std::log(head) > own.log_heads.back())
      return head <= entry_head(layer) ? 1 : 0;
    if (!own.log_conductivities.empty())
      return std::exp(at(own, own.log_conductivities, head) - own.log_conductivities.front());
    const std::size_t row = interval_of(own.log_heads, std::log(head));
    const double share = (own.mualem[row + 1] + mualem_within(own, row, std::log(head))) / own.mualem.front();
    return share > 0 ? std::pow(saturation(layer, head), connectivity_[layer]) * square(share) : 0;
  }

  double entry_head(std::size_t layer) const override { return std::exp(layers_[layer].log_heads.front()); }

  double typical_head(std::size_t layer) const override
  {
    const Curves &own = layers_[layer];
    const auto half =
        std::find_if(own.saturations.begin(), own.saturations.end(), [](double s) { return s < 0.5; });
    return std::exp(own.log_heads[half - own.saturations.begin()]);
  }

  std::optional<double> conductivity(std::size_t layer) const override
  {
    const std::vector<double> &logarithms = layers_[layer].log_conductivities;
    return logarithms.empty() ? std::nullopt : std::optional(std::exp(logarithms.front()));
  }

private:
  struct Curves
  {
    std::vector<double> log_heads;
    std::vector<double> saturations;
    std::vector<double> log_conductivities;
    std::vector<double> mualem; ///< The integral of ds / h, from the last row.
  };

  static Curves curves_of(MaterialTable table)
  {
    constexpr double least_fall = 1e-9;    // from row to row, so that the saturation tells the permeability
    constexpr double share_for_zero = 0.1; // of the next suction, since 0 has no logarithm
    if (table.suctions.front() == 0)
      table.suctions.front() = share_for_zero * table.suctions[1];
    // The first row is the one at which the pores begin to empty.
    std::size_t first = 0;
    while (table.conductivities.empty() && table.contents[first + 1] == table.contents.front())
      ++first;

    Curves own;
    for (std::size_t row = first; row < table.contents.size(); ++row) {
      own.log_heads.push_back(std::log(table.suctions[row]));
      const double tilt = row + 1 < table.contents.size() ? least_fall * static_cast<double>(row - first) : 0;
      own.saturations.push_back((1 - tilt) * (table.contents[row] - table.contents.back()) /
                                (table.contents.front() - table.contents.back()));
      if (!table.conductivities.empty())
        own.log_conductivities.push_back(std::log(table.conductivities[row]));
    }
    own.mualem.resize(own.log_heads.size());
    for (std::size_t row = own.mualem.size() - 1; row-- > 0;)
      own.mualem[row] = own.mualem[row + 1] + mualem_within(own, row, own.log_heads[row]);
    return own;
  }

  /// From the row after this one.
  static double mualem_within(const Curves &own, std::size_t row, double log_head)
  {
    return (own.saturations[row] - own.saturations[row + 1]) / (own.log_heads[row + 1] - own.log_heads[row]) *
           (std::exp(-log_head) - std::exp(-own.log_heads[row + 1]));
  }

  static double at(const Curves &own, const std::vector<double> &values, double head)
  {
    return interpolate_linearly(own.log_heads, values,
                                std::clamp(std::log(head), own.log_heads.front(), own.log_heads.back()));
  }

  std::vector<Curves> layers_;
  std::vector<double> connectivity_;
};
} // namespace

std::shared_ptr<const RetentionLaw> law_by_suction(std::vector<MaterialTable> layers,
                                                   std::vector<double> connectivities)
{
  return std::make_shared<BySuction>(std::move(layers), std::move(connectivities));
}
} // namespace imbibe
