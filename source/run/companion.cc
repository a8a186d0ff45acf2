#include <imbibe/errors.h>
#include <imbibe/run/companion.h>

namespace imbibe
{
namespace
{
/// Each first attempt costs under a fifth of the run. An evolution also saves steps, and a snapshot does not.
std::vector<double> levels_to_try(const Case &input, double end_time)
{
  return {input.method == Method::grid ? (input.grid->takes(Shortcut::single_step) ? 1.5 : 1)
          : end_time == 0              ? 1.4
                                       : 1.2,
          0.6};
}

/// How much later than the run its companion may reach a limit.
constexpr double patience = 4;
} // namespace

Companion::Companion(const Case &input, double end_time, bool ended_at_limit, const Record &saved,
                     const Ranks &ranks)
    : input_(input), end_time_(end_time), until_(ended_at_limit ? patience * end_time : end_time),
      ranks_(ranks), levels_(levels_to_try(input, end_time))
{
  if (!saved.has("end time") || saved.number("end time") != end_time)
    return;
  attempt_ = std::min(static_cast<std::size_t>(saved.number("attempt")), levels_.size());
  last_row_ = saved.last_row();
  if (input.grid && !input.grid->drops.empty() && !has_column(last_row_, "mean_saturation"))
    last_row_.clear(); // An earlier version saved less of the mark.
  if (saved.has("state: time"))
    saved_state_ = saved.part("state");
}

void Companion::advance()
{
  try {
    if (!march_) {
      coarse_ = coarsened(input_, levels());
      coarse_.stops.steady_tolerance = 0;
      march_.emplace(coarse_, std::vector{until_}, saved_state_, ranks_, times_);
      saved_state_.reset();
    }
    if (march_->is_over() || march_->step()) {
      last_row_ = with_mark(march_->simulation().statistics(), march_->simulation().tables());
      march_.reset();
    }
  } catch (const RunFailure &) {
    march_.reset();
    saved_state_.reset();
    ++attempt_;
  }
}

Record Companion::save() const
{
  Record saved;
  saved.set("end time", end_time_);
  saved.set("attempt", static_cast<double>(attempt_));
  saved.set_last_row(last_row_);
  if (march_ || saved_state_)
    saved.set_part("state", march_ ? march_->simulation().save() : *saved_state_);
  return saved;
}
} // namespace imbibe
