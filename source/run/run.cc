#include <imbibe/collective.h>
#include <imbibe/model/plausibility.h>
#include <imbibe/run/companion.h>
#include <imbibe/run/error_estimate.h>
#include <imbibe/run/interruption.h>
#include <imbibe/run/run.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/replace.hpp>

namespace imbibe
{
namespace
{
/// The rates are infinite at time 0 of a dry start, so their means up to the first row stand in.
Row dry_row(const Row &first, Row known)
{
  known.emplace_back("influx", column(first, "absorbed_volume") / column(first, "time"));
  return with_columns_of(first, known);
}

class Run
{
public:
  Run(const Case &input, const Ranks &ranks, const RunOptions &options)
      : input_(input), ranks_(ranks), watch_(input.checkpointing.wall_time_limit, options.stop_file, ranks)
  {
    // Once the directory is locked, nothing can change between the check and the resuming.
    ranks.on_root([&] { directory_.emplace(input.directory); });
    if (input.checkpointing.resume)
      found_ = load_checkpoint(input.directory, ranks.communicator());
    ranks.on_root([&] {
      if (input.checkpointing.resume)
        check_resumable(input, found_);
      if (found_ && found_->is_previous)
        reinstate_previous_checkpoint(input.directory);
      output_.emplace(input, *directory_, found_, ranks.size(), options);
    });
  }

  Outcome execute()
  {
    try {
      const std::string interruption = work();
      if (simulation_)
        write_checkpoint();
      ranks_.on_root([&] { close(interruption); });
      return {interruption.empty() && !results_.empty() ? results_ : row_, interruption,
              was_resumed_ || watch_.longest_step > 0 ? watch_.longest_step : times_.elapsed(), errors_};
    } catch (const RunFailure &failure) {
      if (output_)
        output_->log.error(failure.what());
      throw;
    }
  }

private:
  /// Returns why it stopped early, if it did.
  std::string work()
  {
    try {
      start();
      while (!march_->is_over())
        take_step([&] { record(advance()); });
      write_frame_if_missing();
      if (results_.empty() && simulation_->has_solution()) // It was resumed at its end.
        results_ = with_mark(row_, simulation_->tables());
      if (input_.estimates_error)
        estimate_error();
      return "";
    } catch (const Interrupted &interrupted) {
      const double limit = input_.checkpointing.wall_time_limit;
      ranks_.on_root([&] {
        if (watch_.longest_step == 0 && interrupted.what() == std::string(by_wall_time) &&
            times_.elapsed() > limit / 2) {
          note_stall(input_.directory, limit);
          output_->log.warning(std::string(by_wall_time) + " left too little time for a single step");
        }
      });
      return interrupted.what();
    }
  }

  void start()
  {
    const std::optional<FoundCheckpoint> found = std::exchange(found_, std::nullopt);
    const std::optional<Record> state =
        found ? std::optional(state_to_resume(found->record, input_.scales)) : std::nullopt;
    times_.lap(Phase::output);
    simulation_ = &march_.emplace(input_, input_.output_times, state, ranks_, times_).simulation();
    if (found) {
      const Record &checkpoint = found->record;
      const std::vector<double> frame_times = checkpoint.part("results").numbers("frame times");
      n_frames_ = frame_times.size();
      row_ = checkpoint.last_row();
      frame_is_current_ = n_frames_ > 0 && frame_times.back() == column(row_, "time");
      done_ = checkpoint.has("progress") ? checkpoint.number("progress") : 0;
      saved_companion_ = checkpoint.part("companion");
      was_resumed_ = true;
    } else if (simulation_->has_solution())
      record(true);
  }

  /// Before it, the run may stop or write a checkpoint.
  template <typename Step>
  void take_step(const Step &step)
  {
    if (ranks_.root_says(times_.elapsed() - last_checkpoint_ >= input_.checkpointing.interval))
      write_checkpoint();
    watch_.take_step(step);
  }

  void estimate_error()
  {
    const bool at_limit = input_.stops.reached(extent_in(row_, input_.scales), 1e-7).has_value();
    companion_.emplace(input_, simulation_->time(), at_limit, std::exchange(saved_companion_, {}), ranks_);
    while (!companion_->is_done())
      take_step([&] {
        companion_->advance();
        times_.lap(Phase::estimate);
      });
    if (!companion_->last_row().empty())
      errors_ = estimate_errors(input_, results_, companion_->last_row(), companion_->levels(), *simulation_);
    ranks_.on_root([&] { report_errors(input_, results_, errors_, output_->log); });
  }

  std::string now() const { return "t = " + input_.scales.time_in_words(simulation_->time()); }

  bool advance()
  {
    try {
      return march_->step();
    } catch (const RunFailure &failure) {
      write_checkpoint(); // first, so that a resumed run does not keep the extra frame
      write_frame_if_missing();
      throw RunFailure("at " + now() + " " + failure.what() +
                       ". The last good state and a checkpoint are in " + input_.directory.string());
    }
  }

