#include <imbibe/collective.h>
#include <imbibe/run/interruption.h>
#include <imbibe/run/run_output.h>
#include <imbibe/study/sharing.h>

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
  explicit Noticeboard(const Sweep &sweep) : folder_(sweep.directory / ".teams") {}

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

/// A team's own cases, then the others' from the last. They are dealt back and forth, which evens out a cost
/// that rises or falls along the list.
std::deque<std::size_t> cases_to_try(int team, int n_teams, std::size_t n_cases)
{
  std::deque<std::size_t> order;
  for (std::size_t i = n_cases; i-- > 0;)
    if (const int turn = static_cast<int>(i) % (2 * n_teams); team == std::min(turn, 2 * n_teams - 1 - turn))
      order.push_front(i);
    else
      order.push_back(i);
  return order;
}

class Team
{
public:
  Team(const Ranks &members, const Noticeboard &board) : members_(members), board_(board) {}

  /// Nothing if another team has the case.
  std::optional<SweepResult> take(const Case &input, std::size_t index)
  {
    const std::string name = input.directory.filename().string();
    try {
      bool is_ours = false;
      members_.on_root([&] { is_ours = board_.claim(index); });
      return members_.root_says(is_ours) ? std::optional(run(input, name)) : std::nullopt;
    } catch (const RunFailure &failure) {
      say(std::cerr, "Error: " + name + ": " + failure.what());
    } catch (const InputError &error) {
      say(std::cerr, "Error: " + name + ": " + error.what());
    }
    return SweepResult{run_failed, {}};
  }

private:
  SweepResult run(const Case &input, const std::string &name)
  {
    const std::string reason =
        first_report(reason_to_stop(input.checkpointing.wall_time_limit, longest_work_, board_.stop_file()),
                     members_.communicator());
    const Outcome outcome =
        reason.empty() ? run_case(input, members_, {true, board_.stop_file()}) : Outcome{{}, reason};
    longest_work_ = std::max(longest_work_, outcome.longest_work);
    if (outcome.interruption.empty()) {
      say(std::cout, name + ": " + summary_line(outcome.last_row, input.scales));
      return {finished, outcome.last_row, outcome.errors};
    }
    say(std::cout,
        name + ": stopped early by " + outcome.interruption + ". To go on, run again with --set Resume=true");
    if (members_.is_root())
      board_.ask_all_to_stop();
    return {};
  }

  void say(std::ostream &stream, const std::string &text) const
  {
    if (members_.is_root())
      stream << text + '\n' << std::flush;
  }

  Ranks members_;
  const Noticeboard &board_;
  double longest_work_ = 0;
};

/// The results of the cases that this rank's team took.
std::vector<std::optional<SweepResult>> run_share(const Sweep &sweep, const Ranks &ranks,
                                                  const Noticeboard &board)
{
  const int n_teams = std::min(ranks.size(), static_cast<int>(sweep.cases.size()));
  const int own_team = ranks.rank() * n_teams / ranks.size();
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_split(ranks.communicator(), own_team, ranks.rank(), &communicator);
  Team team(Ranks(communicator), board);

  std::vector<std::optional<SweepResult>> results(sweep.cases.size());
  for (const std::size_t i : cases_to_try(own_team, n_teams, results.size())) {
    results[i] = team.take(sweep.cases[i], i);
    if (results[i] && results[i]->status == stopped_early)
      break;
  }
  MPI_Comm_free(&communicator);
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

/// From the team that finished the case, or else from one that failed to claim or to run it.
SweepResult broadcast(const std::optional<SweepResult> &own, const Ranks &ranks)
{
  Record record;
  if (own) {
    record.set("status", own->status);
    record.set_last_row(own->last_row);
    Record errors;
    errors.set_last_row(own->errors);
    record.set_part("errors", errors);
  }
  const std::string success =
      first_report(own && own->status == finished ? record.text() : "", ranks.communicator());
  record = Record::parse(success.empty() ? first_report(record.text(), ranks.communicator()) : success);
  if (!record.has("status"))
    return {};
  return {static_cast<ExitStatus>(record.number("status")), record.last_row(),
          record.part("errors").last_row()};
}
} // namespace

std::vector<SweepResult> run_in_teams(const Sweep &sweep, const Ranks &ranks)
{
  const Noticeboard board(sweep);
  ranks.on_root([&] { board.put_up(); });
  const std::vector<std::optional<SweepResult>> share = run_share(sweep, ranks, board);
  wait_for_all(ranks, board);

  std::vector<SweepResult> results;
  results.reserve(share.size());
  for (const std::optional<SweepResult> &own : share)
    results.push_back(broadcast(own, ranks));
  ranks.on_root([&] { board.take_down(); });
  return results;
}
} // namespace imbibe
