#include <imbibe/errors.h>
#include <imbibe/fit/curve_fit.h>
#include <imbibe/fit/fit.h>
#include <imbibe/fit/report/files.h>
#include <imbibe/fit/report/verdict.h>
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
  const FitProblem &sound = *std::find_if(plan.curves.begin(), plan.curves.end(),
                                          [](const FitProblem &curve) { return curve.fault.empty(); });
  std::string table = fit_header + std::string(",curve,folder,exit_status,cause,warnings\n");
  for (std::size_t i = 0; i < results.size(); ++i)
    for (std::size_t j = 0; j < sound.unknowns.size(); ++j) {
      const auto &[status, values] = results[i];
      const FitProblem &curve = plan.curves[i];
      table += (values.has("row 0") ? values.get_text("row " + std::to_string(j))
                                    : sound.unknowns[j].label() + ",nan,nan,nan,,nan,nan,nan,nan") +
               "," + csv_cell(curve.name) + "," + curve.directory.filename().string() + "," +
               std::to_string(status) + "," + cell_of(values, "cause") + "," + cell_of(values, "warnings") +
               '\n';
    }
  return table;
}

/// Now, not as each curve begins: a resumed fit must not mistake earlier results for its own.
void prepare(const FitPlan &plan, const OutputDirectory &directory)
{
  std::cout << version_text() << ": fitting " << plan.curves.size() << " curves" << std::endl;
  if (const auto aside = directory.set_results_aside(true))
    std::cout << "The earlier results are now in " << aside->string() << std::endl;
  for (const FitProblem &curve : plan.curves)
    if (!curve.guess.checkpointing.resume && exists(curve.directory))
      OutputDirectory(curve.directory).set_results_aside(true);
}

void write_summary(const FitPlan &plan, const std::vector<JobResult> &results)
{
  replace_file(plan.directory / "fit.csv", table_of_fits(plan, results));
  Log log(plan.directory / "log.txt", false);
  std::set<std::string> warnings(plan.warnings.begin(), plan.warnings.end());
  for (const FitProblem &curve : plan.curves)
    warnings.insert(caveat_on_model(curve));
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
        if (!plan.curves[i].fault.empty())
          throw InputError(plan.curves[i].fault);
        return fit_and_report(plan, plan.curves[i], team, stop_file, memory);
      }};
  for (const FitProblem &curve : plan.curves)
    jobs.names.push_back(curve.name);
  const std::vector<JobResult> results = run_in_teams(jobs, ranks);
  ranks.on_root([&] { write_summary(plan, results); });
  return overall_status(results);
}
} // namespace

void check_fit(const FitPlan &plan)
{
  OutputDirectory::check_writable(plan.directory);
  for (const FitProblem &curve : plan.curves)
    if (curve.fault.empty() && !RunCache::find_saved(curve) && !curve.guess.checkpointing.may_start_anew &&
        !exists(plan.directory / ".lock"))
      throw InputError("Resume = true, but there is no checkpoint of a fit in " +
                       in_quotes(plan.directory.string()) + "; with Resume = auto the fit would start anew");
}

ExitStatus run_fit(const FitPlan &plan, const Ranks &ranks)
{
  FitMemory memory;
  return plan.has_many() ? fit_many(plan, ranks)
                         : fit_and_report(plan, plan.curves.front(), ranks, {}, memory).status;
}
} // namespace imbibe
