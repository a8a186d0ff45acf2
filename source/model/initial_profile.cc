#include <imbibe/errors.h>
#include <imbibe/model/initial_profile.h>

#include <imbibe/text/text.h>

#include <algorithm>
#include <set>

namespace imbibe
{
namespace
{
constexpr const char *profile_depths = "Retention/Profile depths";
constexpr const char *profile_contents = "Retention/Profile contents";
constexpr const char *profile_suctions = "Retention/Profile suctions";

std::vector<double> read_interfaces(Settings &settings)
{
  return settings.choice("Medium/Type") == "layered" ? settings.numbers("Layers/Depths")
                                                     : std::vector<double>();
}

std::size_t layer_among(const std::vector<double> &interfaces, double depth)
{
  return std::lower_bound(interfaces.begin(), interfaces.end(), depth) - interfaces.begin();
}

/// The saturation is a function of the layer and the given value, and jumps at each interface.
template <typename Saturation>
DepthProfile saturations_of(const DepthProfile &given, const std::vector<double> &interfaces,
                            const Saturation &saturation)
{
  constexpr int pieces = 32; // between two depths
  constexpr double just_inside = 1e-12;
  std::set<double> depths(given.depths().begin(), given.depths().end());
  depths.insert(interfaces.begin(), interfaces.end());
  depths.insert(0);
  depths.insert(2 * *depths.rbegin() + 1);

  DepthProfile profile;
  for (auto top = depths.begin(), bottom = std::next(top); bottom != depths.end(); ++top, ++bottom)
    for (int i = 0; i <= pieces; ++i) {
      const double depth = i == pieces ? *bottom : *top + (*bottom - *top) * i / pieces;
      profile.add(depth, saturation(layer_among(interfaces, *bottom),
                                    given.at(i == 0 ? depth + just_inside * *bottom : depth)));
    }
  return profile;
}
} // namespace

void DepthProfile::add(double depth, double value)
{
  integrals_.push_back(empty() ? depth * value
                               : integrals_.back() + (depth - depths_.back()) * (value + values_.back()) / 2);
  depths_.push_back(depth);
  values_.push_back(value);
}

double DepthProfile::at(double depth) const
{
  const std::size_t below = std::lower_bound(depths_.begin(), depths_.end(), depth) - depths_.begin();
  if (below == 0 || below == depths_.size())
    return below == 0 ? values_.front() : values_.back();
  return values_[below] + (values_[below - 1] - values_[below]) * (depths_[below] - depth) /
                              (depths_[below] - depths_[below - 1]);
}

double DepthProfile::integral_to(double depth) const
{
  const std::size_t below = std::lower_bound(depths_.begin(), depths_.end(), depth) - depths_.begin();
  if (below == 0)
    return depth * values_.front();
  return integrals_[below - 1] + (depth - depths_[below - 1]) * (values_[below - 1] + at(depth)) / 2;
}

double DepthProfile::mean(double top, double bottom) const
{
  // The difference of the integrals would blur a value that is the same throughout.
  const auto first = std::upper_bound(depths_.begin(), depths_.end(), top);
  if (first == depths_.end() || *first >= bottom)
    return at((top + bottom) / 2);
  return (integral_to(bottom) - integral_to(top)) / (bottom - top);
}

DepthProfile DepthProfile::in_units_of(double depth) const
{
  DepthProfile scaled;
  for (std::size_t i = 0; i < depths_.size(); ++i)
    scaled.add(depths_[i] / depth, values_[i]);
  return scaled;
}

Parameters initial_profile_parameters()
{
  const std::string with_curve = "Retention/Type is not sharp";
  const std::string with_depths = "Retention/Profile depths is set";
  return {{"Retention/Initial profile", "", Pattern::path(),
           "A table of depth, and of water_content or suction, in place of Initial content. It is linear "
           "between its rows, and constant beyond them. Relative to the case file that names it.",
           with_curve},
          {profile_depths, "", Pattern::numbers(not_negative, quantity::length),
           "The initial profile's depths as a list, in place of its file. One that comes twice is a jump.",
           with_curve, "Retention/Initial content"},
          {profile_contents, "", Pattern::numbers(from_to(0, 1), quantity::ratio),
           "The water content at each of Profile depths.", with_depths},
          {profile_suctions, "", Pattern::numbers(not_negative, quantity::suction),
           "The suction at each of Profile depths.", with_depths, profile_contents}};
}

DepthProfile read_initial_profile(Settings &settings, const RetentionLaw &law,
                                  const std::vector<ContentRange> &layers)
{
  const std::string path = settings.given_as(profile_contents);
  const std::vector<double> depths = settings.numbers(profile_depths);
  const std::vector<double> values = settings.numbers(path);
  if (values.size() != depths.size())
    settings.reject(path, "must have one value for each in " + std::string(profile_depths));
  if (!std::is_sorted(depths.begin(), depths.end()))
    settings.reject(profile_depths, "must rise");
  DepthProfile given;
  for (std::size_t row = 0; row < depths.size(); ++row)
    given.add(depths[row], values[row]);

  const std::vector<double> interfaces = read_interfaces(settings);
  if (path == profile_suctions)
    return saturations_of(given, interfaces,
                          [&](std::size_t layer, double head) { return law.saturation(layer, head); });
  return saturations_of(given, interfaces, [&](std::size_t layer, double content) {
    const auto [residual, saturated] = layers[layer];
    const double saturation = (content - residual) / (saturated - residual);
    if (std::abs(saturation - 0.5) > 0.5 + 1e-9)
      throw InputError("Retention/Initial profile gives layer " + std::to_string(layer + 1) +
                       " the content " + to_text(content, 3) + ", but it holds from " + to_text(residual) +
                       " to " + to_text(saturated));
    return std::clamp(saturation, 0., 1.);
  });
}

DepthProfile profile_at_head(Settings &settings, const RetentionLaw &law, double head)
{
  DepthProfile given;
  given.add(0, head);
  return saturations_of(given, read_interfaces(settings),
                        [&](std::size_t layer, double) { return law.saturation(layer, head); });
}
} // namespace imbibe
