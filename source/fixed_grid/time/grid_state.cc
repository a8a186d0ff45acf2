#include <imbibe/fixed_grid/time/grid_state.h>

namespace imbibe
{
namespace
{
/// The names are part of the checkpoint format.
template <typename AnyState, typename Visit>
void for_each_grid_number(AnyState &state, const Visit &visit)
{
  visit("initial liquid", state.initial_liquid);
  visit("influx", state.influx);
  visit("pump state", state.pump_state);
  visit("is smooth", state.is_smooth);
  visit("last jump", state.last_jump);
  visit("runoff", state.runoff);
  visit("emptied", state.emptied);
  visit("bottom expected", state.bottom_expected);
  visit("bottom reached", state.bottom_reached);
  for (auto &[name, volume] : state.ledgers)
    visit(name.c_str(), volume);
}
} // namespace

double GridState::turnover() const
{
  double lost = 0;
  for (const auto &[name, volume] : ledgers)
    lost += std::abs(volume);
  return std::max(std::abs(absorbed) + initial_liquid, lost);
}

/// The depth goes nearly as the root of time, and cannot show how far past the bottom a step would have gone.
void GridState::watch_bottom(double depth_before, double depth, const Domain &domain)
{
  // A curved front touches the bottom before it has filled a cell there.
  const double touching = domain.is_column() ? 1 - 1e-6 : 0.995;
  const double thickness = domain.depth;
  if (bottom_reached > 0)
    return;
  if (depth >= touching * thickness)
    bottom_reached = std::clamp(bottom_expected, time - last_step, time);
  else if (depth > depth_before)
    bottom_expected =
        time + last_step * (square(thickness) - square(depth)) / (square(depth) - square(depth_before));
}

Record GridState::save() const
{
  Record saved = Progress::save();
  for_each_grid_number(*this, saved.writer());
  if (!probe_rates.empty())
    saved.set("probe rates", probe_rates);
  return saved;
}

void GridState::restore(const Record &saved)
{
  Progress::restore(saved);
  for_each_grid_number(*this, saved.reader());
  if (saved.has("probe rates"))
    probe_rates = saved.numbers("probe rates");
  if (saved.has("milestone absorbed")) // before version 1.2
    milestone.volume = initial_liquid + saved.number("milestone absorbed");
}
} // namespace imbibe
