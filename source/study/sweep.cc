#include <imbibe/errors.h>
#include <imbibe/run/run_output.h>
#include <imbibe/study/sharing.h>
#include <imbibe/study/sweep.h>
#include <imbibe/text/text.h>

#include <iostream>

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
  std::optional<OutputDirectory> directory;
  ranks.on_root([&] {
    directory.emplace(sweep.directory);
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

  const std::vector<SweepResult> results = run_in_teams(sweep, ranks);
  const auto any = [&](ExitStatus status) {
    return std::any_of(results.begin(), results.end(),
                       [&](const auto &result) { return result.status == status; });
  };
  const ExitStatus status = any(stopped_early) ? stopped_early : any(run_failed) ? run_failed : finished;
  ranks.on_root([&] {
    replace_file(sweep.directory / "summary.csv", summary_table(sweep, results));
    std::cout << "The summary is in " << (sweep.directory / "summary.csv").string() << std::endl;
    if (conclude && status == finished)
      conclude(results);
  });
  return status;
}
} // namespace imbibe
