#include <imbibe/errors.h>
#include <imbibe/model/medium.h>
#include <imbibe/model/retention_law.h>
#include <imbibe/model/soil.h>
#include <imbibe/parameters/expression.h>

#include <optional>

namespace imbibe
{
namespace
{
/// The suction falls to the next layer's over this share of a layer, at its bottom. A jump would make the
/// flux infinite. In the coarser layer a ramp would carry liquid along the interface, where in truth none
/// flows.
constexpr double ramp_share = 0.05;

/// Each list has the top layer first.
class Layered : public Medium
{
public:
  Layered(Settings &settings, const Scales &scales) : scales_(scales)
  {
    if (settings.given_as("Layers/Depths") == "Layers/Regions")
      read_formula(settings);
    else
      read_depths(settings);

    const std::string path = settings.given_as("Layers/Permeabilities");
    permeability_ = read_property(
        settings, path, path == "Layers/Conductivities" ? scales.conductivity() : scales.permeability);
    const double top_porosity = scales.si ? settings.number("Medium/Porosity") : 1;
    porosity_ = read_property(settings, "Layers/Porosities", top_porosity);
    if (scales.si && *std::max_element(porosity_.begin(), porosity_.end()) * top_porosity > 1)
      settings.reject("Layers/Porosities", "must not exceed 1");
    const SoilDescription soil = read_soil(settings, scales);
    for (std::size_t layer = 0;
         layer < porosity_.size() && !settings.is_set(path) && soil.law && soil.law->conductivity(0); ++layer)
      permeability_[layer] = layer == 0 ? 1 : *soil.law->conductivity(layer) / scales.conductivity();
    for (std::size_t layer = 0; layer < porosity_.size(); ++layer)
      porosity_[layer] *= soil.empty_shares[layer] / soil.empty_shares.front();

    suction_ = soil.has_curves() ? std::vector<double>(porosity_.size(), 1)
                                 : read_suctions(settings, scales, soil.hysteresis);
  }

  double permeability(Point point) const override { return permeability_[layer_at(point)]; }
  double porosity(Point point) const override { return porosity_[layer_at(point)]; }
  std::vector<double> interfaces() const override { return depths_; }
  std::vector<double> layer_suctions() const override { return suction_; }
  bool is_uniform() const override { return false; }

  std::size_t layer_at(Point point) const override
  {
    if (!regions_)
      return std::lower_bound(depths_.begin(), depths_.end(), -point.z) - depths_.begin();
    // A cell's centre may lie beside the sheet, where the formula may give anything. On it, read_sheet()
    // checks it.
    const auto [x, y] = scales_.coordinates(point);
    try {
      return static_cast<std::size_t>(
          std::min(std::round((*regions_)(x, y)), static_cast<double>(porosity_.size() - 1)));
    } catch (const StageFailure &) {
      return 0;
    }
  }

  double suction(double z, double sharpness) const override
  {
    double value = 1;
    for (std::size_t i = 0; i < depths_.size(); ++i) {
      const double width = ramp_share * (depths_[i] - (i == 0 ? 0 : depths_[i - 1])) / sharpness;
      value += (suction_[i + 1] - suction_[i]) * std::clamp((-z - depths_[i]) / width + 1, 0., 1.);
    }
    return value;
  }

private:
  void read_depths(Settings &settings)
  {
    for (const double depth : settings.numbers("Layers/Depths"))
      depths_.push_back(depth / scales_.depth());
    if (depths_.empty() ||
        std::adjacent_find(depths_.begin(), depths_.end(), std::greater_equal<>()) != depths_.end())
      settings.reject("Layers/Depths", "must list the depth of each interface, rising");
  }

  void read_formula(Settings &settings)
  {
    if (!scales_.sheet)
      settings.reject("Layers/Regions", "needs Sample/Shape = sheet");
    if (settings.is_set("Retention/Profile depths"))
      settings.reject("Layers/Regions", "cannot be combined with an initial profile");
    regions_.emplace(settings, "Layers/Regions", "x,y");
  }
  static std::vector<double> read_property(Settings &settings, const std::string &path, double top_value)
  {
    std::vector<double> relative = read_by_layer(settings, top_value, path, "Medium");
    for (double &value : relative)
      value = std::abs(value / top_value - 1) < 1e-12 ? 1 : value / top_value;
    return relative;
  }

  static std::vector<double> read_suctions(Settings &settings, const Scales &scales,
                                           const Hysteresis &hysteresis)
  {
    Scales as_given = scales;
    as_given.pressure /= hysteresis.to_wetting(0);
    std::vector<double> suctions = read_given_suctions(settings, as_given);
    for (std::size_t layer = 0; layer < suctions.size(); ++layer)
      suctions[layer] *= hysteresis.to_wetting(layer) / hysteresis.to_wetting(0);
    return suctions;
  }

  static std::vector<double> read_given_suctions(Settings &settings, const Scales &scales)
  {
    const std::string path = settings.given_as("Layers/Pore radii");
    if (path != "Layers/Pore radii")
      return read_property(settings, path, path == "Layers/Suction heads" ? scales.head() : scales.pressure);
    const bool needs_top = scales.si && settings.is_set(path);
    std::vector<double> suctions =
        read_property(settings, path, needs_top ? settings.number("Medium/Pore radius") : 1);
    for (double &value : suctions)
      value = 1 / value;
    return suctions;
  }

  Scales scales_;
  std::optional<Expression> regions_;
  std::vector<double> depths_;
  std::vector<double> permeability_;
  std::vector<double> porosity_;
  std::vector<double> suction_;
};
} // namespace

Option<Medium> layered_medium()
{
  const std::string each =
      " of the layer below each interface; over the top layer's in a dimensionless run. Left "
      "empty, it is the top layer's.";
  return {
      "layered",
      "subsection Medium describes the top layer, and subsection Layers those below it.",
      {{"Layers/Depths", "", Pattern::numbers(positive, quantity::length),
        "The depth of each interface between layers, from the top down. The last layer has no bottom. On a "
        "sheet, the distance along x from its left end."},
       {"Layers/Regions", "", Pattern::expression(not_negative, quantity::ratio),
        "On a sheet, in place of Depths: a formula in x and y that gives each place's region. That is 0 for "
        "subsection Medium's, 1 for the first of each list here, and so on.",
        "", "Layers/Depths"},
       {"Layers/Permeabilities", "", Pattern::numbers(positive, quantity::area), "The permeability" + each},
       {"Layers/Conductivities", "", Pattern::numbers(positive, quantity::speed),
        "The hydraulic conductivity of the layer below each interface, in place of its permeability.", "",
        "Layers/Permeabilities"},
       {"Layers/Porosities", "", Pattern::numbers(positive, quantity::ratio), "The porosity" + each},
       {"Layers/Pore radii", "", Pattern::numbers(positive, quantity::length),
        "The pore radius" + each + " Outside a column, finer pores beneath coarser ones need the fixed grid.",
        "Medium/Type = layered, and Retention/Type = sharp"},
       {"Layers/Capillary pressures", "", Pattern::numbers(positive, quantity::pressure),
        "The suctions at a resting front, in place of the pore radii.", "", "Layers/Pore radii"},
       {"Layers/Suction heads", "", Pattern::numbers(positive, quantity::length),
        "The suction head of the layer below each interface, in place of its pore radius.", "",
        "Layers/Pore radii"}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Layered>(settings, scales); }};
}
} // namespace imbibe
