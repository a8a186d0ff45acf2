#include <imbibe/chequers.h>
#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/mark.h>

#include <set>

namespace imbibe
{
namespace
{
using Index = chequers::Square;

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

/// A sheet's squares are laid flat.
std::vector<Voxel> voxels_of(const std::vector<WetLeaf> &leaves, double side, const Domain &domain)
{
  constexpr double visible = 1e-4;
  std::vector<Voxel> voxels;
  for (auto [leaf, wetness] : leaves)
    if (wetness > visible) {
      if (domain.is_sheet())
        std::swap(leaf.corner[1], leaf.corner[2]);
      const double size = std::max(side, leaf.size);
      for (double &corner : leaf.corner)
        corner = size * std::floor(corner / size);
      voxels.push_back(
          {key_of({leaf.corner, size}), wetness * std::pow(leaf.size / size, domain.dimensions())});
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
  std::vector<Index> inside;
  for (const auto &[at, own] : plan)
    if (is_inside(at))
      inside.push_back(at);

  std::vector<Loop> loops;
  for (const std::vector<chequers::Exit> &round : chequers::rounds_of(inside, is_inside)) {
    Loop &loop = loops.emplace_back();
    for (const auto &[in, out] : round) {
      const double distance =
          is_sharp ? share(in) - 0.5 + share(out) : (share(in) - 0.5) / (share(in) - share(out));
      loop.push_back({in[0] + 0.5 + distance * (out[0] - in[0]), in[1] + 0.5 + distance * (out[1] - in[1])});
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
  std::vector<Loop> loops = outline_of(
      plan_of(gathered_on_root(voxels_of(leaves, side, problem.domain), communicator), side, problem),
      problem.materials.is_sharp());
  for (Loop &loop : loops)
    for (auto &point : loop) {
      Place on_lattice{side * point[0], 0, 0};
      on_lattice[problem.domain.is_sheet() ? 2 : 1] = side * point[1];
      const Place place = problem.domain.from_inlet(problem.domain.place(on_lattice));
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
