#include <imbibe/collective.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/run/interruption.h>
#include <imbibe/run/run_output.h>
#include <imbibe/study/sweep.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <iostream>
#include <regex>

namespace imbibe
{
namespace
{
constexpr std::size_t longest_folder_name = 255;

std::string folder_name(const std::vector<std::string> &paths, const std::vector<std::string> &values)
{
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    std::string &part = parts.emplace_back(paths[i].substr(paths[i].find('/') + 1) + "=" + values[i]);
    std::replace_if(
        part.begin(), part.end(), [](char c) { return c == ' ' || c == '/' || c == ','; }, '_');
  }
  return boost::join(parts, ",");
}

struct ListEntry
{
  std::string path;
  std::size_t number; ///< From 1; 0 for the whole parameter.
};

ListEntry entry_of(const std::string &path)
{
  static const std::regex form(R"((.*\S)\s*\[([1-9]\d{0,3})\])");
  std::smatch parts;
  return !path.empty() && path.back() == ']' && std::regex_match(path, parts, form)
             ? ListEntry{parts[1], std::stoul(parts[2])}
             : ListEntry{path, 0};
}

/// All of a list's numbers carry a unit, or none does.
void set_entry(Settings &settings, const ListEntry &entry, const std::string &value, const Origin &origin)
{
  std::vector<std::string> items = list_items(settings.value(entry.path));
  if (entry.number > items.size())
    throw InputError(origin.place + ": " + entry.path + " has no entry " + std::to_string(entry.number));
  items[entry.number - 1] = value;
  const auto is_bare = [](const std::string &item) { return to_number(item).has_value(); };
  if (!std::all_of(items.begin(), items.end(), is_bare))
    for (std::string &item : items)
      item += is_bare(item) ? std::string(" ") + settings.pattern(entry.path).quantity.unit : "";
  settings.set(entry.path, boost::join(items, ", "), origin);
}

std::optional<double> number_as_read(const Settings &settings, const ListEntry &entry)
{
  for (const Settings::Entry &read : settings.entries())
    if (const Pattern::Kind kind = read.parameter.pattern.kind;
        read.parameter.path == entry.path && kind != Pattern::Kind::text && kind != Pattern::Kind::path)
      return to_number(entry.number == 0 ? read.meaning : list_items(read.meaning).at(entry.number - 1));
  return std::nullopt;
}

std::vector<std::vector<std::string>> combinations(const std::vector<Axis> &axes)
{
  std::vector<std::vector<std::string>> all(1);
  for (const Axis &axis : axes) {
    if (all.size() * axis.values.size() > most_cases)
      throw InputError("--sweep asks for more than the limit of " + std::to_string(most_cases) + " cases");
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string> &start : all)
      for (const std::string &value : axis.values)
        longer.emplace_back(start).push_back(value);
    all = std::move(longer);
  }
  return all;
}

Row error_columns(const SweepResult &result)
{
  Row columns;
  for (const auto &[name, error] : result.errors)
    columns.emplace_back(name + "_error", error);
  return columns;
}

/// The values, the case's exit status, its last statistics and their errors. Columns that a case lacks stay
/// empty.
std::string summary_table(const Sweep &sweep, const std::vector<SweepResult> &results)
{
  std::vector<std::string> columns;
  for (const bool of_errors : {false, true})
    for (const SweepResult &result : results)
      for (const auto &cell : of_errors ? error_columns(result) : result.last_row)
        if (std::find(columns.begin(), columns.end(), cell.first) == columns.end())
          columns.push_back(cell.first);

  std::string table = boost::join(sweep.paths, ",") + ",exit_status";
  for (const std::string &name : columns)
    table += "," + name;
  for (const std::string &name : sweep.manifest.labels)
    table += "," + csv_cell(name);
  for (std::size_t i = 0; i < results.size(); ++i) {
    table += '\n';
    for (const std::string &value : sweep.values[i])
      table += csv_cell(value) + ",";
    table += std::to_string(results[i].status);
    std::map<std::string, double> row(results[i].last_row.begin(), results[i].last_row.end());
    for (const auto &cell : error_columns(results[i]))
      row.insert(cell);
    for (const std::string &name : columns)
      table += "," + (row.count(name) > 0 ? to_text(row.at(name), result_digits) : "");
    for (const std::vector<std::string> &cells : sweep.labels)
      table += "," + csv_cell(cells[i]);
  }
  return table + '\n';
}

