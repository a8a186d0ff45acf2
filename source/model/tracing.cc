#include <imbibe/chequers.h>
#include <imbibe/model/polygon.h>

#include <algorithm>

namespace imbibe
{
namespace
{
using chequers::Exit;
using chequers::Square;

/// A test on a lattice of samples in a box. It fails outside that.
class Samples
{
public:
  Samples(const std::function<bool(Point)> &is_inside, const Bounds &box, int lines)
      : is_inside_(is_inside), box_(box), lines_(lines)
  {
    for (int i = 0; i < lines; ++i)
      for (int j = 0; j < lines; ++j)
        values_.push_back(holds_at(place({i, j})));
  }

  bool operator[](Square at) const
  {
    return std::min(at[0], at[1]) >= 0 && std::max(at[0], at[1]) < lines_ && values_[at[0] * lines_ + at[1]];
  }

  /// Between a sample inside and one outside.
  Point edge(Square inside, Square outside) const
  {
    constexpr int halvings = 40;
    Point in = place(inside);
    Point out = place(outside);
    for (int i = 0; i < halvings; ++i) {
      const Point middle = midpoint(in, out);
      (holds_at(middle) ? in : out) = middle;
    }
    return in;
  }

  Point spacing() const { return {(box_.x_max - box_.x_min) / lines_, (box_.y_max - box_.y_min) / lines_}; }

private:
  bool holds_at(Point point) const { return box_.gap_to(point.r, point.z) <= 0 && is_inside_(point); }
  Point place(Square at) const
  {
    return {box_.x_min + (at[0] + 0.5) * spacing().r, box_.y_min + (at[1] + 0.5) * spacing().z};
  }

  const std::function<bool(Point)> &is_inside_;
  Bounds box_;
  int lines_;
  std::vector<bool> values_;
};

/// Sampling cuts off each corner with a side that is shorter than the spacing. Where the two sides beside it
/// are long, they are drawn on until they meet.
Ring with_sharp_corners(const Ring &ring, double spacing)
{
  constexpr double long_side = 4; // in spacings
  const auto corner = [&](std::size_t i) { return ring[i % ring.size()]; };
  Ring sharp;
  std::vector<bool> is_dropped(ring.size());
  for (std::size_t i = ring.size(); i < 2 * ring.size(); ++i) {
    const Point before = corner(i) - corner(i - 1);
    const Point own = corner(i + 1) - corner(i);
    const Point after = corner(i + 2) - corner(i + 1);
    const Point meeting = corner(i) + cross(own, after) / cross(before, after) * before;
    const bool is_cut_off = norm(own) < 2 * spacing &&
                            std::min(norm(before), norm(after)) > long_side * spacing &&
                            distance(meeting, corner(i)) < 2 * spacing;
    sharp.push_back(is_cut_off ? meeting : corner(i));
    is_dropped[(i + 1) % ring.size()] = is_cut_off;
  }
  Ring kept;
  for (std::size_t i = 0; i < sharp.size(); ++i)
    if (!is_dropped[i])
      kept.push_back(sharp[i]);
  return kept;
}
} // namespace

std::vector<Ring> traced(const std::function<bool(Point)> &is_inside, const Bounds &box, int lines)
{
  constexpr double straight = 1e-3; // of the spacing
  const Samples samples(is_inside, box, lines);
  std::vector<Square> inside;
  for (int i = 0; i < lines; ++i)
    for (int j = 0; j < lines; ++j)
      if (samples[{i, j}])
        inside.push_back({i, j});
  std::vector<Ring> rings;
  for (const std::vector<Exit> &round : chequers::rounds_of(inside, [&](Square at) { return samples[at]; })) {
    Ring ring;
    for (const auto &[in, out] : round)
      ring.push_back(samples.edge(in, out));
    const auto [across, up] = samples.spacing();
    if (ring = simplified(ring, straight * std::min(across, up)); ring.size() > 2)
      rings.push_back(with_sharp_corners(ring, std::max(across, up)));
  }
  return rings;
}
} // namespace imbibe
