#include <imbibe/errors.h>
#include <imbibe/fit/curve_fit.h>
#include <imbibe/fit/fit.h>
#include <imbibe/fit/report/files.h>
#include <imbibe/fit/report/verdict.h>
#include <imbibe/io/manifest.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <iostream>

namespace imbibe
{
namespace
{
std::string cell_of(const Record &values, const std::string &name)
{
  return values.has(name) ? csv_cell(values.get_text(name)) : "";
}

/// Each curve's rows of fit.csv, with its name. One that failed has its cause in place of numbers.
std::string table_of_fits(const FitPlan &plan, const std::vector<JobResult> &results)
{
  const FitProblem &sound = *plan.first_sound;
  std::string table =
      fit_header + std::string(",curve,folder,exit_status,cause,warnings") + later_fit_header + '\n';
  for (std::size_t i = 0; i < results.size(); ++i)
    for (std::size_t j = 0; j < sound.unknowns.size(); ++j) {
      const auto &[status, values] = results[i];

      table += (values.has("row 0") ? values.get_text("row " + std::to_string(j))
                                    : sound.unknowns[j].label() + ",nan,nan,nan,,nan,nan,nan,nan") +
               "," + csv_cell(plan.name(i)) + "," + csv_cell(plan.folder(i).filename().string()) + "," +
               std::to_string(status) + "," + cell_of(values, "cause") + "," + cell_of(values, "warnings") +
               (values.has("later cells") ? values.get_text("later cells") : later_fit_cells({})) + '\n';
    }
  return table;
}

/// Now, not as each curve begins: a resumed fit must not mistake earlier results for its own.
void prepare(const FitPlan &plan, const OutputDirectory &directory)
{
  std::cout << version_text() << ": fitting " << plan.size() << " curves" << std::endl;
  if (const auto aside = directory.set_results_aside(true))
    std::cout << "The earlier results are now in " << aside->string() << std::endl;
  Manifest{"fit"}.write(plan.directory / Manifest::file_name);
  for (std::size_t i = 0; i < plan.size(); ++i)
    if (!plan.first_sound->guess.checkpointing.resume && exists(plan.folder(i)))
      OutputDirectory(plan.folder(i)).set_results_aside(true);
}

void write_summary(const FitPlan &plan, const std::vector<JobResult> &results)
{
  replace_file(plan.directory / "fit.csv", table_of_fits(plan, results));
  Log log(plan.directory / "log.txt", false);
  std::set<std::string> warnings(plan.warnings.begin(), plan.warnings.end());
  warnings.insert(caveat_on_model(*plan.first_sound));
  for (const std::string &warning : warnings)
    if (!warning.empty())
      log.warning(warning);
  const auto is_fitted = [](const JobResult &result) { return result.values.has("row 0"); };
  log.line(std::to_string(std::count_if(results.begin(), results.end(), is_fitted)) + " of " +
           std::to_string(results.size()) + " curves are fitted. The table is " +
           (plan.directory / "fit.csv").string() +
           "; the log in each curve's folder says how far to trust it");
}

ExitStatus fit_many(const FitPlan &plan, const Ranks &ranks)
{
  std::optional<OutputDirectory> directory;
  ranks.on_root([&] { prepare(plan, directory.emplace(plan.directory)); });
  FitMemory memory;
  Jobs jobs{
      {}, plan.directory, [&](std::size_t i, const Ranks &team, const std::filesystem::path &stop_file) {
        return fit_and_report(plan, plan.problem(i), team, stop_file, memory);
      }};
  for (std::size_t i = 0; i < plan.size(); ++i)
    jobs.names.push_back(plan.name(i));
  const std::vector<JobResult> results = run_in_teams(jobs, ranks);
  ranks.on_root([&] { write_summary(plan, results); });
  return overall_status(results);
}
} // namespace

void check_fit(const FitPlan &plan)
{
  OutputDirectory::check_writable(plan.directory);
  const FitProblem &curve = *plan.first_sound;
  if (!RunCache::find_saved(curve) && !curve.guess.checkpointing.may_start_anew &&
      !exists(plan.directory / ".lock"))
    throw InputError("Resume = true, but there is no checkpoint of a fit in " +
                     in_quotes(plan.directory.string()) + "; with Resume = auto the fit would start anew");
}

std::string validate_fit(const FitPlan &plan)
{
  constexpr std::size_t most_cases = 300; // Each takes some milliseconds.
  std::map<Assignments, FitProblem> cases;
  std::size_t readings = 0;
  std::size_t with_notes = 0;
  std::size_t unchecked = 0;
  std::string notes;
  for (std::size_t i = 0; i < plan.size(); ++i)
    try {
      const auto same = cases.find(plan.own_settings(i));
      const bool is_new = same == cases.end() && cases.size() < most_cases;
      unchecked += same == cases.end() && !is_new ? 1 : 0;
      const FitProblem problem = plan.problem(i, is_new                ? nullptr
                                                 : same != cases.end() ? &same->second
                                                                       : &*plan.first_sound);
      readings += problem.data.size();
      if (!problem.notes.empty() && with_notes++ == 0)
        for (const std::string &note : problem.notes)
          notes += (plan.has_many() ? problem.name + ": " : "") + note + '\n';
      if (is_new)
        cases.emplace(problem.own_settings, problem);
    } catch (const InputError &error) {
      throw InputError(plan.name(i) + ": " + error.what());
    }
  return notes + counted(plan.size(), "curve") + " with " + counted(readings, "reading") +
         (with_notes > 1 ? "; " + std::to_string(with_notes) + " have notes like those above" : "") +
         (unchecked > 0
              ? "; of " + std::to_string(unchecked) + " only the data were checked, not their own settings"
              : "") +
         '\n';
}

ExitStatus run_fit(const FitPlan &plan, const Ranks &ranks)
{
  FitMemory memory;
  return plan.has_many() ? fit_many(plan, ranks)
                         : fit_and_report(plan, *plan.first_sound, ranks, {}, memory).status;
}
} // namespace imbibe
