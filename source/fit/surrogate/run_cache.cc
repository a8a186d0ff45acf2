#include <imbibe/case/resuming.h>
#include <imbibe/collective.h>
#include <imbibe/fit/surrogate/run_cache.h>
#include <imbibe/interrupted.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/run/interruption.h>
#include <imbibe/study/sharing.h>
#include <imbibe/text/text.h>

namespace imbibe
{
RunCache::RunCache(const FitProblem &problem, Histories &known, const std::optional<Record> &saved,
                   const Ranks &ranks, std::filesystem::path stop_file,
                   std::function<void(const RunCache &)> report)
    : problem_(problem), known_(known), ranks_(ranks), stop_file_(std::move(stop_file)),
      report_(std::move(report))
{
  const Record record = Record::parse(first_report(saved ? saved->text() : "", ranks.communicator()));
  for (int i = 0; record.has("key " + std::to_string(i)); ++i) {
    const std::string &key = *used_.insert(record.get_text("key " + std::to_string(i))).first;
    History history = History::restore(record.part("trial " + std::to_string(i)));
    if (History &kept = known[key]; history.times.size() >= kept.times.size())
      kept = std::move(history);
  }
}

std::optional<Record> RunCache::find_saved(const FitProblem &problem)
{
  const Checkpointing &checkpointing = problem.guess.checkpointing;
  const std::optional<FoundCheckpoint> found =
      checkpointing.resume ? find_checkpoint(problem.directory / trials_folder) : std::nullopt;
  if (!found)
    return std::nullopt;
  check_same_case(found->record.part("setting"), checkpointing);
  return found->record;
}

void RunCache::write_checkpoint()
{
  ranks_.on_root([&] {
    Record record;
    record.set_part("setting", problem_.guess.checkpointing.fixed_settings);
    int number = 0;
    for (const std::string &key : used_) {
      record.set_text("key " + std::to_string(number), key);
      record.set_part("trial " + std::to_string(number++), known_.at(key).save());
    }
    imbibe::write_checkpoint(problem_.directory / trials_folder, record, MPI_COMM_SELF);
  });
  last_checkpoint_ = seconds();
}

std::string RunCache::key_of(const ForwardRun &run) const
{
  std::string key = to_text(run.coarsening, 17) + "; " + to_text(run.first_landing, 17);
  for (const Assignments *assignments : {&problem_.own_settings, &run.assignments})
    for (const auto &[path, value] : *assignments)
      key.append("; ").append(path).append(": ").append(value);
  return key;
}

std::vector<const History *> RunCache::fetch(const std::vector<ForwardRun> &runs, const Goal &goal,
                                             const Goal &further)
{
  std::vector<ForwardRun> missing;
  std::vector<const History *> histories;
  for (const ForwardRun &run : runs) {
    const std::string &key = *used_.insert(key_of(run)).first;
    const History &history = *histories.emplace_back(&known_[key]);
    if (!history.reaches(goal) && history.could_go_on(goal))
      missing.push_back(run);
  }
  if (!missing.empty())
    run_side_by_side(missing, further);
  return histories;
}

History RunCache::run_on(const Ranks &team, const ForwardRun &run, const Goal &goal)
{
  Watch watch(problem_.guess.checkpointing.wall_time_limit, stop_file_, team);
  watch.longest_step = longest_step_;
  return run_forward(problem_, run, goal, team, [&](const auto &step) {
    // A first run may overrun, or a job that resubmits itself might never end.
    watch.take_step(step, count_ == 0);
    longest_step_ = watch.longest_step;
  });
}

void RunCache::run_side_by_side(const std::vector<ForwardRun> &runs, const Goal &goal)
{
  // Only an octree is large enough to gain from a team.
  const bool is_large = problem_.guess.grid && problem_.guess.grid->domain.is_3d();
  const int n_teams = is_large ? std::min(ranks_.size(), static_cast<int>(runs.size())) : ranks_.size();
  const Team team(ranks_, n_teams);
  std::vector<std::string> results(runs.size());
  std::string interruption;
  try {
    for (std::size_t i = team.number(); i < runs.size(); i += n_teams)
      results[i] = run_on(team.members(), runs[i], goal).save().text();
  } catch (const Interrupted &interrupted) {
    interruption = interrupted.what();
  }

  for (std::size_t i = 0; i < runs.size(); ++i)
    if (const std::string text = first_report(results[i], ranks_.communicator()); !text.empty()) {
      known_[key_of(runs[i])] = History::restore(Record::parse(text));
      ++count_;
    }
  if (interruption = first_report(interruption, ranks_.communicator()); !interruption.empty())
    throw Interrupted(interruption);

  ranks_.on_root([&] { report_(*this); });
  if (ranks_.root_says(seconds() - last_checkpoint_ >= problem_.guess.checkpointing.interval))
    write_checkpoint();
}
} // namespace imbibe
