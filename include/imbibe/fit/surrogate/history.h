#pragma once

#include <imbibe/fit/data/observables.h>
#include <imbibe/fit/vectors.h>

namespace imbibe
{
/// How far a run has to get.
struct Goal
{
  double time;
  std::vector<std::string> events;
  std::size_t most_steps;
  double most_work;
};

/// What a forward run gave at each step. Its times, and those in its rates, are in units of a clock: the
/// run's time scale, or just the unit of the data.
struct History
{
  Vector times; ///< From 0.
  Vector work;  ///< The cells of all steps up to each.
  std::map<std::string, Vector> columns;
  std::map<std::string, double> events;

  /// The drop's volume, the drawing area, the sorptivity, the conductivity at the head, and how the errors
  /// fall.
  double capacity = 0;
  double area = 0;
  double sorptivity = 0;
  double conductivity = 0;
  double order = 1;
  double least_error = 0;

  bool is_over = false; ///< The drop is gone, and the sizes stay as they are.
  std::string failure;  ///< Why it could not go on.

  /// The steps that it takes to tell what the goal asks, if it has taken them.
  std::optional<std::size_t> steps_to(const Goal &goal) const;
  bool reaches(const Goal &goal) const;
  bool could_go_on(const Goal &goal) const;

  /// Until it got there or gave up, however much further it went.
  double work_for(const Goal &goal) const;

  /// Between the steps. The values do not depend on how much further the run went.
  Vector at(const Observable &what, const Vector &when) const;

  Record save() const;
  static History restore(const Record &saved);
};
} // namespace imbibe
