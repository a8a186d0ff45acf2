#pragma once

#include <imbibe/case/case.h>
#include <imbibe/ranks.h>
#include <imbibe/same_time.h>
#include <imbibe/stepping/stepper.h>
#include <imbibe/text/rows.h>

namespace imbibe
{
/// A method as a run sees it. Times given to it are dimensionless; what it reports is in the run's units.
class Simulation
{
public:
  virtual ~Simulation() = default;

  virtual const Stepper &stepper() const = 0;
  double time() const { return stepper().progress().time; }

  /// Moves on towards a time, and in the end lands on it. Collective. If it throws, nothing has changed.
  virtual void advance(double until) = 0;

  virtual std::optional<std::string> stop_reason() const { return stepper().stop_reason(); }

  /// Whether it has reached neither the time nor a stop.
  bool is_short_of(double until) const { return !is_reached(until, time()) && !stop_reason(); }

  /// Whether there is a solution to report at the present time.
  virtual bool has_solution() const { return true; }

  virtual Row statistics() const = 0;

  /// The columns that are not zero at time 0 of a dry start, given the first row after it. Collective.
  virtual Row dry_values(const Row &first) const = 0;

  virtual std::vector<Row> front() const = 0;

  /// Those of profiles.csv. Collective.
  virtual std::vector<Row> profile() const { return {}; }

  /// Files of its own, by name. Collective, and whole only on the root.
  virtual Tables tables() const { return {}; }

  /// Collective. Returns the extension of the file that ParaView is to open.
  virtual std::string write_fields(const std::filesystem::path &stem) const = 0;

  /// What the user should know about the present state. A run shows each topic once.
  virtual std::map<std::string, std::string> warnings() const { return {}; }

  /// Likewise what has happened, without cause for worry.
  virtual std::map<std::string, std::string> news() const { return {}; }

  /// How the errors fall with the cells' size, and the least relative one to be expected.
  struct Convergence
  {
    double order;
    double least_error;
  };
  virtual Convergence convergence() const = 0;

  /// Absolute ones, of columns that can be further off than that. Collective.
  virtual Row least_errors() const { return {}; }

  /// Of the work up to the end time.
  virtual double share_done(double end_time) const = 0;

  virtual std::string work_summary() const = 0;

  /// Collective.
  virtual Record save() const = 0;
};

/// Each goes on from a saved state, if there is one. The grid may start behind a tracked front. Collective.
std::unique_ptr<Simulation> start_simulation(const Case &input, const std::optional<Record> &saved,
                                             const Ranks &ranks, PhaseTimes &times);
std::unique_ptr<Simulation> start_tracking(const Case &input, const std::optional<Record> &saved,
                                           const Ranks &ranks, PhaseTimes &times);
std::unique_ptr<Simulation> start_column(const Case &input, const std::optional<Record> &saved,
                                         const Ranks &ranks, PhaseTimes &times);
std::unique_ptr<Simulation> start_fixed_grid(const Case &input, const State &start,
                                             const std::optional<Record> &saved, const Ranks &ranks,
                                             PhaseTimes &times);

/// The relative one of the reference cases, at this Mesh/Refinement.
inline double usual_tracked_error(double refinement)
{
  return 1.5e-4 * std::pow(4, -refinement);
}

/// A row of statistics, and after it that of mark.csv if it is among the tables.
Row with_mark(Row row, const Tables &tables);

/// For Simulation::warnings(): none, unless the medium's largest contrast within one cell is too large.
std::map<std::string, std::string> medium_warning(double contrast);

/// For Simulation::news(), given when the liquid reached the bottom, or 0.
std::map<std::string, std::string> strike_through_news(double time, const Scales &scales);

/// What every method writes, from dimensionless values: the first columns of statistics.csv, its row at time
/// 0 of a dry start, and front.csv.
Row leading_columns(const Scales &scales, double time, double radius, Extent extent, double influx);
/// The uptake per area of a sample that is fed all over its top.
Row uptake_columns(const Case &input, double absorbed);
Row dry_columns(const Case &input, double radius, const Row &first);
Row front_row(const Scales &scales, double time, Point position, Point normal, double normal_speed);
} // namespace imbibe
