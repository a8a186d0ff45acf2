#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/front_guess.h>
#include <imbibe/interrupted.h>

#include <utility>

namespace imbibe
{
namespace
{
/// A cell is visited again only if its potential or a neighbour's has changed by this share of the suction.
constexpr double telling_change = 1e-5;

/// For each cell of the depth. Newton's method takes over whatever is left.
constexpr double sweeps_per_cell = 10;

/// Gravity is left out while it makes less than this share of the drive.
constexpr double most_gravity = 0.1;

class ObstacleProblem
{
public:
  ObstacleProblem(const Liquid &start, const GridStep &step, const Substrate &substrate)
      : cells_(substrate.cells()), pattern_(cells_.pattern), conductances_(pattern_.columns.size()),
        resistances_(cells_.n_owned()), surpluses_(cells_.n_owned()), potentials_(cells_.n_held()),
        is_due_(cells_.n_held(), 1)
  {
    for (std::size_t index = 0; index < cells_.links.size(); ++index) {
      const Link &link = cells_.links[index];
      for (const int entry : {link.forward, link.backward})
        if (entry >= 0)
          conductances_[entry] = static_cast<float>(substrate.conduits[index].conductance);
      if (link.forward < 0 || link.backward < 0)
        beside_ghosts_.push_back(std::min(link.from, link.to));
    }
    std::vector<double> sums = substrate.conductance_sums;
    for (int i = 0; i < cells_.n_owned(); ++i) {
      surpluses_[i] = (start.gain[i] - substrate.held[i].storage) / step.length;
      potentials_[i] = std::max(0., start.state[i] - 1);
    }
    for (const Inlet &inlet : step.inlets) {
      const double before = start.potential[inlet.cell];
      sums[inlet.cell] += inlet.conductance;
      surpluses_[inlet.cell] +=
          inlet.conductance *
          (before + inlet.covered_time * (step.pools[inlet.pool].mean.potential - before));
    }
    for (int i = 0; i < cells_.n_owned(); ++i)
      resistances_[i] = sums[i] > 0 ? 1 / sums[i] : 0;
  }

  void solve(double cells_deep)
  {
    // About the best factor for a layer that is fed from one side.
    std::vector<double> relaxations(cells_.n_owned(), 2 / (1 + 1 / cells_deep));
    for (const int i : beside_ghosts_) // Their neighbours change at the same time.
      relaxations[i] = 1;
    for (int count = 0; count < sweeps_per_cell * cells_deep; ++count) {
      Interrupter::heed();
      cells_.halo.fill_ghosts(potentials_);
      for (const int i : beside_ghosts_)
        is_due_[i] = 1;
      if (!on_any_rank(sweep(relaxations), cells_.communicator()))
        break;
    }
    cells_.halo.fill_ghosts(potentials_);
  }

  double potential(int cell) const { return potentials_[cell]; }

  /// What would flow into the cell if its potential were 0, beyond what fills it.
  double surplus(int cell) const
  {
    double sum = surpluses_[cell];
    for (int entry = pattern_.starts[cell] + 1; entry < pattern_.starts[cell + 1]; ++entry)
      sum += conductances_[entry] * potentials_[pattern_.columns[entry]];
    return sum;
  }

private:
  /// Returns whether any potential has changed to speak of.
  bool sweep(const std::vector<double> &relaxations)
  {
    bool has_changed = false;
    for (int i = cells_.n_owned(); i-- > 0;) { // downwards, as the liquid goes
      if (std::exchange(is_due_[i], 0) == 0 || resistances_[i] == 0)
        continue;

      const double before = potentials_[i];
      potentials_[i] =
          std::max(0., (1 - relaxations[i]) * before + relaxations[i] * resistances_[i] * surplus(i));
      if (std::abs(potentials_[i] - before) > telling_change) {
        has_changed = true;
        for (int entry = pattern_.starts[i]; entry < pattern_.starts[i + 1]; ++entry)
          is_due_[pattern_.columns[entry]] = 1;
      }
    }
    return has_changed;
  }

  const Cells &cells_;
  const SparseRows &pattern_;
  std::vector<float> conductances_; ///< Of the pattern's entries.
  std::vector<double> resistances_; ///< The inverse of the sum of each cell's, with its inlets'.
  std::vector<double> surpluses_;   ///< If its neighbours' potentials were 0 too.
  std::vector<double> potentials_;
  std::vector<std::uint16_t> is_due_; ///< Writing to chars would make the compiler load every pointer anew.
  std::vector<int> beside_ghosts_;
};
} // namespace

bool suits_front_guess(const std::vector<GridPool> &pools, double depth, const Model &model,
                       const Materials &materials)
{
  const std::vector<double> suctions = model.medium->layer_suctions();
  return materials.is_sharp() && model.front_law->is_constant() &&
         std::equal(suctions.begin() + 1, suctions.end(), suctions.begin()) &&
         std::abs(model.gravity) * depth < most_gravity && !pools.empty() && !pools.front().flow_rate &&
         !pools.front().rainfall;
}

void guess_front(Liquid &liquid, const GridStep &step, const Substrate &substrate, double cells_deep)
{
  ObstacleProblem problem(liquid, step, substrate);
  problem.solve(cells_deep);
  for (int i = 0; i < substrate.cells().n_owned(); ++i) {
    const double storage = substrate.held[i].storage;
    if (storage == 0)
      continue;
    const double state = problem.potential(i) > 0
                             ? 1 + problem.potential(i)
                             : std::min(1., 1 + problem.surplus(i) * step.length / storage);
    constexpr double rounding = 1e-12;
    if (liquid.state[i] > 1 || state > liquid.gain[i] / storage + rounding) {
      liquid.state[i] = state;
      if (!liquid.guessed_drying.empty())
        liquid.guessed_drying[i] = 0;
    }
  }
}
} // namespace imbibe
