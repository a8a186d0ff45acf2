#include <imbibe/io/vtu_arrays.h>
#include <imbibe/run/grid_record.h>

#include <cstring>

namespace imbibe
{
namespace
{
static_assert(sizeof(StoredLeaf) == 48);

/// The names are part of the checkpoint format.
template <typename AnyState, typename Visit>
void for_each_grid_number(AnyState &state, const Visit &visit)
{
  visit("time", state.time);
  visit("absorbed", state.ledger.absorbed);
  visit("initial liquid", state.initial_liquid);
  visit("evaporated", state.evaporated);
  visit("influx", state.influx);
  visit("pump state", state.pump_state);
  visit("last step", state.last_step);
  visit("next step", state.next_step);
  visit("is smooth", state.is_smooth);
  visit("steps", state.steps);
  visit("bottom expected", state.bottom_expected);
  visit("bottom reached", state.bottom_reached);
  visit("milestone absorbed", state.milestone_absorbed);
  visit("milestone radius", state.milestone_radius);
  visit("milestone influx", state.milestone_influx);
  visit("milestone change", state.milestone_change);
}
} // namespace

Record grid_record(const GridMarch &march, const GridProblem &problem)
{
  Record saved;
  for_each_grid_number(march.state(),
                       [&](const char *name, auto value) { saved.set(name, static_cast<double>(value)); });
  saved.set("drops left", march.state().ledger.left);
  saved.set("drops gone at", march.state().ledger.gone_at);
  if (march.solution() && !problem.needs_no_steps) {
    const std::vector<StoredLeaf> leaves = stored(march.solution()->field);
    saved.set("box", march.solution()->reach);
    saved.set_text("field", to_base64(leaves.data(), leaves.size() * sizeof(StoredLeaf)));
  }
  return saved;
}

void restore_from(const Record &saved, GridMarch &march)
{
  // Format 1 has only the time and the absorbed liquid, of a problem that needs no steps.
  GridState state = march.state();
  for_each_grid_number(state, [&](const char *name, auto &value) {
    if (saved.has(name))
      value = static_cast<std::decay_t<decltype(value)>>(saved.number(name));
  });
  if (saved.has("drops left") && saved.numbers("drops left").size() == state.ledger.left.size()) {
    state.ledger.left = saved.numbers("drops left");
    state.ledger.gone_at = saved.numbers("drops gone at");
  }

  const std::vector<unsigned char> bytes = from_base64(saved.has("field") ? saved.get_text("field") : "");
  std::vector<StoredLeaf> leaves(bytes.size() / sizeof(StoredLeaf));
  if (!leaves.empty())
    std::memcpy(leaves.data(), bytes.data(), leaves.size() * sizeof(StoredLeaf));
  march.restore(state, leaves.empty() ? 0 : saved.number("box"), leaves);
}
} // namespace imbibe
