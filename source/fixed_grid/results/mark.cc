#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/mark.h>

#include <set>

namespace imbibe
{
namespace
{
using Index = std::array<int, 2>;

Index operator+(Index a, Index b)
{
  return {a[0] + b[0], a[1] + b[1]};
}

/// A cube of the plan's side, or a larger leaf, and the wetness that one leaf gives it.
struct Voxel
{
  LeafKey key;
  double wetness;
};

/// That of most leaves at the front.
double side_for(const std::vector<WetLeaf> &leaves, MPI_Comm communicator)
{
  constexpr double at_front = 0.4; // from a wetness of a half
  constexpr int offset = 64;       // of a size's logarithm
  std::vector<double> counts(2 * offset);
  for (const auto &[leaf, wetness] : leaves)
    counts[offset + std::ilogb(leaf.size)] += std::abs(wetness - 0.5) < at_front ? 1
                                              : wetness > 0.5                    ? 0x1p-20
                                                                                 : 0;
  sum_over_ranks(counts, communicator);
  return std::ldexp(1., static_cast<int>(std::max_element(counts.begin(), counts.end()) - counts.begin()) -
                            offset);
}

std::vector<Voxel> voxels_of(const std::vector<WetLeaf> &leaves, double side)
{
  constexpr double visible = 1e-4;
  std::vector<Voxel> voxels;
  for (auto [leaf, wetness] : leaves)
    if (wetness > visible) {
      const double size = std::max(side, leaf.size);
      for (double &corner : leaf.corner)
        corner = size * std::floor(corner / size);
      voxels.push_back({key_of({leaf.corner, size}), wetness * std::pow(leaf.size / size, 3)});
    }
  return voxels;
}

/// Each square has the largest share in the column beneath it.
Plan plan_of(std::vector<Voxel> voxels, double side, const GridProblem &problem)
{
  std::sort(voxels.begin(), voxels.end(), [](const Voxel &a, const Voxel &b) { return a.key < b.key; });
  Plan plan;
  const auto cover = [&](Index at, double share) {
    for (const int i : {at[0], problem.domain.mirrored[0] ? -1 - at[0] : at[0]})
      for (const int j : {at[1], problem.domain.mirrored[1] ? -1 - at[1] : at[1]})
        plan[{i, j}] = std::max(plan[{i, j}], share);
  };
  for (auto next = voxels.begin(); next != voxels.end();) {
    const LeafKey key = next->key;
    double wetness = 0;
    for (; next != voxels.end() && next->key == key; ++next)
      wetness += next->wetness;
    const int count = 1 << (key[3] - std::ilogb(side));
    const double share = std::min(wetness, 1.);
    for (int i = 0; i < count * count && share > 0; ++i)
      cover({count * key[0] + i / count, count * key[1] + i % count}, share);
  }
  return plan;
}
} // namespace

std::vector<Loop> outline_of(const Plan &plan, bool is_sharp)
{
  const auto share = [&](Index at) {
    const auto found = plan.find(at);
    return found == plan.end() ? 0 : found->second;
  };
  const auto is_inside = [&](Index at) { return share(at) >= 0.5; };
  std::set<std::pair<Index, Index>> sides; // a square inside, and the way out of it
  for (const auto &[at, own] : plan)
    for (const Index out : {Index{1, 0}, {0, 1}, {-1, 0}, {0, -1}})
      if (own >= 0.5 && !is_inside(at + out))
        sides.emplace(at, out);

  std::vector<Loop> loops;
  while (!sides.empty()) {
    Loop &loop = loops.emplace_back();
    for (auto [at, out] = *sides.begin(); sides.erase({at, out}) > 0;) {
      const double distance =
          is_sharp ? share(at) - 0.5 + share(at + out) : (share(at) - 0.5) / (share(at) - share(at + out));
      loop.push_back({at[0] + 0.5 + distance * out[0], at[1] + 0.5 + distance * out[1]});
      const Index along{-out[1], out[0]};
      if (!is_inside(at + along))
        out = along;
      else if (is_inside(at + along + out))
        std::tie(at, out) = std::pair(at + along + out, Index{-along[0], -along[1]});
      else
        at = at + along;
    }
  }
  return loops;
}

std::vector<Loop> mark_of(const std::vector<WetLeaf> &leaves, const GridProblem &problem,
                          MPI_Comm communicator)
{
  if (!on_any_rank(
          std::any_of(leaves.begin(), leaves.end(), [](const WetLeaf &wet) { return wet.wetness > 0.5; }),
          communicator))
    return {};
  const double side = side_for(leaves, communicator);
  std::vector<Loop> loops =
      outline_of(plan_of(gathered_on_root(voxels_of(leaves, side), communicator), side, problem),
                 problem.materials.is_sharp());
  for (Loop &loop : loops)
    for (auto &point : loop) {
      const Place place = problem.domain.place({side * point[0], side * point[1], 0});
      point = {place[0], place[1]};
    }
  return loops;
}

MarkMeasures measure(const std::vector<Loop> &outline, const DrawingArea &drops)
{
  MarkMeasures found;
  for (const Loop &loop : outline)
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const auto [x, y] = loop[i];
      const auto [next_x, next_y] = loop[(i + 1) % loop.size()];
      const auto [last_x, last_y] = loop[(i + loop.size() - 1) % loop.size()];
      const double length = std::hypot(next_x - last_x, next_y - last_y) / 2;
      const double bleed = drops.contains(x, y) ? 0 : drops.edge_distance(x, y);
      found.area += (x - loop[0][0]) * (next_y - last_y) / 2;
      found.perimeter += length;
      found.mean_bleed += length * bleed;
      found.largest_bleed = std::max(found.largest_bleed, bleed);
    }
  found.mean_bleed /= std::max(found.perimeter, std::numeric_limits<double>::min());
  return found;
}
} // namespace imbibe
