#include <imbibe/errors.h>
#include <imbibe/fit/data/data_check.h>
#include <imbibe/fit/problem.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr std::size_t most_curves = 10'000;
constexpr std::size_t longest_name = 200;

Settings without_fit(Settings settings)
{
  for (const Settings::Entry &entry : settings.entries())
    if (entry.parameter.section() == "Fit" || entry.parameter.path == "Resume")
      settings.forget(std::string(entry.parameter.path));
  // A measurement begins with a dry sample.
  if (Settings(settings).choice("Units") == "SI" && !settings.is_set("Initial front/Radius") &&
      !settings.is_set("Initial front/Shape"))
    settings.set("Initial front/Shape", "dry", {"Fit/Data", {}});
  return settings;
}

/// It differs from those taken, even where letter case does not count, and from every file's name.
std::string folder_for(const std::string &curve, std::set<std::string> &taken)
{
  std::string name = "curve=" + curve.substr(0, longest_name);
  std::replace_if(
      name.begin(), name.end(),
      [](char c) { return std::string(" \t\n/\\,$\"'#*?:").find(c) != std::string::npos; }, '_');
  while (!taken.insert(folded(name)).second)
    name += "_";
  return name;
}

/// A resumed fit must be the same fit.
void note_fixed_settings(Settings &fit_settings, const DataTable &table, Checkpointing &checkpointing)
{
  const std::string resume = fit_settings.choice("Resume");
  checkpointing.resume = resume != "false";
  checkpointing.may_start_anew = resume != "true";
  for (const char *path :
       {"Fit/Parameters", "Fit/Columns", "Fit/Identifier", "Fit/Time offset", "Fit/Volume offset"})
    checkpointing.fixed_settings.set_text(path, folded(fit_settings.value(path)));
  checkpointing.fixed_settings.set_text("Fit/Data", "a table with checksum " + table.checksum);
}

void complete(FitProblem &problem, Settings &fit_settings, const DataTable &table, const CurveRows &rows)
{
  problem.own_settings = settings_of(table, rows);
  for (const auto &[path, value] : problem.own_settings)
    problem.settings.set(path, value, {"Fit/Columns", {}});
  problem.time_offset = fit_settings.number("Fit/Time offset");
  problem.volume_offset = fit_settings.number("Fit/Volume offset");
  const double last = last_time(read_curve(table, rows, 1));
  const double end_time = last + problem.time_offset;
  if (!(end_time > 0) || last == 0)
    throw InputError(table.table.name + " has too few points: none after time 0");

  Settings settings = ending_at(problem.settings, end_time);
  try {
    problem.guess = read_case(settings);
  } catch (const InputError &) {
    require_guesses(fit_settings, settings);
    throw;
  }
  note_fixed_settings(fit_settings, table, problem.guess.checkpointing);
  // The tables themselves may be earlier results, which are about to be set aside.
  for (const TableCopy &copy : problem.guess.tables)
    problem.settings.set(copy.parameter, copy.file_name, {"the fit", problem.directory / trials_folder});
  const bool keeps_start = problem.time_offset > 0 || is_fitted(fit_settings, "Fit/Time offset");
  problem.data =
      informative(read_curve(table, rows, problem.guess.scales.density), problem.guess, keeps_start);
  problem.unknowns = read_unknowns(fit_settings, settings, problem.guess, problem.data);
  check_data(problem, table.table.name);
}
} // namespace

double FitProblem::offset(Unknown::Role role, const Vector &coordinates) const
{
  for (std::size_t j = 0; j < unknowns.size(); ++j)
    if (unknowns[j].role == role)
      return unknowns[j].value_at(coordinates[j]);
  return role == Unknown::Role::time_offset ? time_offset : volume_offset;
}

Settings ending_at(Settings settings, double end_time)
{
  Settings reader = settings;
  if (reader.choice("Units") == "SI")
    reader.allow_units();
  std::vector<std::string> times;
  for (const double time : reader.numbers("Output/Times"))
    if (time < end_time)
      times.push_back(to_text(time, result_digits));
  settings.set("Output/Times", boost::join(times, ", "), {});
  settings.set("Time/End time", to_text(end_time, result_digits), {"Fit/Data", {}});
  return settings;
}

FitPlan plan_fit(Settings settings)
{
  const Settings plain = without_fit(settings);
  if (settings.choice("Units") == "SI")
    settings.allow_units();
  settings.number("Time/End time"); // fitted.prm keeps it, so it must be sound
  const DataTable table = read_data_table(settings);
  const std::vector<CurveRows> curves = split_into_curves(table);
  if (curves.size() > most_curves)
    settings.reject("Fit/Identifier",
                    "gives more than the limit of " + std::to_string(most_curves) + " curves");

  FitPlan plan{
      {}, settings.output_path("Output/Directory"), settings.flag("Fit/Best run"), table.table.warnings};
  std::set<std::string> folders;
  for (const CurveRows &rows : curves) {
    const std::string folder = rows.name.empty() ? "" : folder_for(rows.name, folders);
    FitProblem problem{rows.name, folder.empty() ? plan.directory : plan.directory / folder, "", plain};
    if (!folder.empty())
      problem.settings.set("Output/Directory", plain.value("Output/Directory") + "/" + folder, {});
    try {
      complete(problem, settings, table, rows);
    } catch (const InputError &error) {
      problem.fault = error.what();
    }
    plan.curves.push_back(std::move(problem));
  }
  if (std::none_of(plan.curves.begin(), plan.curves.end(),
                   [](const FitProblem &curve) { return curve.fault.empty(); }))
    throw InputError(plan.curves.front().fault);
  return plan;
}
} // namespace imbibe
