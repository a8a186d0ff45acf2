#include <imbibe/errors.h>
#include <imbibe/run/simulation.h>

#include <boost/algorithm/string/predicate.hpp>

namespace imbibe
{
namespace
{
std::unique_ptr<Simulation> start_front(const Case &input, const std::optional<Record> &saved,
                                        const Ranks &ranks, PhaseTimes &times)
{
  return (input.is_column() ? start_column : start_tracking)(input, saved, ranks, times);
}

/// A curved front is tracked only for as long as it is fed. Nothing if that needs no other case.
std::optional<Case> while_fed(const Case &input)
{
  if (!input.model.reservoir->lasting || input.is_column())
    return std::nullopt;
  Case fed = input;
  fed.model.reservoir = input.model.reservoir->lasting;
  fed.stops.capacity = fed.model.reservoir->capacity;
  return fed;
}

/// Tracks the front until it breaks down, and lets the fixed grid finish the run.
class Automatic : public Simulation
{
public:
  Automatic(const Case &input, const std::optional<Record> &saved, const Ranks &ranks, PhaseTimes &times)
      : input_(input), shortened_(while_fed(input)), fed_(shortened_ ? *shortened_ : input), ranks_(ranks),
        times_(times), breakdown_(saved && saved->has("breakdown") ? saved->get_text("breakdown") : ""),
        method_(breakdown_.empty() ? start_front(fed_, saved, ranks, times)
                                   : start_fixed_grid(input, {}, saved, ranks, times))
  {}

  void advance(double until) override
  {
    try {
      const double end =
          breakdown_.empty() && !input_.is_column() ? input_.model.reservoir->duration : Range::unbounded;
      if (is_reached(end, time()) || has_outlived_drop())
        throw FrontBreakdown(FrontBreakdown::supply_has_ended);
      method_->advance(is_reached(until, end) ? until : end);
    } catch (const FrontBreakdown &failure) {
      if (!input_.grid_refusal.empty())
        throw RunFailure(failure.what() + (". The fixed grid could go on, but " + input_.grid_refusal));
      std::unique_ptr<Simulation> grid =
          input_.is_column() ? start_fixed_grid(input_, {}, method_->save(), ranks_, times_)
                             : start_fixed_grid(input_, restored(input_.start, method_->save()), std::nullopt,
                                                ranks_, times_);
      if (grid->is_short_of(until))
        grid->advance(until);
      breakdown_ = "from t = " + input_.scales.time_in_words(time()) + " on, because " + failure.what();
      method_ = std::move(grid);
    }
  }

  std::optional<std::string> stop_reason() const override
  {
    return has_outlived_drop() ? std::nullopt : method_->stop_reason();
  }

  Row statistics() const override
  {
    Row row = method_->statistics();
    if (!breakdown_.empty() && !input_.is_column()) // The table keeps the tracker's columns.
      for (const char *name : {"front_angle", "contact_line_speed", "balance_defect"})
        row.emplace_back(name, std::nan(""));
    return row;
  }

  std::map<std::string, std::string> warnings() const override
  {
    std::map<std::string, std::string> found = method_->warnings();
    if (!breakdown_.empty() && !is_expected())
      found["breakdown"] = "the run is on the fixed grid, " + breakdown_;
    return found;
  }

  std::map<std::string, std::string> news() const override
  {
    std::map<std::string, std::string> found = method_->news();
    if (!breakdown_.empty() && is_expected())
      found["breakdown"] = "The run is on the fixed grid, " + breakdown_;
    return found;
  }

  Record save() const override
  {
    Record saved = method_->save();
    if (!breakdown_.empty())
      saved.set_text("breakdown", breakdown_);
    return saved;
  }

  const Stepper &stepper() const override { return method_->stepper(); }
  bool has_solution() const override { return method_->has_solution(); }
  std::vector<Row> profile() const override { return method_->profile(); }
  Row dry_values(const Row &first) const override { return method_->dry_values(first); }
  std::vector<Row> front() const override { return method_->front(); }
  std::string write_fields(const std::filesystem::path &stem) const override
  {
    return method_->write_fields(stem);
  }
  Convergence convergence() const override { return method_->convergence(); }
  Row least_errors() const override { return method_->least_errors(); }
  double share_done(double end_time) const override { return method_->share_done(end_time); }
  std::string work_summary() const override { return method_->work_summary(); }

private:
  bool has_outlived_drop() const
  {
    return breakdown_.empty() && fed_.stops.capacity < input_.stops.capacity &&
           method_->stop_reason() == fed_.stops.when_empty;
  }

  bool is_expected() const
  {
    return input_.is_column() || boost::ends_with(breakdown_, FrontBreakdown::supply_has_ended) ||
           boost::ends_with(breakdown_, FrontBreakdown::would_recede);
  }

  const Case &input_;
  const std::optional<Case> shortened_;
  const Case &fed_;
  const Ranks &ranks_;
  PhaseTimes &times_;
  std::string breakdown_; ///< When and why the grid took over, if it has.
  std::unique_ptr<Simulation> method_;
};
} // namespace

std::unique_ptr<Simulation> start_simulation(const Case &input, const std::optional<Record> &saved,
                                             const Ranks &ranks, PhaseTimes &times)
{
  if (input.method == Method::tracking_then_grid)
    return std::make_unique<Automatic>(input, saved, ranks, times);
  return input.method == Method::grid ? start_fixed_grid(input, input.start, saved, ranks, times)
                                      : start_front(input, saved, ranks, times);
}
} // namespace imbibe
