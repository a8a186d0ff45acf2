#include <imbibe/io/vtu.h>
#include <imbibe/run/grid_record.h>

#include <deal.II/base/utilities.h>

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

  visit("initial liquid", state.initial_liquid);
  visit("evaporated", state.evaporated);
  visit("influx", state.influx);
  visit("pump state", state.pump_state);

  visit("is smooth", state.is_smooth);

  visit("bottom expected", state.bottom_expected);
  visit("bottom reached", state.bottom_reached);
}
} // namespace

Record grid_record(const GridStepper &stepper, const GridProblem &problem)
{
  Record saved = stepper.state().save();
  for_each_grid_number(stepper.state(), saved.writer());
  if (stepper.solution() && !problem.needs_no_steps) {
    const std::vector<StoredLeaf> leaves = stored(stepper.solution()->field);
    saved.set("box", stepper.solution()->reach);
    saved.set_text("field", to_base64(leaves.data(), leaves.size() * sizeof(StoredLeaf)));
  }
  return saved;
}

void restore_from(const Record &saved, GridStepper &stepper)
{
  // Format 1 has only the time and the absorbed liquid, of a problem that needs no steps.
  GridState state = stepper.state();
  state.restore(saved);
  for_each_grid_number(state, saved.reader());
  if (saved.has("milestone absorbed")) // before version 1.2
    state.milestone.volume = state.initial_liquid + saved.number("milestone absorbed");

  const std::vector<unsigned char> bytes = saved.has("field")
                                               ? dealii::Utilities::decode_base64(saved.get_text("field"))
                                               : std::vector<unsigned char>();
  std::vector<StoredLeaf> leaves(bytes.size() / sizeof(StoredLeaf));
  if (!leaves.empty())
    std::memcpy(leaves.data(), bytes.data(), leaves.size() * sizeof(StoredLeaf));
  stepper.restore(state, leaves.empty() ? 0 : saved.number("box"), leaves);
}
} // namespace imbibe
