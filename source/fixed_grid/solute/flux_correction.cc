#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/flux_correction.h>

#include <utility>

namespace imbibe
{
FluxCorrection::FluxCorrection(const Stencil &stencil, const std::vector<double> &before,
                               const std::vector<double> &after, const std::vector<double> &rooms)
    : stencil_(stencil), rooms_(rooms), highest_(after), lowest_(after)
{
  for (const Stencil::Pair &pair : stencil.pairs) {
    const auto [low, high] =
        std::minmax({before[pair.from], after[pair.from], before[pair.to], after[pair.to]});
    for (const int i : {pair.from, pair.to}) {
      highest_[i] = std::max(highest_[i], high);
      lowest_[i] = std::min(lowest_[i], low);
    }
  }
}

void FluxCorrection::apply(std::vector<double> &moves, std::vector<double> &amounts) const
{
  const Cells &cells = stencil_.cells;
  const auto giver_and_taker = [&](std::size_t k) {
    const Stencil::Pair &pair = stencil_.pairs[k];
    return moves[k] > 0 ? std::pair(pair.from, pair.to) : std::pair(pair.to, pair.from);
  };
  std::vector<double> gains(cells.n_held());
  std::vector<double> losses(cells.n_held());
  for (std::size_t k = 0; k < moves.size(); ++k) {
    const auto [giver, taker] = giver_and_taker(k);
    gains[taker] += std::abs(moves[k]);
    losses[giver] += std::abs(moves[k]);
  }
  const auto allowed_share = [](double wanted, double most) {
    return most <= 0 ? 0 : wanted > most ? most / wanted : 1;
  };
  for (int i = 0; i < cells.n_owned(); ++i) {
    gains[i] = allowed_share(gains[i], rooms_[i] * highest_[i] - amounts[i]);
    losses[i] = allowed_share(losses[i], amounts[i] - rooms_[i] * lowest_[i]);
  }
  cells.halo.fill_ghosts(gains);
  cells.halo.fill_ghosts(losses);

  amounts.resize(cells.n_held());
  for (std::size_t k = 0; k < moves.size(); ++k) {
    const auto [giver, taker] = giver_and_taker(k);
    const double share = std::min(losses[giver], gains[taker]);
    amounts[giver] -= share * std::abs(moves[k]);
    amounts[taker] += share * std::abs(moves[k]);
    moves[k] *= 1 - share;
  }
  amounts.resize(cells.n_owned());
  for (double &amount : amounts)
    amount = std::max(amount, 0.); // against rounding
}

void FluxCorrection::apply_in_full(std::vector<double> moves, std::vector<double> &amounts) const
{
  constexpr int most_passes = 100;
  constexpr double least_gain = 0.003; // in a pass, as a share of all that was to move
  const Cells &cells = stencil_.cells;
  const auto total = [&] {
    double sum = 0;
    for (std::size_t k = 0; k < moves.size(); ++k)
      sum += stencil_.pairs[k].from < cells.n_owned() ? std::abs(moves[k]) : 0;
    return sum_over_ranks(sum, cells.communicator());
  };
  const double whole = total();
  double left = whole;
  for (int pass = 0; pass < most_passes && left > least_gain * whole; ++pass) {
    apply(moves, amounts);
    if (const double before = std::exchange(left, total()); before - left < least_gain * whole)
      return;
  }
}
} // namespace imbibe
