#include <imbibe/errors.h>
#include <imbibe/fit/surrogate/forward_run.h>
#include <imbibe/run/march.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
/// An event that has not come after so many doublings of the first time is taken never to come.
constexpr int most_landings = 40;

Case forward_case(const FitProblem &problem, const ForwardRun &run, double clock)
{
  Settings settings = with_assignments(problem, run.assignments);
  for (const char *path :
       {"Output/Times", "Stop/Depth", "Stop/Wetted volume", "Stop/Absorbed volume", "Stop/Steady tolerance"})
    settings.forget(path);
  if (!problem.guess.model.sets_time_scale())
    settings.forget("Time/Largest step");
  settings.set("Time/End time", to_text(run.first_landing * clock, 17), {"Fit/Data", {}});
  const Case input = read_case(settings);
  return run.coarsening > 0 ? coarsened(input, run.coarsening) : input;
}

/// A fit keeps thousands of runs, and so only these of their columns. Some readings derive from the uptake.
bool is_needed(const Observable &what, const FitProblem &problem)
{
  return is_uptake(what) ||
         std::any_of(problem.measured.begin(), problem.measured.end(), [&](const Observable *read) {
           return read == &what || (read->is_profile() && what.name.rfind(read->name, 0) == 0);
         });
}

/// Turns a simulation's rows into a history.
class Recorder
{
public:
  Recorder(const FitProblem &problem, const Case &input, double clock, History &history)
      : problem_(problem), clock_(clock), refinement_(input.refinement), history_(history)
  {
    const double capacity = input.model.reservoir->capacity * input.scales.liquid_volume();
    history.capacity = std::isfinite(capacity) ? capacity : 0;
    history.area = drawing_area_of(input);
    history.conductivity = conductivity_at_head(input) * clock;
    history.sorptivity = sorptivity_of(input) * std::sqrt(clock);
  }

  void add(const Simulation &simulation)
  {
    const Row row = simulation.statistics();
    if (history_.times.empty() && simulation.time() > 0)
      add_row(with_columns_of(row, simulation.dry_values(row)));
    add_row(row);
    const Simulation::Convergence convergence = simulation.convergence();
    history_.order = convergence.order;
    history_.least_error = std::max(convergence.least_error, usual_tracked_error(refinement_));
    history_.is_over = simulation.stop_reason().has_value();
    if (history_.is_over)
      history_.events["penetration_time"] = history_.times.back();
  }

private:
  void add_row(Row row)
  {
    const double time = column(row, "time") / clock_;
    if (!history_.times.empty() && std::sqrt(time) <= std::sqrt(history_.times.back()))
      return;
    history_.times.push_back(time);
    history_.work.push_back((history_.work.empty() ? 0 : history_.work.back()) + column(row, "cells"));
    if (!has_column(row, "infiltration"))
      row.emplace_back("infiltration", column(row, "absorbed_volume") / history_.area);
    row.emplace_back("infiltration_rate", column(row, "influx") / history_.area);
    for (const auto &[name, value] : row) {
      const Observable *what = find_observable(name);
      if (what != nullptr && what->kind == Observable::Kind::event && value > 0)
        history_.events[name] = value / clock_;
      if (what != nullptr && what->kind != Observable::Kind::event && is_needed(*what, problem_))
        history_.columns[name].push_back(value * (what->kind == Observable::Kind::rate ? clock_ : 1));
    }
  }

  const FitProblem &problem_;
  double clock_;
  double refinement_;
  History &history_;
};

void march_to(const Goal &goal, const FitProblem &problem, const ForwardRun &run, const Ranks &ranks,
              const StepTaker &take_step, History &history)
{
  const double clock = clock_of(problem, run.assignments);
  const Case input = forward_case(problem, run, clock);
  PhaseTimes times;
  Recorder recorder(problem, input, clock, history);
  std::vector<double> landings;
  for (int doublings = 0; doublings <= most_landings; ++doublings)
    landings.push_back(std::ldexp(run.first_landing * (clock / input.scales.time), doublings));
  March march(input, landings, std::nullopt, ranks, times);
  if (march.simulation().has_solution())
    recorder.add(march.simulation());
  while (!history.reaches(goal) && history.could_go_on(goal)) {
    if (march.is_over())
      throw RunFailure("it does not get to what was measured");
    take_step([&] { march.step(); });
    recorder.add(march.simulation());
  }
}
} // namespace

Settings with_assignments(const FitProblem &problem, const Assignments &assignments)
{
  Settings settings = problem.settings;
  for (const auto &[path, value] : assignments)
    settings.set(path, value, {"the fit", {}});
  return settings;
}

double clock_of(const FitProblem &problem, const Assignments &assignments)
{
  if (problem.guess.model.sets_time_scale())
    return 1;
  Settings settings = with_assignments(problem, assignments);
  const Scales units = read_units(settings);
  return units.si ? read_scales(settings, units, Soil(read_soil(settings, units))).time : 1;
}

History run_forward(const FitProblem &problem, const ForwardRun &run, const Goal &goal, const Ranks &ranks,
                    const StepTaker &take_step)
{
  History history;
  try {
    march_to(goal, problem, run, ranks, take_step, history);
  } catch (const InputError &error) {
    history.failure = squeezed(error.what());
  } catch (const RunFailure &failure) {
    history.failure = squeezed(failure.what());
  }
  return history;
}
} // namespace imbibe
