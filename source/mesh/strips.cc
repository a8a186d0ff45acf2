#include <imbibe/errors.h>
#include <imbibe/mesh/passes.h>

#include <algorithm>
#include <limits>
#include <utility>

namespace imbibe
{
namespace
{
/// Consecutively numbered vertices along a spine.
struct Chain
{
  int first;
  int last;

  int intervals() const { return last - first; }
};

class StripFiller
{
public:
  explicit StripFiller(const Front &front) : front_(front) {}

  Chain add_spine(const Spine &spine)
  {
    const int first = static_cast<int>(vertices_.size());
    for (const Point &node : spine.nodes)
      vertices_.push_back({node});
    vertices_.back().site = spine.head_site;
    return {first, static_cast<int>(vertices_.size()) - 1};
  }

  /// Fails if the strip is not a simple polygon.
  bool fill(Chain outer, Chain inner)
  {
    const std::vector<int> between =
        add_front_vertices(vertices_[outer.last].site, vertices_[inner.last].site);
    const std::size_t n_cells = cells_.size();
    auto [outer_part, inner_part] =
        between.empty() ? std::pair(outer, inner) : parts_clear_of_front(outer, inner, between);
    add_blocks_and_wedges(outer_part, inner_part);
    if (std::any_of(cells_.begin() + static_cast<std::ptrdiff_t>(n_cells), cells_.end(),
                    [&](const Skeleton::Cell &cell) { return is_inverted(cell); })) {
      // Spines of very different lengths shear the blocks over; the whole strip is a cap then.
      cells_.resize(n_cells);
      outer_part.last = outer.first;
      inner_part.last = inner.first;
    }
    return fill_cap({outer_part.last, outer.last}, {inner_part.last, inner.last}, between);
  }

  Skeleton finish() { return {front_, std::move(vertices_), std::move(cells_)}; }

private:
  Point at(int vertex) const { return vertices_[vertex].position; }
  double progress(int vertex) const { return angle_along_spine(at(vertex), front_.radius()); }

  void add_cell(int a, int b, int c) { cells_.push_back({{a, b, c}}); }

  bool is_inverted(const Skeleton::Cell &cell) const
  {
    const auto [a, b, c] = cell.vertices;
    return cross(at(b) - at(a), at(c) - at(a)) <= 0;
  }

  /// Where two heads are more than a marker apart, the front needs vertices between them.
  std::vector<int> add_front_vertices(double from_site, double to_site)
  {
    const double start = front_.marker_count_at(from_site);
    const double span = front_.marker_count_at(to_site) - start;
    const int intervals = static_cast<int>(std::ceil(span - 0.4));
    std::vector<int> added;
    for (int k = 1; k < intervals; ++k) {
      const double site = front_.site_at(start + span * k / intervals);
      added.push_back(static_cast<int>(vertices_.size()));
      vertices_.push_back({front_.position(site), site});
    }
    return added;
  }

  /// A block takes an interval from each spine, a wedge from the longer one only. Wedges are spread evenly.
  void add_blocks_and_wedges(Chain outer, Chain inner)
  {
    const int surplus = inner.intervals() - outer.intervals();
    const int rows = std::max(inner.intervals(), outer.intervals());
    int a = outer.first;
    int b = inner.first;
    for (int row = 0, counter = rows / 2; row < rows; ++row) {
      counter += std::abs(surplus);
      const bool wedge = counter >= rows;
      counter %= rows;
      if (wedge && surplus > 0) {
        add_cell(a, b, b + 1);
        ++b;
      } else if (wedge) {
        add_cell(a, b, a + 1);
        ++a;
      } else
        add_block(a++, b++);
    }
  }

  /// Cut along the shorter diagonal; the margin keeps rounding from deciding in a symmetric block.
  void add_block(int a, int b)
  {
    if (distance(at(a), at(b + 1)) < 1.01 * distance(at(a + 1), at(b))) {
      add_cell(a, b, b + 1);
      add_cell(a, b + 1, a + 1);
    } else {
      add_cell(a, b, a + 1);
      add_cell(a + 1, b, b + 1);
    }
  }

