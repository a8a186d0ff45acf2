#include <imbibe/chequers.h>
#include <imbibe/delivery.h>
#include <imbibe/fixed_grid/results/mark.h>

#include <boost/range/algorithm_ext/erase.hpp>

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

/// With their mirror images. A sheet's squares are laid flat.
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
  for (const int axis : {0, 1})
    for (std::size_t i = 0, count = voxels.size(); i < count && domain.mirrored[axis]; ++i) {
      Voxel image = voxels[i];
      image.key[axis] = -1 - image.key[axis];
      voxels.push_back(image);
    }
  return voxels;
}

/// The plan is dealt out to the ranks in patches of this many squares to a side.
constexpr double squares_in_patch = 32;

int patch_of(int square)
{
  return static_cast<int>(std::floor(square / squares_in_patch));
}

int rank_of_patch(Index patch, int n_ranks)
{
  constexpr unsigned int stride = 7919; // A prime spreads both rows and columns.
  return static_cast<int>((patch[0] + stride * patch[1]) % n_ranks);
}

int squares_across(const LeafKey &key, double side)
{
  return 1 << (key[3] - std::ilogb(side));
}

/// Those under this rank's patches, and under the squares beside them.
std::vector<Voxel> under_own_patches(const std::vector<Voxel> &voxels, double side, MPI_Comm communicator)
{
  const int n_ranks = count_of_ranks(communicator);
  const auto ranks_of = [&](std::size_t voxel) {
    const LeafKey &key = voxels[voxel].key;
    const int count = squares_across(key, side);
    std::set<int> ranks;
    for (int i = patch_of(count * key[0] - 1); i <= patch_of(count * (key[0] + 1)); ++i)
      for (int j = patch_of(count * key[1] - 1); j <= patch_of(count * (key[1] + 1)); ++j)
        ranks.insert(rank_of_patch({i, j}, n_ranks));
    return ranks;
  };
  return Delivery(voxels.size(), ranks_of, communicator)(voxels);
}

/// Each square has the largest share in the column beneath it.
Plan plan_of(std::vector<Voxel> voxels, double side)
{
  std::sort(voxels.begin(), voxels.end(), [](const Voxel &a, const Voxel &b) { return a.key < b.key; });
  Plan plan;
  for (auto next = voxels.begin(); next != voxels.end();) {
    const LeafKey key = next->key;
    double wetness = 0;
    for (; next != voxels.end() && next->key == key; ++next)
      wetness += next->wetness;
    const int count = squares_across(key, side);
    const double share = std::min(wetness, 1.);
    for (int i = 0; i < count * count && share > 0; ++i) {
      double &cover = plan[{count * key[0] + i / count, count * key[1] + i % count}];
      cover = std::max(cover, share);
    }
  }
  return plan;
}

/// In the order of EdgeSquare::shares.
Index neighbour_of(Index at, int number)
{
  return chequers::plus(at, {number / 3 - 1, number % 3 - 1});
}
} // namespace

std::vector<EdgeSquare> edge_of(const Plan &plan)
{
  std::vector<EdgeSquare> edge;
  for (const auto &[at, own] : plan) {
    EdgeSquare square{at, {}};
    for (int i = 0; i < 9; ++i)
      if (const auto found = plan.find(neighbour_of(at, i)); found != plan.end())
        square.shares[i] = found->second;
    if (own >= 0.5 && *std::min_element(square.shares.begin(), square.shares.end()) < 0.5)
      edge.push_back(square);
  }
  return edge;
}

std::vector<Loop> outline_of(const std::vector<EdgeSquare> &edge, bool is_sharp)
{
  Plan plan;
  std::vector<Index> inside;
  for (const auto &[at, shares] : edge) {
    inside.push_back(at);
    for (int i = 0; i < 9; ++i)
      plan[neighbour_of(at, i)] = shares[i];
  }
  const auto share = [&](Index at) { return plan.at(at); };
  const auto is_inside = [&](Index at) { return share(at) >= 0.5; };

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
  std::vector<EdgeSquare> edge =
      edge_of(plan_of(under_own_patches(voxels_of(leaves, side, problem.domain), side, communicator), side));
  boost::remove_erase_if(edge, [&](const EdgeSquare &square) {
    return rank_of_patch({patch_of(square.at[0]), patch_of(square.at[1])}, count_of_ranks(communicator)) !=
           own_rank(communicator);
  });
  std::vector<Loop> loops = outline_of(gathered_on_root(edge, communicator), problem.materials.is_sharp());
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
