#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr const char *schedule_path = "Reservoir/Schedule";

} // namespace

Parameter schedule_parameter()
{
  return {schedule_path, "", Pattern::path(),
          "A table of time, and of head, pressure, flow rate or radius, in place of those parameters. Each "
          "value holds until the next. Relative to the case file that names it."};
}

void read_schedule(Settings &settings, Case &input)
{
  if (!settings.is_set(schedule_path))
    return;
  const std::vector<std::string> names{"Head", "Pressure", "Flow rate", "Radius"};
  const std::string content = "time, and of head, pressure, flow rate or radius";
  const TableFile file(settings, schedule_path, content);
  const InputTable table =
      parse_table(file.lines, file.name, {"time", "t", "head", "pressure", "flow_rate", "radius"});
  const bool is_si = settings.choice("Units") == "SI";
  const std::vector<double> times =
      table.values(table.require({"time", "t"}), quantity::time, not_negative, is_si);
  if (times.front() != 0)
    throw InputError(table.place(table.rows.front().line) + ": the first time must be 0");
  if (const auto early = std::adjacent_find(times.begin(), times.end(), std::greater_equal<>());
      early != times.end())
    throw InputError(table.place(table.rows[early - times.begin() + 1].line) + ": the times must rise");

  bool has_any = false;
  for (const std::string &name : names)
    if (const std::optional<std::size_t> column = table.find({name})) {
      const std::string path = "Reservoir/" + name;
      if (settings.is_set(path))
        settings.reject(path, "would be ignored, so remove it: Reservoir/Schedule gives it");
      std::vector<std::pair<double, double>> steps;
      const Pattern &pattern = settings.pattern(path);
      for (const double value : table.values(*column, pattern.quantity, pattern.range, is_si))
        steps.emplace_back(times[steps.size()], value);
      settings.set(path, steps_formula(steps), {table.name, {}});
      has_any = true;
    }
  if (!has_any)
    throw InputError(table.name + " must be a table of " + content + "; " + table.listed_columns());
  input.warnings.insert(input.warnings.end(), table.warnings.begin(), table.warnings.end());
  settings.forget(schedule_path); // The steps now stand in the settings, which repeat the run by themselves.
}
} // namespace imbibe