  std::pair<Chain, Chain> parts_clear_of_front(Chain outer, Chain inner,
                                               const std::vector<int> &between) const
  {
    double reach = std::min(progress(outer.last), progress(inner.last));
    for (const int vertex : between)
      reach = std::min(reach, progress(vertex));
    const auto shortened = [&](Chain chain) {
      while (chain.last > chain.first && progress(chain.last) >= reach)
        --chain.last;
      return Chain{chain.first, std::max(chain.first, chain.last - 1)};
    };
    return {shortened(outer), shortened(inner)};
  }

  /// The polygon between the last block and the front.
  bool fill_cap(Chain outer, Chain inner, const std::vector<int> &between)
  {
    std::vector<int> cap;
    for (int vertex = inner.first; vertex <= inner.last; ++vertex)
      cap.push_back(vertex);
    cap.insert(cap.end(), between.rbegin(), between.rend());
    for (int vertex = outer.last; vertex >= outer.first; --vertex)
      cap.push_back(vertex);
    return clip_ears(std::move(cap));
  }

  bool is_ear(int a, int b, int c, const std::vector<int> &polygon) const
  {
    // A vertex all but on a side counts as inside, so that rounding cannot leave a flat cell.
    const auto left_of = [&](int from, int to, int vertex) {
      const Point side = at(to) - at(from);
      return cross(side, at(vertex) - at(from)) >= -1e-9 * dot(side, side);
    };
    return !left_of(a, c, b) && std::none_of(polygon.begin(), polygon.end(), [&](int v) {
      return v != a && v != b && v != c && left_of(a, b, v) && left_of(b, c, v) && left_of(c, a, v);
    });
  }

  /// Triangulates an anticlockwise polygon, sharpest ears first.
  bool clip_ears(std::vector<int> polygon)
  {
    while (polygon.size() > 2) {
      const std::size_t n = polygon.size();
      const auto corner = [&](std::size_t i) {
        return std::array{polygon[(i + n - 1) % n], polygon[i], polygon[(i + 1) % n]};
      };
      std::size_t best = n;
      double sharpest = std::numeric_limits<double>::max();
      for (std::size_t i = 0; i < n; ++i) {
        const auto [a, b, c] = corner(i);
        const double straightness = dot(unit(at(b) - at(a)), unit(at(c) - at(b)));
        if (straightness < sharpest - 1e-6 && is_ear(a, b, c, polygon)) {
          sharpest = straightness;
          best = i;
        }
      }
      if (best == n)
        return false;
      const auto [a, b, c] = corner(best);
      add_cell(a, b, c);
      polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(best));
    }
    return true;
  }

  const Front &front_;
  std::vector<Skeleton::Vertex> vertices_;
  std::vector<Skeleton::Cell> cells_;
};
} // namespace

Skeleton fill_strips(const Front &front, std::vector<Spine> spines)
{
  // A spine that grazes an overhanging front can cut the front's chords. The mesh then does without it. It
  // may be on either side of the strip that fails, so both are tried in turn.
  for (int dropped = 0; dropped < 8; ++dropped) {
    StripFiller filler(front);
    Chain outer = filler.add_spine(spines.front());
    auto spine = spines.begin() + 1;
    for (; spine != spines.end(); ++spine)
      if (const Chain inner = filler.add_spine(*spine); !filler.fill(std::exchange(outer, inner), inner))
        break;
    if (spine == spines.end())
      return filler.finish();
    const auto suspect =
        spine - 1 == spines.begin() || (dropped % 2 == 1 && spine + 1 != spines.end()) ? spine : spine - 1;
    if (suspect + 1 == spines.end())
      break;
    spines.erase(suspect);
  }
  throw StageFailure("the front is too contorted for the spines");
}
} // namespace imbibe
