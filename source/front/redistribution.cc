#include <imbibe/front/redistribution.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
double largest_at(const Front &front, Point point, const MarkerSpacing &spacing)
{
  const double above_tip = std::max(0., point.z + front.depth() - front.radius());
  return std::min({spacing.largest, spacing.largest_at_tip + spacing.slope / 2 * above_tip,
                   std::max(spacing.smallest, spacing.slope * distance(point, spacing.edge))});
}

/// The markers' sites, with more between those that lie much further apart than wanted.
std::vector<double> sample_sites(const Front &front, const MarkerSpacing &spacing)
{
  std::vector<double> samples{0};
  for (std::size_t i = 1; i < front.sites().size(); ++i) {
    const double end = front.sites()[i];
    while (samples.back() < end) {
      const double step = std::min(largest_at(front, front.position(samples.back()), spacing),
                                   spacing.smallest + spacing.slope * samples.back());
      samples.push_back(end - samples.back() > 2 * step && step > 1e-15 * end ? samples.back() + step : end);
    }
  }
  return samples;
}

std::vector<double> wanted_spacing(const Front &front, const std::vector<double> &s,
                                   const MarkerSpacing &spacing)
{
  std::vector<double> h{spacing.smallest};
  for (std::size_t i = 1; i < s.size(); ++i) {
    const double finest = std::clamp(s[i] / 5, spacing.smallest, spacing.smallest_at_bend);
    const double for_bend = std::max(finest, spacing.turn / std::abs(front.curvature(s[i])));
    h.push_back(std::min({largest_at(front, front.position(s[i]), spacing), for_bend,
                          h.back() + spacing.slope * (s[i] - s[i - 1])}));
  }
  for (std::size_t i = s.size() - 1; i-- > 0;)
    h[i] = std::min(h[i], h[i + 1] + spacing.slope * (s[i + 1] - s[i]));
  return h;
}

/// A changed count shifts every marker, so the present one is kept while it is nearly right.
std::size_t interval_count(double needed, std::size_t present)
{
  const double spare = static_cast<double>(present) - needed;
  const auto count = spare > -0.3 && spare < 1.3 ? present : static_cast<std::size_t>(std::ceil(needed));
  return std::max(count, SplineBasis::fewest_sites - 1);
}

/// (exp(x) - 1) / x, which relates a length to the intervals in it when their size varies linearly.
double relative_growth(double x)
{
  return x == 0 ? 1 : std::expm1(x) / x;
}
} // namespace

Front redistributed(const Front &front, const MarkerSpacing &spacing)
{
  const std::vector<double> s = sample_sites(front, spacing);
  const std::vector<double> h = wanted_spacing(front, s, spacing);

  std::vector<double> count{0}; // the integral of ds / h
  for (std::size_t i = 0; i + 1 < s.size(); ++i)
    count.push_back(count.back() + (s[i + 1] - s[i]) / (h[i] * relative_growth(std::log(h[i + 1] / h[i]))));

  const std::size_t intervals = interval_count(count.back(), front.markers().size() - 1);
  std::vector<Point> markers{front.markers().front()};
  for (std::size_t k = 1; k < intervals; ++k) {
    const double target = count.back() * static_cast<double>(k) / static_cast<double>(intervals);
    const std::size_t i = interval_of(count, target);
    const double rest = target - count[i];
    const double slope = (h[i + 1] - h[i]) / (s[i + 1] - s[i]);
    markers.push_back(front.position(s[i] + rest * h[i] * relative_growth(slope * rest)));
  }
  markers.push_back(front.markers().back());
  return Front(std::move(markers));
}
} // namespace imbibe