/// The longest work is that of this team's cases so far.
JobResult run_one(const Case &input, const Ranks &team, const std::filesystem::path &stop_file,
                  double &longest_work)
{
  const std::string reason = first_report(
      reason_to_stop(input.checkpointing.wall_time_limit, longest_work, stop_file), team.communicator());
  constexpr double small_case = 1; // seconds
  skip_syncs_for(exists(input.directory) ? 0 : small_case);
  const Outcome outcome = reason.empty() ? run_case(input, team, {true, stop_file}) : Outcome{{}, reason};
  skip_syncs_for(0);
  longest_work = std::max(longest_work, outcome.longest_work);
  const bool is_whole = outcome.interruption.empty();
  if (team.is_root())
    std::cout << input.directory.filename().string() + ": " +
                     (is_whole ? summary_line(outcome.last_row, input.scales)
                               : "stopped early by " + outcome.interruption + resume_advice) +
                     '\n'
              << std::flush;
  if (!is_whole)
    return {};
  JobResult result{finished};
  Record errors;
  errors.set_last_row(outcome.errors);
  result.values.set_last_row(outcome.last_row);
  result.values.set_part("errors", errors);
  return result;
}

std::vector<JobResult> run_all(const Sweep &sweep, const Ranks &ranks)
{
  double longest_work = 0;
  Jobs jobs{
      {}, sweep.directory, [&](std::size_t i, const Ranks &team, const std::filesystem::path &stop_file) {
        return run_one(sweep.cases[i], team, stop_file, longest_work);
      }};
  for (const Case &input : sweep.cases)
    jobs.names.push_back(input.directory.filename().string());
  return run_in_teams(jobs, ranks);
}
} // namespace

std::string varied_path(const Settings &settings, const std::string &typed, const Origin &origin)
{
  const ListEntry entry = entry_of(typed);
  const std::string path = settings.find_path(entry.path, origin);
  if (path == "Output/Directory" || path == "Resume" || path == "Fit/Data")
    throw InputError(origin.place + " cannot vary " + path);
  if (entry.number > 0 && settings.pattern(path).kind != Pattern::Kind::numbers)
    throw InputError(origin.place + ": " + path + " is no list of numbers");
  return path + (entry.number > 0 ? "[" + std::to_string(entry.number) + "]" : "");
}

const Pattern &varied_pattern(const Settings &settings, const std::string &path)
{
  return settings.pattern(entry_of(path).path);
}

void Sweep::add(std::vector<std::string> own, const Origin &origin)
{
  std::string folder = folder_name(paths, own);
  if (folder.size() > longest_folder_name || !folders.insert(folder).second)
    folder = "case-" + std::to_string(values.size() + 1);
  manifest.cases.push_back({folder});
  values.push_back(std::move(own));
  origins.push_back(origin);
}

Case Sweep::read(std::size_t index, bool is_skimmed)
{
  const Origin &origin = origins[index];
  const std::vector<std::string> &own = values[index];
  auto &[folder, numbers] = manifest.cases[index];
  try {
    Settings varied = settings;
    varied.is_skimmed = is_skimmed;
    for (std::size_t i = 0; i < own.size(); ++i)
      if (const ListEntry entry = entry_of(paths[i]); !own[i].empty())
        entry.number > 0 ? set_entry(varied, entry, own[i], origin) : varied.set(entry.path, own[i], origin);
    const std::filesystem::path typed = settings.value("Output/Directory");
    varied.set("Output/Directory", (typed / boost::replace_all_copy(folder, "$", "\\$")).string(), origin);
    Case input = read_case(varied, shelf);
    for (std::size_t i = 0; i < own.size(); ++i)
      if (const std::optional<double> number =
              own[i].empty() ? std::nullopt : number_as_read(varied, entry_of(paths[i])))
        numbers[paths[i]] = *number;
    // An interrupted sweep has cases that it never began.
    input.checkpointing.may_start_anew |= std::filesystem::exists(directory / ".lock");
    return input;
  } catch (const InputError &error) {
    if (is_skimmed) // The fault may lie only in what was left out.
      return read(index);
    const std::string cause = error.what();
    throw InputError(table.empty() || cause.rfind(origin.place, 0) == 0 ? cause
                                                                        : origin.place + ": " + cause);
  }
}

