#pragma once

#include <imbibe/fit/surrogate/run_cache.h>

namespace imbibe
{
struct Prediction
{
  Vector values; ///< One for each datum.
  double sorptivity = 0;
  double conductivity = 0; ///< At the reservoir's head, under tension.
};

/// What the mesh may have done to a prediction.
struct MeshError
{
  Vector estimated; ///< For each datum, from a coarser run.
  double least = 0; ///< Relative, and of any shape.
  Vector of_blend;  ///< For each datum: how far the lattice's blend is from a run in the middle of a cell.
};

/// Predicts the data at any coordinates from few runs. Coarse runs lie on a lattice of the parameters that
/// change the run's shape, and are blended linearly. That is continuous, so the steps of an adaptive mesh do
/// not mislead the search. A run at the case's own refinement, near the best fit, corrects them. Collective.
class Surrogate
{
public:
  const double spacing; ///< Of the lattice.

  /// One run may cost this many times the best point's.
  static constexpr double budget_ratio = 3;

  Surrogate(const FitProblem &problem, RunCache &cache);

  /// Nothing if a run fails.
  std::optional<Prediction> at(const Vector &coordinates);

  /// Fits the runs' first landing to the data's first time, at this pace.
  void time_from(const Vector &coordinates);

  /// Lets runs cost some times what those here do. Returns whether that is much more than before.
  bool budget_from(const Vector &coordinates);

  /// From now on, new runs on the lattice fail once they have cost so many of the best point's. Runs that an
  /// earlier curve or launch has made count too, so the result does not depend on those.
  void allow_runs(double count) { work_left_ = count * most_work_ / budget_ratio; }

  /// Between two points, in spacings of the lattice.
  double lattice_distance(const Vector &from, const Vector &to) const;

  /// From now on the prediction at these coordinates is the case's own. Returns false if that run fails.
  bool correct_at(const Vector &coordinates);

  /// Where it was last corrected.
  MeshError mesh_error();

  /// Of the last run that failed.
  const std::string &failure() const { return failure_; }

private:
  /// Points, and weights that sum to 1.
  using Blend = std::vector<std::pair<Vector, double>>;

  Blend simplex_around(const Vector &coordinates, double size) const;
  std::optional<Prediction> on_lattice(const Vector &coordinates);
  Assignments assignments_of_run(Vector coordinates) const;
  double clock_at(const Blend &blend, const Vector &coordinates);
  double first_landing_for(double clock, double least) const;
  Goal goal_for(double clock, double time_offset) const;
  bool can_afford(const std::vector<ForwardRun> &runs, const Goal &goal) const;
  void pay_for(const std::vector<ForwardRun> &runs, const Goal &goal);
  std::optional<Prediction> predict(const Blend &blend, const Vector &coordinates, double coarsening);

  const FitProblem &problem_;
  RunCache &cache_;
  double lattice_coarsening_;
  double first_landing_ = 0;
  double most_work_ = Range::unbounded;
  double work_left_ = Range::unbounded;

  /// The time to which each run on the lattice is paid for.
  std::map<std::pair<Assignments, double>, double> paid_;
  std::map<Assignments, double> clocks_;
  std::vector<const History *> last_runs_;
  std::string failure_;
  bool was_invalid_ = false; ///< The failure was the case's, and no run began.
  double last_clock_ = 1;

  Vector anchor_;
  Prediction mesh_correction_;  ///< It holds everywhere,
  Prediction blend_correction_; ///< but this only near the anchor.
};
} // namespace imbibe
