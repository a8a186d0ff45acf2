#include <imbibe/errors.h>
#include <imbibe/model/retention_law.h>
#include <imbibe/model/sample.h>
#include <imbibe/model/soil.h>
#include <imbibe/numerics.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
/// A soil at its residual content is taken at this saturation, or at this many typical heads if that comes
/// first.
constexpr double driest_saturation = 1e-7;
constexpr double driest_head = 1e30;

/// The laws are followed down to this share of the typical head.
constexpr double least_head = 1e-9;

/// From one knot to the next: the most that S, w and kappa rise together, and that w grows or the suction
/// shrinks.
constexpr double knot_rise = 0.01;
constexpr double knot_ratio = 1.1;
constexpr double least_rise = 1e-8;

double head_holding(const RetentionLaw &law, std::size_t layer, double saturation)
{
  const auto head = [&](double logarithm) {
    return law.entry_head(layer) + law.typical_head(layer) * std::exp(logarithm);
  };
  const auto surplus = [&](double logarithm) { return law.saturation(layer, head(logarithm)) - saturation; };
  const double wettest = std::log(least_head);
  const double driest = std::log(driest_head);
  return head(surplus(driest) >= 0    ? driest
              : surplus(wettest) <= 0 ? wettest
                                      : find_root(surplus, wettest, driest));
}

/// A law against the logarithm of the head beyond the entry. Its knots have the law's own saturation and
/// permeability, and heads for the pressure and the potential.
struct LawInLogarithm
{
  double head(double at) const { return law.entry_head(layer) + std::exp(at); }

  /// By Simpson's rule.
  Retention::Knot after(const Retention::Knot &last, double from, double to) const
  {
    const double middle = (from + to) / 2;
    const double permeability = law.permeability(layer, head(to));
    const double rise =
        (from - to) / 6 *
        (std::exp(from) * last.wetness.relative_permeability +
         4 * std::exp(middle) * law.permeability(layer, head(middle)) + std::exp(to) * permeability);
    return {-head(to), {law.saturation(layer, head(to)), last.wetness.potential + rise, permeability}};
  }

  const RetentionLaw &law;
  std::size_t layer;
};

/// Roughly, and with what the entry head adds.
double capillary_length_of(const LawInLogarithm &law, double driest, double wettest)
{
  constexpr double stride = 0.5;
  double length = law.law.entry_head(law.layer);
  for (int i = 0; driest - i * stride > wettest; ++i)
    length += stride * std::exp(driest - i * stride) *
              law.law.permeability(law.layer, law.head(driest - i * stride));
  return length;
}

/// Each stride is as long as the knots' limits allow.
std::vector<Retention::Knot> sampled(const RetentionLaw &own, std::size_t layer, double initial_head,
                                     double spacing)
{
  constexpr double first_stride = 2e-3;
  constexpr double least_stride = 1e-7;
  constexpr double leeway = 1.2;
  constexpr std::size_t most_samples = 100000;
  const LawInLogarithm law{own, layer};
  const double entry = own.entry_head(layer);
  const double wettest = std::log(least_head * own.typical_head(layer));
  double at = std::log(initial_head - entry);
  const double length = capillary_length_of(law, at, wettest);
  const Wetness first{own.saturation(layer, initial_head), 0, own.permeability(layer, initial_head)};
  const auto state_of = [&](const Wetness &wetness) {
    return wetness.saturation / (1 - first.saturation) + wetness.potential / length +
           wetness.relative_permeability / (1 - first.relative_permeability);
  };
  std::vector<Retention::Knot> samples{{-initial_head, first}};
  for (double stride = first_stride; at > wettest;) {
    if (samples.size() > most_samples)
      throw InputError("the retention curve is too steep or too flat to follow; check the parameters of "
                       "subsection Retention");
    const Retention::Knot next = law.after(samples.back(), at, at - stride);
    const Wetness &last = samples.back().wetness;
    const double rise = state_of(next.wetness) - state_of(last);
    const double growth =
        last.potential > 0 && rise > least_rise ? std::log(next.wetness.potential / last.potential) : 0;
    const double excess =
        std::max(rise / knot_rise, std::max(stride, growth) / std::log(knot_ratio)) / spacing;
    if (excess < leeway || stride < least_stride) {
      samples.push_back(next);
      at -= stride;
    }
    stride /= std::max(excess, 0.5);
  }
  samples.push_back({-entry, {1, samples.back().wetness.potential + std::exp(at), 1}});
  return samples;
}