  void record(bool with_frame)
  {
    const bool is_first = row_.empty();
    // A table that an earlier version began keeps its columns.
    row_ = is_first ? simulation_->statistics() : with_columns_of(row_, simulation_->statistics());
    frame_is_current_ = with_frame;
    const bool starts_dry = is_first && simulation_->time() > 0;
    const Row dry = starts_dry ? dry_row(row_, simulation_->dry_values(row_)) : Row();
    ranks_.on_root([&] {
      if (starts_dry)
        output_->results.add_statistics(dry);
      output_->results.add_statistics(row_);
      std::map<std::string, std::string> warnings = simulation_->warnings();
      warnings.merge(implausible_results(row_, input_.scales, input_.model));
      for (const auto &[topic, warning] : warnings)
        if (warned_.insert(topic).second)
          output_->log.warning("at " + now() + " " + warning);
      for (const auto &[topic, news] : simulation_->news())
        if (warned_.insert(topic).second)
          output_->log.line(news);
      if (!with_frame)
        show_progress();
    });
    if (with_frame)
      write_frame();
    times_.lap(Phase::output);
  }

  void write_frame_if_missing()
  {
    if (!frame_is_current_ && simulation_->has_solution())
      write_frame();
  }

  void write_frame()
  {
    frame_is_current_ = true;
    const std::filesystem::path stem = input_.directory / frame_name(n_frames_++);
    const std::string extension = input_.writes_fields ? simulation_->write_fields(stem) : no_fields;
    Tables tables = simulation_->tables();
    const std::vector<Row> profile = simulation_->profile();
    results_ = with_mark(row_, tables);
    ranks_.on_root([&] {
      output_->results.add_rows("front.csv", simulation_->front());
      output_->results.add_rows("profiles.csv", profile);
      tables.merge(input_.model.reservoir->tables(simulation_->stepper().progress(), input_.scales));
      for (const auto &[name, rows] : tables)
        replace_file(input_.directory / name, csv_table(rows));
      output_->results.add_frame(column(row_, "time"), extension);
      output_->log.line(summary_line(row_, input_.scales));
    });
  }

  void show_progress()
  {
    done_ = std::max(done_, std::min(0.99, simulation_->share_done(input_.output_times.back())));
    if (!done_at_launch_)
      done_at_launch_ = was_resumed_ ? done_ : 0;
    output_->log.progress(
        to_text(std::floor(100 * done_)) + " %, t = " + input_.scales.in_words(column(row_, "time"), "s", 4),
        times_.elapsed(), times_.elapsed() * (1 - done_) / std::max(done_ - *done_at_launch_, 1e-9));
  }

  void write_checkpoint()
  {
    Record checkpoint;
    checkpoint.set_part("state", simulation_->save());
    if (companion_)
      checkpoint.set_part("companion", companion_->save());
    ranks_.on_root([&] {
      checkpoint.set_part("setting", input_.checkpointing.fixed_settings);
      checkpoint.set_part("results", output_->results.mark());
      checkpoint.set_last_row(row_);
      checkpoint.set("progress", done_);
    });
    imbibe::write_checkpoint(input_.directory, checkpoint, ranks_.communicator());
    last_checkpoint_ = times_.elapsed();
    times_.lap(Phase::output);
  }

  void close(const std::string &interruption)
  {
    Log &log = output_->log;
    const bool has_drop_left = std::isfinite(input_.stops.capacity);
    if (interruption.empty())
      log.line("Finished: " +
               simulation_->stop_reason().value_or(
                   has_drop_left ? "the end time came before " +
                                       boost::replace_first_copy(input_.stops.when_empty, " is ", " was ")
                                 : "the end time is reached"));
    else
      log.line("Stopped early by " + interruption + (simulation_ ? " at " + now() : " in the first solve") +
               (companion_ ? ", while estimating the errors" : "") + resume_advice);
    if (watch_.longest_step > 0)
      std::filesystem::remove(input_.directory / stall_note);
    if (!row_.empty())
      log.line("The results are in " + input_.directory.string() +
               (input_.writes_fields ? "; open solution.pvd in ParaView" : ""));
    if (simulation_ && simulation_->has_solution())
      log.line(simulation_->work_summary());
    log.line(phases_line(times_));
  }

  const Case &input_;
  const Ranks &ranks_;
  Watch watch_;
  PhaseTimes times_;
  std::optional<OutputDirectory> directory_;
  std::optional<FoundCheckpoint> found_; ///< Until the run has started.
  std::optional<RunOutput> output_;
  std::optional<March> march_;
  const Simulation *simulation_ = nullptr;
  std::optional<Companion> companion_;
  Record saved_companion_;
  Row results_; ///< At the last frame.
  Row errors_;

  bool was_resumed_ = false;
  Row row_;
  std::size_t n_frames_ = 0;
  bool frame_is_current_ = false;
  std::set<std::string> warned_;
  std::optional<double> done_at_launch_;
  double done_ = 0;
  double last_checkpoint_ = 0;
};
} // namespace

Outcome run_case(const Case &input, const Ranks &ranks, const RunOptions &options)
{
  return Run(input, ranks, options).execute();
}
} // namespace imbibe
