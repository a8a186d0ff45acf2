#include <imbibe/model/hysteresis.h>

namespace imbibe
{
namespace
{
class WettingLaw : public RetentionLaw
{
public:
  WettingLaw(std::shared_ptr<const RetentionLaw> drying, std::vector<double> ratios)
      : drying_(std::move(drying)), ratios_(std::move(ratios))
  {}

  double saturation(std::size_t layer, double head) const override
  {
    return drying_->saturation(layer, ratios_[layer] * head);
  }
  double permeability(std::size_t layer, double head) const override
  {
    return drying_->permeability(layer, ratios_[layer] * head);
  }
  double entry_head(std::size_t layer) const override { return drying_->entry_head(layer) / ratios_[layer]; }
  double typical_head(std::size_t layer) const override
  {
    return drying_->typical_head(layer) / ratios_[layer];
  }
  std::optional<double> conductivity(std::size_t layer) const override
  {
    return drying_->conductivity(layer);
  }

private:
  std::shared_ptr<const RetentionLaw> drying_;
  std::vector<double> ratios_;
};
} // namespace

std::shared_ptr<const RetentionLaw> Hysteresis::wetting_law(std::shared_ptr<const RetentionLaw> given) const
{
  return is_given_for_drying && exists() ? std::make_shared<WettingLaw>(std::move(given), ratios) : given;
}

Parameters hysteresis_parameters()
{
  const Range ratios = from_to(1, 100);
  return {{"Retention/Hysteresis", "1", Pattern::number(ratios),
           "The suction at which the pores empty, over that at which they fill. About 2 is usual."},
          {"Layers/Hysteresis", "", Pattern::numbers(ratios, quantity::ratio),
           by_layer("Retention/Hysteresis"), "Medium/Type = layered"},
          {"Retention/Given curve", "wetting", Pattern::choice({"wetting", "drying"}),
           "Whether the retention curve that the case gives, or its sharp front's suction, is that of "
           "wetting or of drying. The textures and most published curves were measured in drying, but "
           "Texture does not set this."}};
}

Hysteresis read_hysteresis(Settings &settings)
{
  return {read_by_layer(settings, settings.number("Retention/Hysteresis"), "Layers/Hysteresis"),
          settings.choice("Retention/Given curve") == "drying"};
}
} // namespace imbibe