/// S and kappa are made to run from 0 to 1, so the liquid that is there at the first sample does not drain.
Retention curve_from(const std::vector<Retention::Knot> &samples, double unit_head)
{
  const Wetness &first = samples.front().wetness;
  const auto scaled = [&](const Retention::Knot &sample) {
    const auto [saturation, potential, permeability] = sample.wetness;
    return Retention::Knot{
        sample.pressure / unit_head,
        {(saturation - first.saturation) / (1 - first.saturation), potential / unit_head,
         (permeability - first.relative_permeability) / (1 - first.relative_permeability)}};
  };
  const auto sum = [](const Wetness &wetness) {
    return wetness.saturation + wetness.potential + wetness.relative_permeability;
  };
  const Retention::Knot full = scaled(samples.back());
  std::vector<Retention::Knot> knots{scaled(samples.front())};
  for (const Retention::Knot &sample : samples) {
    const Retention::Knot knot = scaled(sample);
    if (sum(knot.wetness) - sum(knots.back().wetness) > least_rise &&
        sum(full.wetness) - sum(knot.wetness) > knot_rise / 10)
      knots.push_back(knot);
  }
  knots.push_back(full);
  return Retention(knots);
}

std::vector<double> read_porosities(Settings &settings, const Scales &scales)
{
  return read_by_layer(settings, scales.si ? settings.number("Medium/Porosity") : 1, "Layers/Porosities",
                       "Medium");
}

void check_below_porosity(Settings &settings, const std::vector<double> &contents,
                          const std::vector<double> &porosities, const std::string &path,
                          const std::string &list_path)
{
  for (std::size_t layer = 0; layer < contents.size(); ++layer)
    if (contents[layer] >= porosities[layer])
      settings.reject(layer > 0 && settings.is_set(list_path) ? list_path : path,
                      "must be below the saturated content, which is the porosity of " +
                          to_text(porosities[layer]));
}

SoilDescription sharp_soil(Settings &settings, const Scales &scales)
{
  if (!scales.si)
    return {std::vector<double>(read_porosities(settings, scales).size(), 1)};
  const std::vector<double> porosities = read_porosities(settings, scales);
  std::vector<double> shares = read_by_layer(
      settings, settings.optional_number("Retention/Initial content").value_or(0), "Layers/Initial contents");
  check_below_porosity(settings, shares, porosities, "Retention/Initial content", "Layers/Initial contents");
  for (std::size_t layer = 0; layer < shares.size(); ++layer)
    shares[layer] = 1 - shares[layer] / porosities[layer];
  return {shares};
}

/// At which every layer is at its residual content.
double driest_head_of(const RetentionLaw &law, std::size_t n_layers)
{
  double driest = 0;
  for (std::size_t layer = 0; layer < n_layers; ++layer)
    driest = std::max(driest, head_holding(law, layer, driest_saturation));
  return driest;
}

/// It is the same in every layer.
double read_initial_head(Settings &settings, const RetentionLaw &law, const std::vector<double> &residuals,
                         double porosity)
{
  const double driest = driest_head_of(law, residuals.size());
  const std::string path = settings.given_as("Retention/Initial content");
  if (path == "Retention/Profile depths")
    return driest;
  const std::optional<double> given = settings.optional_number(path);
  if (path == "Retention/Water table") {
    if (!settings.allows_units() || settings.number("Gravity") <= 0)
      settings.reject(path, "needs Units = SI, and Gravity that draws the liquid down");
    return *given * settings.number("Gravity") / 9.81;
  }
  if (!given || path == "Retention/Initial suction head")
    return given.value_or(driest);
  if (*given == porosity && has_bounded_sample(settings))
    return 0;
  if (*given < residuals.front() || *given >= porosity)
    settings.reject(path, "must lie from Retention/Residual content, which is " + to_text(residuals.front()) +
                              ", to below the saturated content, which is the porosity of " +
                              to_text(porosity));
  const double saturation = (*given - residuals.front()) / (porosity - residuals.front());
  return saturation < driest_saturation ? driest : head_holding(law, 0, saturation);
}

/// The scales go by the pores that are empty, so a sample that is saturated anywhere counts from its residual
/// content.
void read_initial_state(Settings &settings, const std::vector<double> &residuals,
                        const std::vector<double> &porosities, SoilDescription &soil)
{
  const RetentionLaw &law = *soil.law;
  const std::string path = settings.given_as("Retention/Initial content");
  if (!law.has_suction() && (path == "Retention/Initial suction head" || path == "Retention/Water table" ||
                             settings.is_set("Retention/Profile suctions")))
    settings.reject(path, "needs a retention curve with suctions. Give the water content instead");
  soil.initial_head = read_initial_head(settings, law, residuals, porosities.front());
  soil.water_table = settings.optional_number("Retention/Water table").value_or(Range::unbounded);

  std::vector<ContentRange> ranges;
  for (std::size_t layer = 0; layer < porosities.size(); ++layer) {
    ranges.push_back({residuals[layer], porosities[layer]});
    if (law.saturation(layer, soil.initial_head) < 1 - 1e-8)
      continue;
    if (!has_bounded_sample(settings) || std::isfinite(soil.water_table))
      settings.reject(path, "leaves layer " + std::to_string(layer + 1) + " saturated from the start");
    soil.profile = profile_at_head(settings, law, soil.initial_head);
  }
  if (path == "Retention/Profile depths")
    soil.profile = read_initial_profile(settings, law, ranges);

  const double driest = driest_head_of(law, porosities.size());
  const bool must_move = std::isfinite(soil.water_table) || !soil.profile.empty();
  soil.initial_head = soil.profile.empty() ? soil.initial_head : driest;
  soil.may_move = settings.choice("Retention/Initial water") == "moving";
  if (must_move && !soil.may_move)
    settings.reject("Retention/Initial water", "cannot be combined with " + path);
  soil.may_move = soil.may_move && (must_move || soil.initial_head < driest);
}
} // namespace

