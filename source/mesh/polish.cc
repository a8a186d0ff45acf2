#include <imbibe/errors.h>
#include <imbibe/mesh/passes.h>

#include <algorithm>
#include <map>

namespace imbibe
{
namespace
{
using Side = Skeleton::Side;

/// A block's diagonal passes, and halving leaves a side near the wanted size.
constexpr double longest_side = 1.6;
constexpr double good_sine = 0.5;
constexpr int most_passes = 1000;

/// The sine of the smallest angle; negative if the triangle is inverted.
double shape_quality(Point a, Point b, Point c)
{
  const double ab = dot(b - a, b - a);
  const double bc = dot(c - b, c - b);
  const double ca = dot(a - c, a - c);
  return cross(b - a, c - a) / std::sqrt(std::max({ab * bc, bc * ca, ca * ab}));
}

/// Delaunay's rule with a margin, since the corners of a bipolar block lie exactly on a circle.
bool wants_flip(const Skeleton &skeleton, Side side, Side twin)
{
  const Point a = skeleton.position(side, 0);
  const Point b = skeleton.position(side, 1);
  const auto cotangent = [](Point u, Point v) { return dot(u, v) / cross(u, v); };
  const Point left = skeleton.position(side, 2);
  const Point right = skeleton.position(twin, 2);
  if (cross(a - left, b - left) <= 0 || cross(b - right, a - right) <= 0)
    throw StageFailure("the front is too contorted for the spines");
  return cotangent(a - left, b - left) + cotangent(b - right, a - right) < -0.05;
}

/// Returns with no cell pending, and reports every cell that it has looked at, and so may have changed.
template <typename Report>
void flip_from(Skeleton &skeleton, std::vector<int> &pending, const Report &report)
{
  // Flips end by Delaunay's argument, but curved sides and rounding are outside it.
  const std::size_t most_visits = 100 * (skeleton.cells().size() + pending.size());
  for (std::size_t visits = 0; !pending.empty(); ++visits) {
    if (visits > most_visits)
      throw StageFailure("the mesh's sides do not settle");
    const int cell = pending.back();
    pending.pop_back();
    report(cell);
    for (int k = 0; k < 3; ++k)
      if (const Side twin = skeleton.twin({cell, k});
          twin.cell != Skeleton::none && wants_flip(skeleton, {cell, k}, twin)) {
        skeleton.flip({cell, k});
        pending.insert(pending.end(), {cell, twin.cell});
        break;
      }
  }
}

void flip_all(Skeleton &skeleton)
{
  std::vector<int> pending;
  for (int cell = 0; cell < skeleton.n_cells(); ++cell) {
    pending.push_back(cell);
    flip_from(skeleton, pending, [](int) {});
  }
}

double length_of(const Skeleton &skeleton, Side side)
{
  return distance(skeleton.position(side, 0), skeleton.position(side, 1));
}

/// The first of them, if several are equal but for rounding.
Side longest_side_of(const Skeleton &skeleton, Side start)
{
  Side longest = start;
  for (int k = 0; k < 3; ++k)
    if (length_of(skeleton, {start.cell, k}) > (1 + 1e-6) * length_of(skeleton, longest))
      longest.k = k;
  return longest;
}

/// Follows ever longer sides to one that is the longest of both its cells. Splitting only those keeps the
/// angles from shrinking (Rivara's rule).
Side terminal_side(const Skeleton &skeleton, Side side)
{
  for (Side twin = skeleton.twin(side); twin.cell != Skeleton::none; twin = skeleton.twin(side)) {
    side = longest_side_of(skeleton, twin);
    if (side.k == twin.k)
      break;
  }
  return side;
}

bool split_large_cells(Skeleton &skeleton, const CellSizes &sizes, std::vector<bool> &is_small)
{
  const int n_cells = skeleton.n_cells();
  std::vector<int> pending;
  for (int large = 0; large < n_cells; ++large) {
    if (is_small[large])
      continue;
    const Side longest = longest_side_of(skeleton, {large, 0});
    const Point middle = midpoint(skeleton.position(longest, 0), skeleton.position(longest, 1));
    is_small[large] = length_of(skeleton, longest) <= longest_side * sizes.at(middle);
    if (is_small[large])
      continue;
    const Side side = terminal_side(skeleton, longest);
    const int cell = side.cell;
    const int other = skeleton.twin(side).cell;
    skeleton.split(side, skeleton.middle(side));
    pending = {cell, skeleton.n_cells() - 1};
    if (other != Skeleton::none)
      pending.insert(pending.end(), {other, skeleton.n_cells() - 2});
    is_small.resize(skeleton.n_cells());
    flip_from(skeleton, pending, [&](int changed) { is_small[changed] = false; });
  }
  return skeleton.n_cells() > n_cells;
}

/// For each inner vertex of a badly shaped cell, the sides that leave it.
std::map<int, std::vector<Side>> stars_of_poor_cells(const Skeleton &skeleton)
{
  std::vector<bool> poor(skeleton.vertices().size());
  for (int cell = 0; cell < skeleton.n_cells(); ++cell) {
    const Side side{cell, 0};
    if (shape_quality(skeleton.position(side, 0), skeleton.position(side, 1), skeleton.position(side, 2)) <
        good_sine)
      for (const int vertex : skeleton.cells()[cell].vertices)
        poor[vertex] = !skeleton.vertices()[vertex].on_boundary();
  }
  std::map<int, std::vector<Side>> stars;
  for (int cell = 0; cell < skeleton.n_cells(); ++cell)
    for (int k = 0; k < 3; ++k)
      if (const int vertex = skeleton.vertex({cell, k}, 0); poor[vertex])
        stars[vertex].push_back({cell, k});
  return stars;
}

/// Moves such vertices towards the centre of their neighbours, where that helps the worst cell. Returns the
/// cells around them.
std::vector<int> smooth(Skeleton &skeleton)
{
  std::vector<int> touched;
  for (const auto &[vertex, sides] : stars_of_poor_cells(skeleton)) {
    const std::vector<Side> &star = sides;
    const auto worst = [&](Point centre) {
      double quality = 1;
      for (const Side side : star)
        quality =
            std::min(quality, shape_quality(centre, skeleton.position(side, 1), skeleton.position(side, 2)));
      return quality;
    };
    const Point start = skeleton.vertices()[vertex].position;
    Point shift;
    for (const Side side : star)
      shift = shift + (1. / static_cast<double>(star.size())) * (skeleton.position(side, 1) - start);
    for (const double fraction : {1., 0.5})
      if (worst(start + fraction * shift) > 1.01 * worst(skeleton.vertices()[vertex].position))
        skeleton.move(vertex, {start + fraction * shift});
    for (const Side side : star)
      touched.push_back(side.cell);
  }
  return touched;
}
} // namespace

void polish(Skeleton &skeleton, const CellSizes &sizes)
{
  flip_all(skeleton);
  std::vector<bool> is_small(skeleton.n_cells());
  for (int pass = 0; split_large_cells(skeleton, sizes, is_small); ++pass)
    if (pass == most_passes)
      throw StageFailure("the mesh does not reach its wanted sizes");
  for (int round = 0; round < 2; ++round) {
    std::vector<int> touched = smooth(skeleton);
    flip_from(skeleton, touched, [](int) {});
  }
}
} // namespace imbibe
