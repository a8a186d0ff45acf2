#include <imbibe/collective.h>
#include <imbibe/parameters/parameter.h>
#include <imbibe/run/interruption.h>
#include <imbibe/study/sharing.h>

#include <algorithm>
#include <deque>
#include <fstream>
#include <iostream>
#include <thread>

namespace imbibe
{
namespace
{
/// The teams leave notes for one another in a folder, since a busy one would answer no message.
class Noticeboard
{
public:
  explicit Noticeboard(const std::filesystem::path &directory) : folder_(directory / ".teams") {}

  void put_up() const
  {
    take_down();
    create_directory(folder_);
  }
  void take_down() const { remove_all(folder_); }

  /// True for the first to ask.
  bool claim(std::size_t index) const { return create_directory(folder_ / std::to_string(index)); }

  std::filesystem::path stop_file() const { return folder_ / "stop"; }
  void ask_all_to_stop() const { std::ofstream(stop_file()).put('\n'); }

private:
  std::filesystem::path folder_;
};

/// A team's own jobs, then the others' from the last. They are dealt back and forth, which evens out a cost
/// that rises or falls along the list.
std::deque<std::size_t> jobs_to_try(int team, int n_teams, std::size_t n_jobs)
{
  std::deque<std::size_t> order;
  for (std::size_t i = n_jobs; i-- > 0;)
    if (const int turn = static_cast<int>(i) % (2 * n_teams); team == std::min(turn, 2 * n_teams - 1 - turn))
      order.push_front(i);
    else
      order.push_back(i);
  return order;
}

/// Nothing if another team has the job.
std::optional<JobResult> take(const Jobs &jobs, std::size_t index, const Ranks &team,
                              const Noticeboard &board)
{
  const auto failed = [&](const std::exception &error) {
    if (team.is_root())
      std::cerr << "Error: " + jobs.names[index] + ": " + error.what() + '\n';
    JobResult result{run_failed};
    result.values.set_text("cause", error.what());
    return result;
  };
  try {
    bool is_ours = false;
    team.on_root([&] { is_ours = board.claim(index); });
    return team.root_says(is_ours) ? std::optional(jobs.run(index, team, board.stop_file())) : std::nullopt;
  } catch (const RunFailure &failure) {
    return failed(failure);
  } catch (const InputError &error) {
    return failed(error);
  }
}

/// The results of the jobs that this rank's team took.
std::vector<std::optional<JobResult>> run_share(const Jobs &jobs, const Ranks &ranks,
                                                const Noticeboard &board)
{
  const int n_teams = std::min(ranks.size(), static_cast<int>(jobs.names.size()));
  const Team team(ranks, n_teams);
  std::vector<std::optional<JobResult>> results(jobs.names.size());
  for (const std::size_t i : jobs_to_try(team.number(), n_teams, results.size())) {
    results[i] = take(jobs, i, team.members(), board);
    if (results[i] && results[i]->status == stopped_early) {
      board.ask_all_to_stop();
      break;
    }
  }
  return results;
}

/// A rank with nothing left to do sleeps, but still passes a signal on.
void wait_for_all(const Ranks &ranks, const Noticeboard &board)
{
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(ranks.communicator(), &arrival);
  for (int all_here = 0; MPI_Test(&arrival, &all_here, MPI_STATUS_IGNORE), all_here == 0;) {
    if (!reason_to_stop(Range::unbounded, 0, {}).empty())
      board.ask_all_to_stop();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

/// From the team that finished the job, or else from one that failed to claim or to do it.
JobResult broadcast(const std::optional<JobResult> &own, const Ranks &ranks)
{
  Record record;
  if (own) {
    record.set("status", own->status);
    record.set_part("values", own->values);
  }
  const std::string success =
      first_report(own && own->status == finished ? record.text() : "", ranks.communicator());
  record = Record::parse(success.empty() ? first_report(record.text(), ranks.communicator()) : success);
  if (!record.has("status"))
    return {};
  return {static_cast<ExitStatus>(record.number("status")), record.part("values")};
}
} // namespace

Team::Team(const Ranks &all, int n_teams) : number_(all.rank() * n_teams / all.size())
{
  MPI_Comm_split(all.communicator(), number_, all.rank(), &communicator_);
}

std::vector<JobResult> run_in_teams(const Jobs &jobs, const Ranks &ranks)
{
  const Noticeboard board(jobs.directory);
  ranks.on_root([&] { board.put_up(); });
  const std::vector<std::optional<JobResult>> share = run_share(jobs, ranks, board);
  wait_for_all(ranks, board);

  std::vector<JobResult> results;
  results.reserve(share.size());
  for (const std::optional<JobResult> &own : share)
    results.push_back(broadcast(own, ranks));
  ranks.on_root([&] { board.take_down(); });
  return results;
}

ExitStatus overall_status(const std::vector<JobResult> &results)
{
  ExitStatus worst = finished;
  for (const JobResult &result : results)
    worst = std::max(worst, result.status);
  return worst;
}
} // namespace imbibe
