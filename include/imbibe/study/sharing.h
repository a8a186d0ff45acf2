#pragma once

#include <imbibe/errors.h>
#include <imbibe/ranks.h>
#include <imbibe/text/record.h>

#include <filesystem>
#include <optional>

namespace imbibe
{
struct JobResult
{
  ExitStatus status = stopped_early;
  Record values = {};
};

/// Pieces of work that need nothing of one another.
struct Jobs
{
  std::vector<std::string> names;
  std::filesystem::path directory; ///< It must be locked.

  /// Collective over the team. It should stop early if the file appears. An InputError or a RunFailure is
  /// reported, and fails this job alone.
  std::function<JobResult(std::size_t index, const Ranks &team, const std::filesystem::path &stop_file)> run;
};

/// Does the jobs on teams of ranks, and gives every rank all the results. A team that has finished its share
/// takes jobs that others have not begun. Once one has stopped early, all do. Collective.
std::vector<JobResult> run_in_teams(const Jobs &jobs, const Ranks &ranks);

/// The worst of the statuses.
ExitStatus overall_status(const std::vector<JobResult> &results);

/// Some of the ranks, for as long as the object lives.
class Team
{
public:
  /// Splits the ranks into so many teams of neighbours. Collective.
  Team(const Ranks &all, int n_teams);
  Team(const Team &) = delete;
  Team &operator=(const Team &) = delete;
  ~Team() { MPI_Comm_free(&communicator_); }

  int number() const { return number_; }
  Ranks members() const { return Ranks(communicator_); }

private:
  int number_;
  MPI_Comm communicator_ = MPI_COMM_NULL;
};
} // namespace imbibe
