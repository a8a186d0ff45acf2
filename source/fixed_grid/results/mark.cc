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

/// A cube of the plan's side, or a larger leaf, and the saturation that one leaf gives it.
struct Voxel
{
  LeafKey key;
  double saturation;
};

std::vector<Voxel> own_voxels(const Field &field, double side, const GridProblem &problem)
{
  constexpr double visible = 1e-4;
  std::vector<Voxel> voxels;
  const auto add = [&](Leaf leaf, double saturation) {
    if (saturation < visible)
      return;
    const double size = std::max(side, leaf.size);
    for (double &corner : leaf.corner)
      corner = size * std::floor(corner / size);
    voxels.push_back({key_of({leaf.corner, size}), saturation * std::pow(leaf.size / size, 3)});
  };
  const std::vector<double> saturations = field.saturations();
  for (int i = 0; i < field.cells->n_owned(); ++i)
    add(field.cells->leaves[i], saturations[i]);
  for (const Resting::Kept &kept : field.resting.own_leaves(field.time, problem))
    add(kept.leaf, kept.saturation);
  return voxels;
}

/// Each square has the largest share in the column beneath it.
Plan plan_of(std::vector<Voxel> voxels, double side, double wettest, const GridProblem &problem)
{
  std::sort(voxels.begin(), voxels.end(), [](const Voxel &a, const Voxel &b) { return a.key < b.key; });
  Plan plan;
  const auto cover = [&](Index at, double share) {
    for (const int i : {at[0], problem.mirrored[0] ? -1 - at[0] : at[0]})
      for (const int j : {at[1], problem.mirrored[1] ? -1 - at[1] : at[1]})
        plan[{i, j}] = std::max(plan[{i, j}], share);
  };
  for (auto next = voxels.begin(); next != voxels.end();) {
    const LeafKey key = next->key;
    double saturation = 0;
    for (; next != voxels.end() && next->key == key; ++next)
      saturation += next->saturation;
    const int count = 1 << (key[3] - std::ilogb(side));
    const double share = share_behind_front(saturation, wettest, problem.is_sharp());
    for (int i = 0; i < count * count && share > 0; ++i)
      cover({count * key[0] + i / count, count * key[1] + i % count}, share);
  }
  return plan;
}

/// A small drop's liquid is smeared over cells that it does not fill, as it falls or as they are joined. So a
/// share counts against the fullest square nearby.
Plan sharpened(const Plan &plan)
{
  constexpr int nearby = 2;
  constexpr double faintest = 0.2;
  Plan sharp = plan;
  for (auto &[at, share] : sharp) {
    double fullest = std::max(share, faintest);
    for (int i = -nearby; i <= nearby && fullest < 1; ++i)
      for (int j = -nearby; j <= nearby; ++j)
        if (const auto other = plan.find(at + Index{i, j}); other != plan.end())
          fullest = std::max(fullest, other->second);
    share /= fullest;
  }
  return sharp;
}
} // namespace

std::vector<Loop> outline_of(const Plan &plan)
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
      const double distance = share(at) - 0.5 + share(at + out);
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

std::vector<Loop> mark_of(const Field &field, const GridMeasures &measures, const GridProblem &problem)
{
  const Lattice &lattice = field.cells->lattice;
  const double side = std::exp2(std::floor(
      std::log2(1.001 * span_of(measures, problem) / problem.controls.across_span / lattice.unit())));
  const Plan plan = plan_of(gathered_on_root(own_voxels(field, side, problem), field.cells->communicator()),
                            side, measures.wettest, problem);
  std::vector<Loop> loops = outline_of(problem.is_sharp() ? sharpened(plan) : plan);
  for (Loop &loop : loops)
    for (auto &point : loop) {
      const Place place = lattice.place({side * point[0], side * point[1], 0});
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
