#pragma once

#include <imbibe/run/simulation.h>

namespace imbibe
{
/// A simulation on its way through some times, on each of which it lands. A run, its companion and a fit's
/// forward runs all go by this. Every call is collective.
class March
{
public:
  /// The times rise. It goes on from a saved state, if there is one.
  March(const Case &input, std::vector<double> landings, const std::optional<Record> &saved,
        const Ranks &ranks, PhaseTimes &times)
      : landings_(std::move(landings)), simulation_(start_simulation(input, saved, ranks, times))
  {}

  const Simulation &simulation() const { return *simulation_; }
  bool is_over() const { return !simulation_->is_short_of(landings_.back()); }

  /// Returns whether it has landed, on one of the times or on a stop. If it throws, nothing has changed.
  bool step()
  {
    const double until = *std::partition_point(landings_.begin(), landings_.end(), [&](double landing) {
      return is_reached(landing, simulation_->time());
    });
    simulation_->advance(until);
    return !simulation_->is_short_of(until);
  }

private:
  std::vector<double> landings_;
  std::unique_ptr<Simulation> simulation_;
};
} // namespace imbibe
