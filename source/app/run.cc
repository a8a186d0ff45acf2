#include <imbibe/app/run.h>
#include <imbibe/app/tracking_output.h>
#include <imbibe/errors.h>
#include <imbibe/io/log.h>
#include <imbibe/io/results.h>
#include <imbibe/parameters/text.h>
#include <imbibe/tracking/tracker.h>

#include <deal.II/base/config.h>

#include <Trilinos_version.h>

namespace imbibe
{
namespace
{
/// What the root rank writes to.
struct Output
{
  Output(const Case &input, bool quiet)
      : directory(input.directory), set_aside(directory.set_results_aside()),
        log(directory.path() / "log.txt", quiet), results(directory)
  {
    replace_file(directory.path() / "parameters.prm", input.parameter_file);
  }

  OutputDirectory directory;
  std::optional<std::filesystem::path> set_aside;
  Log log;
  Results results;
};

std::string summary(const Row &row)
{
  return "t = " + to_text(column(row, "time")) + ": radius " + to_text(column(row, "front_radius")) +
         ", depth " + to_text(column(row, "front_depth")) + ", volume " +
         to_text(column(row, "wetted_volume")) + ", influx " + to_text(column(row, "influx"));
}

/// Steps lengthen as a front slows, so their count is extrapolated as a power of time.
double share_of_steps_done(const State &state, double end_time)
{
  const double power = std::min(1., state.time / (state.next_step * state.steps));
  return std::pow(state.time / end_time, power);
}

class Run
{
public:
  Run(const Case &input, const Ranks &ranks, bool quiet) : input_(input), ranks_(ranks)
  {
    ranks.on_root([&] {
      output_.emplace(input, quiet);
      greet();
    });
  }

  Row execute()
  {
    try {
      tracker_.emplace(input_.model, input_.numerics, input_.stops, input_.start, ranks_.communicator(),
                       times_);
      record(true);
      for (const double until : input_.output_times)
        while (tracker_->state().time < until &&
               !stop_reason(tracker_->state(), tracker_->stage(), input_.stops)) {
          advance(until);
          record(tracker_->state().time == until ||
                 stop_reason(tracker_->state(), tracker_->stage(), input_.stops));
        }
      ranks_.on_root([&] { close(); });
    } catch (const RunFailure &failure) {
      if (output_)
        output_->log.error(failure.what());
      throw;
    }
    return row_;
  }

private:
  void greet()
  {
    Log &log = output_->log;
    log.line(version_text() + " on " + std::to_string(ranks_.size()) +
             (ranks_.size() == 1 ? " rank" : " ranks"));
    if (output_->set_aside)
      log.line("The earlier results are now in " + output_->set_aside->string());
    for (const std::string &warning : input_.warnings)
      log.warning(warning);
  }

  void advance(double until)
  {
    try {
      tracker_->advance(until);
    } catch (const RunFailure &failure) {
      if (!frame_is_current_)
        ranks_.on_root([&] { write_frame(); });
      throw RunFailure("at t = " + to_text(column(row_, "time")) + " " + failure.what() +
                       ". The last good state is in " + input_.directory.string());
    }
  }

  void record(bool with_frame)
  {
    row_ = statistics_row(input_, tracker_->state(), tracker_->stage());
    frame_is_current_ = with_frame;
    ranks_.on_root([&] {
      output_->results.add_statistics(row_);
      if (with_frame)
        write_frame();
      else
        show_progress();
    });
    times_.lap(Phase::output);
  }

  void write_frame()
  {
    Results &results = output_->results;
    const Frame frame = field_frame(input_, tracker_->state(), tracker_->stage());
    replace_file(input_.directory / (results.next_frame_name() + ".vtu"),
                 [&](OutputFile &file) { write_vtu(file, frame); });
    results.add_front(front_rows(input_, tracker_->state(), tracker_->stage()));
    results.add_frame(frame.time, ".vtu");
    output_->log.line(summary(row_));
  }

  void show_progress()
  {
    const double done = share_of_steps_done(tracker_->state(), input_.output_times.back());
    output_->log.progress(to_text(std::floor(100 * done)) + " %, t = " + to_text(column(row_, "time"), 4),
                          times_.elapsed(), times_.elapsed() * (1 - done) / done);
  }

  void close()
  {
    const State &state = tracker_->state();
    output_->results.sync();
    output_->log.line("Finished: " + std::to_string(state.steps) + " steps and " +
                      std::to_string(state.rejected_steps) + " retried, in " + to_text(times_.elapsed(), 3) +
                      " s");
    output_->log.line("The results are in " + input_.directory.string() + "; open solution.pvd in ParaView");
  }

  const Case &input_;
  const Ranks &ranks_;
  PhaseTimes times_;
  std::optional<Output> output_;
  std::optional<Tracker> tracker_;
  Row row_;
  bool frame_is_current_ = false;
};
} // namespace

Row run_case(const Case &input, const Ranks &ranks, bool quiet)
{
  return Run(input, ranks, quiet).execute();
}

std::string version_text()
{
  return "imbibe " IMBIBE_VERSION " (deal.II " DEAL_II_PACKAGE_VERSION ", Trilinos " TRILINOS_VERSION_STRING
         ")";
}
} // namespace imbibe
