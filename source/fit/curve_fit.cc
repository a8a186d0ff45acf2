#include <imbibe/collective.h>
#include <imbibe/fit/curve_fit.h>
#include <imbibe/fit/report/files.h>
#include <imbibe/fit/report/verdict.h>
#include <imbibe/interrupted.h>
#include <imbibe/io/manifest.h>
#include <imbibe/run/interruption.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

#include <iostream>

namespace imbibe
{
namespace
{
class CurveFit
{
public:
  CurveFit(const FitPlan &plan, const FitProblem &problem, const Ranks &ranks,
           std::filesystem::path stop_file)
      : plan_(plan), problem_(problem), ranks_(ranks), stop_file_(std::move(stop_file))
  {}

  bool is_resumed() const { return saved_.has_value(); }

  JobResult execute(Histories &known, bool has_done_new)
  {
    ranks_.on_root([&] { open(); });
    try {
      Watch(problem_.guess.checkpointing.wall_time_limit, stop_file_, ranks_)
          .check(has_done_new ? std::numeric_limits<double>::min() : 0);
      const FitResult result = search(known);
      const Verdict verdict = verdict_on(problem_, result);
      ranks_.on_root([&] { write_fit_files(problem_, result, verdict.caveat); });
      JobResult job{finished};
      for (const std::string &row : fit_rows(problem_, result))
        job.values.set_text("row " + std::to_string(job.values.values().size()), row);
      job.values.set_text("later cells", later_fit_cells(result));
      std::vector<std::string> remarks = verdict.warnings;
      remarks.insert(remarks.end(), problem_.notes.begin(), problem_.notes.end());
      job.values.set_text("warnings", boost::join(remarks, " | "));
      if (const std::string failure = plan_.makes_best_run ? run_best(result) : ""; !failure.empty()) {
        job.status = run_failed;
        job.values.set_text("cause", failure);
      }
      ranks_.on_root([&] { conclude(result, verdict); });
      return job;
    } catch (const Interrupted &interrupted) {
      ranks_.on_root([&] {
        say("Stopped early by " + (interrupted.what() + (" while fitting" + std::string(resume_advice))));
      });
      return {};
    } catch (const RunFailure &failure) {
      if (log_)
        log_->error(failure.what());
      throw;
    }
  }

private:
  void open()
  {
    directory_.emplace(problem_.directory);
    saved_ = RunCache::find_saved(problem_);
    const std::optional<std::filesystem::path> aside =
        saved_ ? std::nullopt : directory_->set_results_aside(true);
    Manifest{"fit"}.write(problem_.directory / Manifest::file_name);
    open_log();
    if (aside)
      log_->line("The earlier results are now in " + aside->string());
    log_->line((saved_ ? "Resuming the fit to " : "Fitting ") + counted(problem_.data.size(), "reading") +
               ", up to t = " + problem_.guess.scales.in_words(last_time(problem_.data), "s"));
    for (const std::string &note : plan_.notes)
      log_->line(note);
    for (const std::string &note : problem_.notes)
      log_->line(note);
    for (const std::string &warning : plan_.has_many() ? std::vector<std::string>() : plan_.warnings)
      log_->warning(warning);
    for (const std::string &warning : problem_.guess.warnings)
      warn("at the first guess, " + warning);
    create_directory(problem_.directory / trials_folder);
    write_case_file(problem_.guess, problem_.directory / trials_folder / guess_file);
  }

  /// Those of one of several curves would swamp the others'.
  void warn(const std::string &text)
  {
    if (plan_.has_many())
      log_->line("Warning: " + text);
    else
      log_->warning(text);
  }

  void open_log() { log_.emplace(problem_.directory / "log.txt", plan_.has_many()); }

  /// To the log, and for one of several curves to the standard output too.
  void say(const std::string &text)
  {
    log_->line(text);
    if (plan_.has_many())
      std::cout << problem_.name + ": " + text + '\n' << std::flush;
  }

  FitResult search(Histories &known)
  {
    constexpr double seconds_between_lines = 5;
    double next_line = seconds_between_lines;
    Vector best;
    const auto progress = [](const RunCache &cache) {
      return std::to_string(cache.count()) + " forward runs in " + duration_text(cache.seconds());
    };
    RunCache cache(problem_, known, saved_, ranks_, stop_file_, [&](const RunCache &so_far) {
      if (so_far.seconds() > next_line) {
        say(progress(so_far) + "; the best so far is " + values_in_words(problem_, best));
        next_line = 1.1 * so_far.seconds() + seconds_between_lines;
      }
    });
    try {
      FitResult result = fit_curve(problem_, cache, best);
      cache.write_checkpoint();
      ranks_.on_root([&] {
        log_->line("The fit took " + progress(cache));
        remove(problem_.directory / stall_note);
      });
      return result;
    } catch (const Interrupted &interrupted) {
      cache.write_checkpoint();
      ranks_.on_root([&] {
        if (cache.count() > 0)
          log_->line("The best so far is " + values_in_words(problem_, best));
        if (cache.count() == 0 && interrupted.what() == std::string(by_wall_time))
          note_stall(problem_.directory, problem_.guess.checkpointing.wall_time_limit);
      });
      throw;
    }
  }

  /// It takes over the directory and the log for the while. Returns why it failed, if it did.
  std::string run_best(const FitResult &result)
  {
    Case best;
    ranks_.together([&] { best = best_case(problem_, result); });
    ranks_.on_root([&] { best.checkpointing.resume = saved_ && find_checkpoint(problem_.directory); });
    best.checkpointing.resume = ranks_.root_says(best.checkpointing.resume);
    log_.reset();
    directory_.reset();
    Outcome outcome;
    std::string failure;
    try {
      outcome = run_case(best, ranks_, {plan_.has_many(), stop_file_, true});
    } catch (const RunFailure &error) {
      failure = "the fit is written, but its best run failed: " + squeezed(error.what());
    }
    ranks_.on_root([&] {
      open_log();
      if (!failure.empty())
        std::cerr << "Error: " + (plan_.has_many() ? problem_.name + ": " : "") + failure + '\n';
    });
    if (!outcome.interruption.empty())
      throw Interrupted(outcome.interruption);
    return failure;
  }

  void conclude(const FitResult &result, const Verdict &verdict)
  {
    for (const std::string &line : verdict.lines)
      log_->line(line);
    for (const std::string &warning : verdict.warnings)
      warn(warning);
    say(plan_.has_many()
            ? in_brief(problem_, result)
            : "The fit is in " + (problem_.directory / "fit.csv").string() +
                  ", and its case in fitted.prm. Run that with --cases " +
                  (problem_.directory / "alternatives.csv").string() + " for a prediction's range");
  }

  const FitPlan &plan_;
  const FitProblem &problem_;
  const Ranks &ranks_;
  std::filesystem::path stop_file_;
  std::optional<OutputDirectory> directory_;
  std::optional<Log> log_;
  std::optional<Record> saved_;
};
} // namespace

JobResult fit_and_report(const FitPlan &plan, const FitProblem &problem, const Ranks &ranks,
                         const std::filesystem::path &stop_file, FitMemory &memory)
{
  CurveFit fit(plan, problem, ranks, stop_file);
  JobResult result = fit.execute(memory.runs, memory.has_done_new);
  memory.has_done_new = memory.has_done_new || ranks.root_says(!fit.is_resumed());
  return result;
}
} // namespace imbibe
