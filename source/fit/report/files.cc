#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/fit/report/files.h>
#include <imbibe/fit/report/verdict.h>
#include <imbibe/io/output_file.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
std::string cells_of(const std::vector<double> &numbers)
{
  std::string cells;
  for (const double number : numbers)
    cells += "," + to_text(number, result_digits);
  return cells;
}

std::string correlation_table(const FitProblem &problem, const FitResult &result)
{
  std::string header = "parameter";
  std::string rows;
  for (std::size_t j = 0; j < problem.unknowns.size(); ++j) {
    header += "," + problem.unknowns[j].label();
    rows += problem.unknowns[j].label() + cells_of(result.correlations[j]) + '\n';
  }
  return header + '\n' + rows;
}

std::string residual_table(const FitProblem &problem, const FitResult &result)
{
  const bool has_depths = problem.own_settings.count("Probes/Depths") > 0;
  std::string table =
      std::string("time,quantity,measured,fitted,residual,uncertainty") + (has_depths ? ",depth\n" : "\n");
  for (std::size_t i = 0; i < problem.data.size(); ++i) {
    const Datum &datum = problem.data[i];
    table += to_text(datum.time, result_digits) + "," + datum.what->name +
             cells_of({datum.value, result.fitted[i], datum.value - result.fitted[i],
                       datum.uncertainty > 0 ? datum.uncertainty : std::nan("")}) +
             (has_depths ? cells_of({datum.what->is_profile() ? datum.depth : std::nan("")}) : "") + '\n';
  }
  return table;
}

/// A table of cases. Offsets belong to the data, and are left out.
std::string alternative_table(const FitProblem &problem, const FitResult &result)
{
  std::vector<Unknown> in_si = problem.unknowns;
  std::map<std::string, std::string> headings;
  for (Unknown &unknown : in_si) {
    unknown.typed_unit.clear();
    headings[unknown.path] = unknown.path + (unknown.si_unit.empty() ? "" : " (" + unknown.si_unit + ")");
  }
  std::vector<std::string> lines(1);
  for (const Vector &point : result.alternatives) {
    std::vector<std::string> names;
    std::vector<std::string> cells;
    for (const auto &[path, value] : assignments_at(in_si, point)) {
      names.push_back(headings[path]);
      cells.push_back(value.find(',') == std::string::npos ? value : '"' + value + '"');
    }
    lines.front() = boost::join(names, ",");
    if (const std::string line = boost::join(cells, ","); std::count(lines.begin(), lines.end(), line) == 0)
      lines.push_back(line);
  }
  return lines.front().empty() ? "" : boost::join(lines, "\n") + '\n';
}

Settings fitted_settings(const FitProblem &problem, const FitResult &result)
{
  return with_assignments(problem, assignments_at(problem.unknowns, result.coordinates));
}

/// By now the fit's files are written, so a fault is no longer one of the input.
Case read_fitted_case(Settings &settings)
{
  try {
    return read_case(settings);
  } catch (const InputError &error) {
    throw RunFailure(std::string("fit.csv is written, but the fitted case is not valid: ") + error.what());
  }
}

/// A run that is to show an event goes a little past it.
double end_of_data(const FitProblem &problem, const FitResult &result)
{
  constexpr double past_event = 1.05;
  const bool ends_in_event = problem.data.back().what->kind == Observable::Kind::event;
  return (last_time(problem.data) + problem.offset(Unknown::Role::time_offset, result.coordinates)) *
         (ends_in_event ? past_event : 1);
}

/// It keeps the user's times where they go beyond the data, and does not displace the fit's results.
Case prediction_case(const FitProblem &problem, const FitResult &result, const std::string &caveat)
{
  Settings settings = fitted_settings(problem, result);
  Settings reader = settings;
  reader.allow_units();
  double end_time = end_of_data(problem, result);
  for (const double time : reader.numbers("Output/Times"))
    end_time = std::max(end_time, time);
  if (!settings.is_set("Time/End time") || reader.number("Time/End time") < end_time)
    settings.set("Time/End time", to_text(end_time, result_digits), {"Fit/Data", {}});
  settings.set("Output/Directory", settings.value("Output/Directory") + "/prediction", {});
  settings.set("Output/Caveat", caveat, {});
  Case input = read_fitted_case(settings);
  settings.forget("Resume");
  move_long_steps_to_table(settings, input);
  input.parameter_file = settings_as_set(settings);
  return input;
}
} // namespace

std::vector<std::string> fit_rows(const FitProblem &problem, const FitResult &result)
{
  const double none = std::nan("");
  const Estimate sorptivity = result.sorptivity.value_or(Estimate{none, none, none});
  std::vector<std::string> rows;
  for (std::size_t j = 0; j < problem.unknowns.size(); ++j) {
    const Estimate &estimate = result.estimates[j];
    rows.push_back(
        problem.unknowns[j].label() + cells_of({estimate.value, estimate.low, estimate.high}) + "," +
        problem.unknowns[j].si_unit +
        cells_of({relative_misfit(problem, result), sorptivity.value, sorptivity.low, sorptivity.high}));
  }
  return rows;
}

std::string later_fit_cells(const FitResult &result)
{
  const double none = std::nan("");
  const Estimate estimate = result.conductivity_at_head.value_or(Estimate{none, none, none});
  return cells_of({estimate.value, estimate.low, estimate.high});
}

Case best_case(const FitProblem &problem, const FitResult &result)
{
  Settings settings = ending_at(fitted_settings(problem, result), end_of_data(problem, result));
  return read_fitted_case(settings);
}

void write_fit_files(const FitProblem &problem, const FitResult &result, const std::string &caveat)
{
  const std::filesystem::path &folder = problem.directory;
  const std::string ending = later_fit_cells(result) + '\n';
  replace_file(folder / "fit.csv", std::string(fit_header) + later_fit_header + '\n' +
                                       boost::join(fit_rows(problem, result), ending) + ending);
  replace_file(folder / "correlations.csv", correlation_table(problem, result));
  if (const std::string table = alternative_table(problem, result); !table.empty())
    replace_file(folder / "alternatives.csv", table);
  replace_file(folder / "residuals.csv", residual_table(problem, result));
  write_case_file(prediction_case(problem, result, caveat), folder / "fitted.prm");
}
} // namespace imbibe
