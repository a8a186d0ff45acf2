#include <imbibe/io/output_file.h>
#include <imbibe/study/convergence.h>
#include <imbibe/text/text.h>

#include <iomanip>
#include <iostream>

namespace imbibe
{
Extrapolation extrapolate(double coarse, double middle, double fine)
{
  const double first = middle - coarse;
  const double second = fine - middle;
  // The last difference can be small by chance; the first then bounds the error, at the designed second
  // order.
  const double cautious = std::max(std::abs(second), std::abs(first) / 4);
  if (first * second <= 0 || first / second < 1.2)
    return {std::nullopt, fine, std::max(cautious, std::min(std::abs(first), std::abs(second)) * 2)};
  const double ratio = first / second;
  const double correction = second / (ratio - 1);
  return {std::log2(ratio), fine + correction, std::max(std::abs(correction), cautious / 3)};
}

Sweep plan_convergence(const Settings &settings, int n_levels)
{
  const double first = Settings(settings).number("Mesh/Refinement");
  std::vector<std::string> levels;
  levels.reserve(n_levels);
  for (int i = 0; i < n_levels; ++i)
    levels.push_back(to_text(first + i, 12));
  return plan_sweep(settings, {{"Mesh/Refinement", levels}});
}

void report_convergence(const Sweep &sweep, const std::vector<SweepResult> &results)
{
  std::vector<std::string> header{"quantity"};
  for (const std::vector<std::string> &level : sweep.values)
    header.push_back("level_" + level.front());
  header.insert(header.end(), {"observed_order", "extrapolated", "error_estimate"});

  std::string csv;
  const auto emit = [&](const std::vector<std::string> &cells) {
    for (const std::string &cell : cells) {
      csv += (&cell == cells.data() ? "" : ",") + cell;
      const std::optional<double> number = to_number(cell);
      std::cout << std::left << std::setw(16)
                << (number         ? to_text(*number, 8)
                    : cell.empty() ? "none yet"
                                   : cell);
    }
    csv += '\n';
    std::cout << '\n';
  };
  emit(header);
  for (const std::string name :
       {"time", "front_radius", "front_depth", "wetted_volume", "influx", "absorbed_volume"}) {
    std::vector<std::string> cells{name};
    std::vector<double> values;
    for (const SweepResult &result : results) {
      values.push_back(column(result.last_row, name));
      cells.push_back(to_text(values.back(), result_digits));
    }
    if (std::abs(values.front() - values.back()) <= 1e-8 * std::abs(values.back()))
      continue; // the quantity that ended the run
    const Extrapolation limit = extrapolate(values.rbegin()[2], values.rbegin()[1], values.back());
    cells.insert(cells.end(), {limit.order ? to_text(*limit.order, 3) : "",
                               to_text(limit.value, result_digits), to_text(limit.error, 2)});
    emit(cells);
  }
  replace_file(sweep.directory / "convergence.csv", csv);
}
} // namespace imbibe
