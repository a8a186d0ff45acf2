#include <imbibe/app/interruption.h>
#include <imbibe/app/run_output.h>
#include <imbibe/app/sweep.h>
#include <imbibe/collective.h>
#include <imbibe/parameters/text.h>

#include <boost/algorithm/string/trim.hpp>

#include <fstream>
#include <iostream>
#include <thread>

namespace imbibe
{
namespace
{
std::string folder_name(const std::string &path, const std::string &value)
{
  std::string name = path.substr(path.find('/') + 1) + "=" + value;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == ' ' || c == '/'; }, '_');
  return name;
}

/// Deals the cases back and forth, which evens out a cost that rises or falls along the list.
int team_of_case(std::size_t index, int n_teams)
{
  const int turn = static_cast<int>(index) % (2 * n_teams);
  return turn < n_teams ? turn : 2 * n_teams - 1 - turn;
}

void ask_all_to_stop(const RunOptions &options)
{
  std::ofstream(options.stop_file).put('\n');
}

/// A rank that has finished its share sleeps, but still passes a signal on.
void wait_for_all(const Ranks &ranks, const RunOptions &options)
{
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(ranks.communicator(), &arrival);
  for (int all_here = 0; MPI_Test(&arrival, &all_here, MPI_STATUS_IGNORE), all_here == 0;) {
    if (!reason_to_stop(Range::unbounded, 0, {}).empty())
      ask_all_to_stop(options);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

SweepResult run_one(const Case &input, const Ranks &team, const RunOptions &options, double &longest_work)
{
  const auto say = [&](std::ostream &stream, const std::string &text) {
    if (team.is_root())
      stream << text + '\n' << std::flush;
  };
  const std::string name = input.directory.filename().string();
  try {
    Outcome outcome{
        {},
        first_report(reason_to_stop(input.checkpointing.wall_time_limit, longest_work, options.stop_file),
                     team.communicator())};
    if (outcome.interruption.empty())
      outcome = run_case(input, team, options);
    longest_work = std::max(longest_work, outcome.longest_work);
    if (outcome.interruption.empty()) {
      say(std::cout, name + ": " + summary_line(outcome.last_row));
      return {finished, outcome.last_row};
    }
    say(std::cout,
        name + ": stopped early by " + outcome.interruption + ". To go on, run again with --set Resume=true");
    if (team.is_root())
      ask_all_to_stop(options);
    return {};
  } catch (const RunFailure &failure) {
    say(std::cerr, "Error: " + name + ": " + failure.what());
  } catch (const InputError &error) {
    say(std::cerr, "Error: " + name + ": " + error.what());
  }
  return {run_failed, {}};
}

std::vector<SweepResult> run_share(const Sweep &sweep, const Ranks &ranks, const RunOptions &options)
{
  const int n_teams = std::min(ranks.size(), static_cast<int>(sweep.cases.size()));
  const int own_team = ranks.rank() * n_teams / ranks.size();
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_split(ranks.communicator(), own_team, ranks.rank(), &communicator);
  const Ranks team(communicator);

  std::vector<SweepResult> results(sweep.cases.size());
  double longest_work = 0;
  for (std::size_t i = 0; i < results.size(); ++i)
    if (team_of_case(i, n_teams) == own_team) {
      results[i] = run_one(sweep.cases[i], team, options, longest_work);
      if (results[i].status == stopped_early)
        break;
    }
  MPI_Comm_free(&communicator);
  wait_for_all(ranks, options);

  for (std::size_t i = 0; i < results.size(); ++i) {
    Record record;
    if (team_of_case(i, n_teams) == own_team) {
      record.set("status", results[i].status);
      record.set_text("columns", boost::trim_copy(csv_header(results[i].last_row)));
      record.set("values", values_of(results[i].last_row));
    }
    record = Record::parse(first_report(record.text(), ranks.communicator()));
    results[i] = {static_cast<ExitStatus>(record.number("status")),
                  parse_row(record.get_text("columns"), record.numbers("values"))};
  }
  return results;
}

/// The value, the case's exit status and its last statistics. Columns that a case lacks stay empty.
std::string summary_table(const Sweep &sweep, const std::vector<SweepResult> &results)
{
  std::vector<std::string> columns;
  for (const SweepResult &result : results)
    for (const auto &cell : result.last_row)
      if (std::find(columns.begin(), columns.end(), cell.first) == columns.end())
        columns.push_back(cell.first);

  std::string table = sweep.path + ",exit_status";
  for (const std::string &name : columns)
    table += "," + name;
  for (std::size_t i = 0; i < results.size(); ++i) {
    table += "\n" + sweep.values[i] + "," + std::to_string(results[i].status);
    const std::map<std::string, double> row(results[i].last_row.begin(), results[i].last_row.end());
    for (const std::string &name : columns)
      table += "," + (row.count(name) > 0 ? to_text(row.at(name), result_digits) : "");
  }
  return table + '\n';
}
} // namespace

Sweep plan_sweep(const Settings &settings, const std::string &typed_path,
                 const std::vector<std::string> &values)
{
  const Origin origin{"--sweep", {}};
  Sweep sweep{
      settings.find_path(typed_path, origin), values, {}, Settings(settings).text("Output/Directory")};
  if (sweep.path == "Output/Directory" || sweep.path == "Resume")
    throw InputError("--sweep cannot vary " + sweep.path);

  std::set<std::string> folders;
  for (const std::string &value : values) {
    const std::string folder = folder_name(sweep.path, value);
    if (value.empty() || !folders.insert(folder).second)
      throw InputError("--sweep has an empty or repeated value, " + in_quotes(value) +
                       ". Commas separate the values, so a decimal comma must be a point");
    Settings varied = settings;
    varied.set(sweep.path, value, origin);
    varied.set("Output/Directory", (sweep.directory / folder).string(), origin);
    sweep.cases.push_back(read_case(varied));
    // An interrupted sweep has cases that it never began.
    sweep.cases.back().checkpointing.may_start_anew |= std::filesystem::exists(sweep.directory / ".lock");
  }
  return sweep;
}

ExitStatus run_sweep(const Sweep &sweep, const Ranks &ranks,
                     const std::function<void(const std::vector<SweepResult> &)> &conclude)
{
  const RunOptions options{true, sweep.directory / ".stopping"};
  std::optional<OutputDirectory> directory;
  ranks.on_root([&] {
    directory.emplace(sweep.directory);
    std::filesystem::remove(options.stop_file);
    std::cout << version_text() << ": " << sweep.cases.size() << " cases on " << ranks.size()
              << (ranks.size() == 1 ? " rank" : " ranks") << std::endl;
    if (const auto aside = directory->set_aside({"summary.csv", "convergence.csv"}))
      std::cout << "The earlier summary is now in " << aside->string() << std::endl;
    // Now, not as each case begins: a resumed sweep must not mistake them for its own.
    for (const Case &input : sweep.cases)
      if (!input.checkpointing.resume && std::filesystem::exists(input.directory))
        if (const auto aside = OutputDirectory(input.directory).set_results_aside())
          std::cout << "The earlier results are now in " << aside->string() << std::endl;
  });

  const std::vector<SweepResult> results = run_share(sweep, ranks, options);
  const auto any = [&](ExitStatus status) {
    return std::any_of(results.begin(), results.end(),
                       [&](const auto &result) { return result.status == status; });
  };
  const ExitStatus status = any(stopped_early) ? stopped_early : any(run_failed) ? run_failed : finished;
  ranks.on_root([&] {
    std::filesystem::remove(options.stop_file);
    replace_file(sweep.directory / "summary.csv", summary_table(sweep, results));
    std::cout << "The summary is in " << (sweep.directory / "summary.csv").string() << std::endl;
    if (conclude && status == finished)
      conclude(results);
  });
  return status;
}
} // namespace imbibe
