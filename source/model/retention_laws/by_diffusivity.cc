#include <imbibe/model/material_table.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// The diffusivity's logarithm is linear in the content; next to a 0 it is so itself. The flow depends only
/// on its integral, the potential. So the heads are made up: they are those of a permeability in proportion
/// to it.
class ByDiffusivity : public RetentionLaw
{
public:
  explicit ByDiffusivity(MaterialTable table) : table_(std::move(table))
  {
    for (std::size_t row = 0; row + 1 < table_.contents.size(); ++row)
      potentials_.push_back(potentials_.back() + potential_within(row, 1));
  }

  double saturation(std::size_t layer, double head) const override
  {
    const double potential = potentials_.back() * permeability(layer, head);
    const std::size_t row = interval_of(potentials_, potential);
    const auto surplus = [&](double share) {
      return potential_within(row, share) - (potential - potentials_[row]);
    };
    const double share = surplus(1) <= 0 ? 1 : surplus(0) >= 0 ? 0 : find_root(surplus, 0., 1.);
    const std::vector<double> &contents = table_.contents;
    return (contents[row] - contents.front() + share * (contents[row + 1] - contents[row])) /
           (contents.back() - contents.front());
  }

  double permeability(std::size_t /*layer*/, double head) const override
  {
    return std::exp(-head / unknown_suction);
  }
  double typical_head(std::size_t /*layer*/) const override { return unknown_suction; }
  std::optional<double> conductivity(std::size_t /*layer*/) const override
  {
    return potentials_.back() / unknown_suction;
  }
  bool has_suction() const override { return false; }

private:
  /// From a row on, over a share of the way to the next.
  double potential_within(std::size_t row, double share) const
  {
    const double low = table_.diffusivities[row];
    const double high = table_.diffusivities[row + 1];
    const double width = table_.contents[row + 1] - table_.contents[row];
    if (low == 0 || high == 0 || low == high)
      return width * share * (low + share * (high - low) / 2);
    const double growth = std::log(high / low);
    return width * low * std::expm1(growth * share) / growth;
  }

  MaterialTable table_;
  std::vector<double> potentials_{0};
};
} // namespace

std::shared_ptr<const RetentionLaw> law_by_diffusivity(MaterialTable table)
{
  return std::make_shared<ByDiffusivity>(std::move(table));
}
} // namespace imbibe