Soil::Soil(SoilDescription described, double spacing)
    : SoilDescription(std::move(described)), knot_spacing(spacing)
{
  if (!has_curves())
    return;
  const std::vector<Retention::Knot> samples = sampled(*law, 0, initial_head, knot_spacing);
  capillary_length = samples.back().wetness.potential + law->entry_head(0);
  top = curve_from(samples, capillary_length);
  sorptivity = top.sorptivity(0., static_cast<int>(Retention::usual_pieces / knot_spacing));
}

Retention Soil::curve(std::size_t layer) const
{
  return layer == 0 ? top : curve_from(sampled(*law, layer, initial_head, knot_spacing), capillary_length);
}

Retention Soil::whole_curve(std::size_t layer) const
{
  constexpr double drier = 1e3;
  const double head = std::max(driest_head, drier * std::max(initial_head, law->typical_head(layer)));
  return curve_from(sampled(*law, layer, head, knot_spacing), capillary_length);
}

Parameters soil_parameters()
{
  const std::string with_curve = "Retention/Type is not sharp";
  return joined(
      {retention_law_parameters(),
       initial_profile_parameters(),
       hysteresis_parameters(),
       {{"Retention/Residual content", "0", Pattern::number(from_to(0, 1)),
         "The share of the volume that stays wet under any suction. Medium/Porosity is the saturated "
         "content; in a dimensionless run that is 1.",
         with_curve},
        {"Layers/Residual contents", "", Pattern::numbers(from_to(0, 1), quantity::ratio),
         by_layer("Retention/Residual content"), "Medium/Type = layered, and " + with_curve},
        {"Retention/Initial content", "", Pattern::number(from_to(0, 1)),
         "The share of the volume that is wet at the start; by default the residual one. A sharp front fills "
         "the rest of the porosity. With a retention curve, lower layers start at the top one's suction.",
         "Units = SI, or " + with_curve},
        {"Layers/Initial contents", "", Pattern::numbers(from_to(0, 1), quantity::ratio),
         by_layer("Retention/Initial content"),
         "Units = SI, Medium/Type = layered, and Retention/Type = sharp"},
        {"Retention/Initial suction head", "", Pattern::number(not_negative, quantity::suction),
         "In place of Initial content.", with_curve, "Retention/Initial content"},
        {"Retention/Water table", "", Pattern::number(positive, quantity::length),
         "Its depth, in place of Initial content. The soil starts at rest above it, and the head there stays "
         "0.",
         "Units = SI, and " + with_curve, "Retention/Initial content"},
        {"Retention/Initial water", "moving", Pattern::choice({"moving", "at rest"}),
         "'moving': the water that is there at time 0 drains and evaporates. 'at rest': it is held still, as "
         "in version 1.1, which understates the uptake: by 3 to 5 % at an initial suction of 50 cm.",
         with_curve}}});
}

SoilDescription read_soil(Settings &settings, const Scales &scales)
{
  const std::shared_ptr<const RetentionLaw> given = read_retention_law(settings, scales);
  const Hysteresis hysteresis = read_hysteresis(settings);
  if (!given) {
    if (hysteresis.is_given_for_drying && !scales.si)
      settings.reject("Retention/Given curve",
                      "needs Units = SI for a sharp front, whose wetting suction is otherwise the unit");
    SoilDescription soil = sharp_soil(settings, scales);
    soil.hysteresis = hysteresis;
    return soil;
  }
  if (hysteresis.exists() && !given->has_suction())
    settings.reject("Retention/Hysteresis", "needs a retention curve with suctions");
  const std::shared_ptr<const RetentionLaw> law = hysteresis.wetting_law(given);
  const std::vector<double> porosities = read_porosities(settings, scales);
  const std::vector<double> residuals =
      read_by_layer(settings, settings.number("Retention/Residual content"), "Layers/Residual contents");
  check_below_porosity(settings, residuals, porosities, "Retention/Residual content",
                       "Layers/Residual contents");
  SoilDescription soil{{}};
  soil.law = law;
  soil.hysteresis = hysteresis;
  read_initial_state(settings, residuals, porosities, soil);
  for (std::size_t layer = 0; layer < porosities.size(); ++layer)
    soil.empty_shares.push_back((1 - law->saturation(layer, soil.initial_head)) *
                                (1 - residuals[layer] / porosities[layer]));
  return soil;
}
} // namespace imbibe
