#include <imbibe/app/interruption.h>
#include <imbibe/app/run.h>
#include <imbibe/app/run_output.h>
#include <imbibe/app/simulation.h>
#include <imbibe/collective.h>
#include <imbibe/parameters/text.h>

#include <boost/algorithm/string/trim.hpp>

namespace imbibe
{
namespace
{
/// The rates are infinite at time 0 of a dry start, so their means up to the first row stand in.
Row dry_row(const Row &first, Row known)
{
  known.emplace_back("influx", column(first, "absorbed_volume") / column(first, "time"));
  const std::map<std::string, double> values(known.begin(), known.end());
  Row row;
  for (const auto &cell : first)
    row.emplace_back(cell.first, values.count(cell.first) > 0 ? values.at(cell.first) : 0);
  return row;
}

class Run
{
public:
  Run(const Case &input, const Ranks &ranks, const RunOptions &options)
      : input_(input), ranks_(ranks), options_(options)
  {
    ranks.on_root([&] { output_.emplace(input, ranks.size(), options.quiet); });
  }

  Outcome execute()
  {
    try {
      start();
      const std::string interruption = march();
      write_checkpoint();
      ranks_.on_root([&] { close(interruption); });
      return {row_, interruption};
    } catch (const RunFailure &failure) {
      if (output_)
        output_->log.error(failure.what());
      throw;
    }
  }

private:
  void start()
  {
    const std::string text = first_report(
        output_ && output_->checkpoint ? output_->checkpoint->record.text() : "", ranks_.communicator());
    const Record checkpoint = Record::parse(text);
    const std::optional<Record> state = text.empty() ? std::nullopt : std::optional(checkpoint.part("state"));
    times_.lap(Phase::output);
    simulation_ = (input_.obstacle ? start_fixed_grid : start_tracking)(input_, state, ranks_, times_);
    if (state) {
      n_frames_ = checkpoint.part("results").numbers("frame times").size();
      row_ = parse_row(checkpoint.get_text("columns"), checkpoint.numbers("last row"));
    } else if (simulation_->has_solution())
      record(true);
  }

  /// Returns why it stopped early, if it did.
  std::string march()
  {
    for (const double until : input_.output_times)
      while (simulation_->time() < (1 - 1e-13) * until && !simulation_->stop_reason()) {
        if (std::string cause = first_report(own_interruption(), ranks_.communicator()); !cause.empty())
          return cause;
        if (ranks_.root_says(times_.elapsed() - last_checkpoint_ >= input_.checkpointing.interval))
          write_checkpoint();
        const double began = times_.elapsed();
        advance(until);
        record(simulation_->time() == until || simulation_->stop_reason());
        longest_step_ = std::max(longest_step_, times_.elapsed() - began);
      }
    return "";
  }

  std::string own_interruption() const
  {
    if (!caught_signal().empty())
      return caught_signal();
    // Every launch takes at least one step, or a job that resubmits itself might never end.
    if (longest_step_ > 0 &&
        seconds_since_launch() + 2 * longest_step_ > input_.checkpointing.wall_time_limit)
      return "Checkpoint/Wall time limit";
    std::error_code ignored;
    const bool is_told =
        ranks_.is_root() && !options_.stop_file.empty() && exists(options_.stop_file, ignored);
    return is_told ? "another case of the sweep" : "";
  }

  void advance(double until)
  {
    try {
      simulation_->advance(until);
    } catch (const RunFailure &failure) {
      write_checkpoint(); // first, so that a resumed run does not keep the extra frame
      if (!frame_is_current_ && simulation_->has_solution())
        write_frame();
      throw RunFailure("at t = " + to_text(simulation_->time() * input_.scales.time) + " " + failure.what() +
                       ". The last good state and a checkpoint are in " + input_.directory.string());
    }
  }

  void record(bool with_frame)
  {
    const bool is_first = row_.empty();
    row_ = simulation_->statistics();
    frame_is_current_ = with_frame;
    ranks_.on_root([&] {
      if (is_first && simulation_->time() > 0)
        output_->results.add_statistics(dry_row(row_, simulation_->dry_values(row_)));
      output_->results.add_statistics(row_);
      for (const auto &[topic, warning] : simulation_->warnings())
        if (warned_.insert(topic).second)
          output_->log.warning("at t = " + to_text(column(row_, "time")) + " " + warning);
      if (!with_frame)
        show_progress();
    });
    if (with_frame)
      write_frame();
    times_.lap(Phase::output);
  }

  void write_frame()
  {
    const std::string extension = simulation_->write_fields(input_.directory / frame_name(n_frames_++));
    ranks_.on_root([&] {
      output_->results.add_front(simulation_->front());
      output_->results.add_frame(column(row_, "time"), extension);
      output_->log.line(summary_line(row_));
    });
  }

  void show_progress()
  {
    const double done = simulation_->share_done(input_.output_times.back());
    if (!done_at_launch_)
      done_at_launch_ = output_->checkpoint ? done : 0;
    output_->log.progress(to_text(std::floor(100 * done)) + " %, t = " + to_text(column(row_, "time"), 4),
                          times_.elapsed(),
                          times_.elapsed() * (1 - done) / std::max(done - *done_at_launch_, 1e-9));
  }

  void write_checkpoint()
  {
    ranks_.on_root([&] {
      Record checkpoint;
      checkpoint.set_part("setting", input_.checkpointing.fixed_settings);
      checkpoint.set_part("results", output_->results.mark());
      checkpoint.set_part("state", simulation_->save());
      checkpoint.set_text("columns", boost::trim_copy(csv_header(row_)));
      checkpoint.set("last row", values_of(row_));
      imbibe::write_checkpoint(input_.directory, checkpoint);
    });
    last_checkpoint_ = times_.elapsed();
    times_.lap(Phase::output);
  }

  void close(const std::string &interruption)
  {
    Log &log = output_->log;
    const bool has_drop_left = std::isfinite(input_.stops.capacity);
    if (interruption.empty())
      log.line("Finished: " + simulation_->stop_reason().value_or(
                                  has_drop_left ? "the end time came before the drop was absorbed"
                                                : "the end time is reached"));
    else
      log.line("Stopped early by " + interruption +
               " at t = " + to_text(simulation_->time() * input_.scales.time) +
               ". To go on, run again with --set Resume=true");
    log.line("The results are in " + input_.directory.string() + "; open solution.pvd in ParaView");
    log.line(simulation_->work_summary());
    log.line(phases_line(times_));
  }

  const Case &input_;
  const Ranks &ranks_;
  const RunOptions &options_;
  PhaseTimes times_;
  std::optional<RunOutput> output_;
  std::unique_ptr<Simulation> simulation_;

  Row row_;
  std::size_t n_frames_ = 0;
  bool frame_is_current_ = false;
  std::set<std::string> warned_;
  std::optional<double> done_at_launch_;
  double last_checkpoint_ = 0;
  double longest_step_ = 0;
};
} // namespace

Outcome run_case(const Case &input, const Ranks &ranks, const RunOptions &options)
{
  return Run(input, ranks, options).execute();
}
} // namespace imbibe