Axis read_axis(const Settings &settings, const std::string &assignment)
{
  const auto [typed_path, typed_list] = split_assignment(assignment, "--sweep");
  const std::string path = varied_path(settings, typed_path, {"--sweep", {}});
  const Pattern::Kind kind = varied_pattern(settings, path).kind;
  const std::string list = kind == Pattern::Kind::path ? typed_list : in_plain_signs(typed_list);
  Axis axis{path, sweep_values(list, kind)};

  const auto refuse = [&](const std::string &problem) {
    throw InputError("--sweep: " + axis.path + " = " + in_quotes(list) + " " + problem);
  };

  if (axis.values.empty())
    refuse("lists no values");
  if (const std::string doubt = doubt_about(list, true); !doubt.empty() && kind != Pattern::Kind::path)
    refuse(doubt);
  return axis;
}

Sweep plan_sweep(const Settings &settings, const std::vector<Axis> &axes)
{
  Sweep sweep(settings);
  for (const Axis &axis : axes) {
    if (std::count(sweep.paths.begin(), sweep.paths.end(), axis.path) > 0)
      throw InputError("--sweep names " + axis.path + " twice; list all its values in one");
    sweep.paths.push_back(axis.path);
  }

  for (const std::vector<std::string> &values : combinations(axes)) {
    if (const std::string folder = folder_name(sweep.paths, values); sweep.folders.count(folder) > 0)
      throw InputError("--sweep repeats " + in_quotes(folder) +
                       ". Commas separate the values, so a decimal comma must be a point");
    sweep.add(values, {"--sweep", {}});
  }
  return sweep;
}

ExitStatus run_sweep(const Sweep &sweep, const Ranks &ranks,
                     const std::function<void(const std::vector<SweepResult> &)> &conclude)
{
  std::optional<OutputDirectory> directory;
  ranks.on_root([&] {
    directory.emplace(sweep.directory);
    std::cout << version_text() << ": " << sweep.cases.size() << " cases on " << counted(ranks.size(), "rank")
              << std::endl;
    if (const auto aside =
            directory->set_aside({"summary.csv", "convergence.csv", "cases.csv", "ranges.csv"}))
      std::cout << "The earlier summary is now in " << aside->string() << std::endl;
    for (const std::string &note : sweep.notes)
      std::cout << note << std::endl;
    for (const std::string &warning : sweep.warnings)
      std::cerr << "Warning: " + warning + '\n';
    sweep.manifest.write(sweep.directory / Manifest::file_name);
    if (!sweep.table.empty())
      replace_file(sweep.directory / "cases.csv", sweep.table);
    // Now, not as each case begins: a resumed sweep must not mistake them for its own.
    for (const Case &input : sweep.cases)
      if (!input.checkpointing.resume && std::filesystem::exists(input.directory))
        if (const auto aside = OutputDirectory(input.directory).set_results_aside())
          std::cout << "The earlier results are now in " << aside->string() << std::endl;
  });

  const std::vector<JobResult> jobs = run_all(sweep, ranks);
  const ExitStatus status = overall_status(jobs);
  std::vector<SweepResult> results;
  results.reserve(jobs.size());
  for (const auto &[job_status, values] : jobs)
    results.push_back(job_status == finished
                          ? SweepResult{finished, values.last_row(), values.part("errors").last_row()}
                          : SweepResult{job_status, {}});
  ranks.on_root([&] {
    replace_file(sweep.directory / "summary.csv", summary_table(sweep, results));
    std::cout << "The summary is in " << (sweep.directory / "summary.csv").string() << std::endl;
    if (conclude && (status == finished || (status == run_failed && !sweep.table.empty())))
      conclude(results);
  });
  return status;
}
} // namespace imbibe
