#include <imbibe/case/parts.h>
#include <imbibe/case/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/fit/data/data_check.h>
#include <imbibe/fit/data/screening.h>
#include <imbibe/fit/problem.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr std::size_t most_curves = 10'000;
constexpr std::size_t most_faulty_curves = 200; // before the first sound one
constexpr std::size_t longest_name = 200;

Settings without_fit(Settings settings)
{
  for (const Settings::Entry &entry : settings.entries())
    if (entry.parameter.section() == "Fit" || entry.parameter.path == "Resume" ||
        entry.parameter.path == "Output/Caveat")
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

/// What the tables give then stands in the settings, so that no forward run reads a file.
void keep_tables_as_read(const Settings &as_read, Settings &settings)
{
  for (const char *file : {"Reservoir/Schedule", "Retention/File", "Retention/Initial profile"})
    if (settings.is_set(file)) {
      for (const Settings::Entry &entry : as_read.entries())
        if (const std::string &path = entry.parameter.path;
            entry.is_set && (comes_from_table(path) || path == "Retention/Type"))
          settings.set(path, entry.value, {file, {}});
      settings.forget(file);
    }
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

FitPlan::FitPlan(Settings settings) : settings_(std::move(settings)), plain_(without_fit(settings_))
{
  if (settings_.choice("Units") == "SI")
    settings_.allow_units();
  settings_.number("Time/End time"); // fitted.prm keeps it, so it must be sound
  table_ = std::make_shared<DataTable>(read_data_table(settings_));
  curves_ = split_into_curves(*table_);
  if (size() > most_curves)
    settings_.reject("Fit/Identifier",
                     "gives more than the limit of " + std::to_string(most_curves) + " curves");
  directory = settings_.output_path("Output/Directory");
  makes_best_run = settings_.flag("Fit/Best run");
  warnings = table_->table.warnings;
  notes = table_->table.notes;
  std::set<std::string> taken;
  for (const CurveRows &rows : curves_)
    folders_.push_back(rows.name.empty() ? "" : folder_for(rows.name, taken));

  std::string first_fault;
  for (std::size_t i = 0; i < std::min(size(), most_faulty_curves) && !first_sound; ++i)
    try {
      first_sound = problem(i);
    } catch (const InputError &error) {
      first_fault = i == 0 ? error.what() : first_fault;
    }
  if (!first_sound)
    throw InputError(first_fault);
}

void FitPlan::read_guess(FitProblem &problem, const CurveRows &rows) const
{
  const double last = last_time(read_curve(*table_, rows, Scales()).data);
  const double end_time = last + problem.time_offset;
  if (!(end_time > 0) || last == 0)
    throw InputError(table_->table.name + " has too few points: none after time 0");
  if (settings_.choice("Resume") != "false")
    assume_former_defaults(problem.settings, problem.directory / trials_folder);
  problem.as_read = ending_at(problem.settings, end_time);
  try {
    problem.guess = read_case(*problem.as_read);
  } catch (const InputError &) {
    require_guesses(settings_, *problem.as_read);
    throw;
  }
  note_fixed_settings(settings_, *table_, problem.guess.checkpointing);
}

FitProblem FitPlan::problem(std::size_t curve, const FitProblem *lender) const
{
  const CurveRows &rows = curves_[curve];
  FitProblem problem{rows.name, folder(curve), plain_, own_settings(curve)};
  if (has_many())
    problem.settings.set("Output/Directory", plain_.value("Output/Directory") + "/" + folders_[curve], {});
  for (const auto &[path, value] : problem.own_settings)
    problem.settings.set(path, value, {"Fit/Columns", {}});
  for (const MeasuredColumn &column : table_->measured)
    problem.measured.push_back(column.what);
  problem.time_offset = settings_.number("Fit/Time offset");
  problem.volume_offset = settings_.number("Fit/Volume offset");
  if (lender != nullptr)
    std::tie(problem.guess, problem.unknowns) = std::tie(lender->guess, lender->unknowns);
  else
    read_guess(problem, rows);
  if (problem.as_read)
    keep_tables_as_read(*problem.as_read, problem.settings);
  // The tables themselves may be earlier results, which are about to be set aside.
  for (const TableCopy &copy : problem.guess.tables)
    if (!copy.parameter.empty())
      problem.settings.set(copy.parameter, copy.file_name, {"the fit", problem.directory / trials_folder});

  const bool fits_clock = is_fitted(settings_, "Fit/Time offset");
  const bool has_offsets =
      problem.time_offset != 0 || problem.volume_offset != 0 || is_fitted(settings_, "Fit/Volume offset");
  Readings readings = read_curve(*table_, rows, problem.guess.scales);
  const double last = last_time(readings.data);
  screen(readings, problem.guess, table_->table, has_offsets, fits_clock);
  const bool keeps_start = problem.time_offset > 0 || (fits_clock && last_time(readings.data) == last);
  problem.data = informative(readings.data, problem.guess, keeps_start);
  problem.notes = readings.notes;
  problem.has_offsets = has_offsets || fits_clock;
  if (problem.volume_offset != 0 &&
      std::none_of(problem.data.begin(), problem.data.end(),
                   [](const Datum &datum) { return share_of_volume_offset(*datum.what, 1) != 0; }))
    problem.notes.emplace_back("Fit/Volume offset has no effect, since no column is a volume of liquid");
  if (lender == nullptr)
    problem.unknowns = read_unknowns(settings_, *problem.as_read, problem.guess, problem.data);
  check_data(problem, table_->table);
  return problem;
}
} // namespace imbibe
