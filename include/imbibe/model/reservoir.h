#pragma once

#include <imbibe/model/drawing_area.h>
#include <imbibe/model/option.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/text/rows.h>

#include <map>

namespace imbibe
{
/// The drawing area at one instant.
struct Supply
{
  double radius = 1;
  double pressure = 0;
  std::optional<double> flow_rate = {}; ///< If it is given, the pressure follows from it.
  std::optional<double> rainfall = {};  ///< The most that enters per time. The rest runs off.
};

/// All that changes in a reservoir.
struct ReservoirState
{
  double time = 0;
  double absorbed = 0;                                 ///< The liquid that has left it.
  std::map<std::string, std::vector<double>> own = {}; ///< By their names in a checkpoint.
};

/// Liquid at one pressure on a part of the surface, during one step.
struct Pool
{
  std::vector<Supply> course;                        ///< At even intervals.
  std::shared_ptr<const DrawingArea> area = nullptr; ///< Unless it is the case's drawing area.

  /// Of a pool that may run dry while the run goes on: what is left, and how closely a step must take that.
  double left = Range::unbounded;
  double leeway = 0;

  /// A puddle: its radius is only a guess at the one that takes the flow rate at the pressure given.
  bool finds_radius = false;

  /// If drops join it within the step, its area is the last one. Then this is the area at the start, if there
  /// is one, and these are those drops in turn, each with the share of the step that is left.
  std::shared_ptr<const DrawingArea> first_area = nullptr;
  std::vector<std::pair<Disc, double>> latecomers = {};

  std::optional<double> concentration = {}; ///< Of a solute, if the pool has its own.
};

/// What a step took from a pool.
struct Draw
{
  double volume;
  double empty_at = 0; ///< When that was the last of it.
  double radius = 0;   ///< The one that a puddle found.
};

/// What leaves a reservoir per time: at a step's start, and over the step as far as that is known yet.
struct Outflow
{
  double at_start;
  double mean = at_start;
};

/// What a method can follow within one step.
struct StepAccuracy
{
  double change; ///< In the supply, relative.
  double bend;   ///< The same for its departure from a straight line.
  double jump;   ///< The share of the time in which anything faster is passed.

  /// The share of what is left that may go, given the share that is left, where the flow dies away with it.
  std::function<double(double)> drain;
};

/// How a pool's supply changes for as long as the pool lasts.
enum class Course {
  steady,
  by_volume, ///< With what it has lost alone.
  by_own_law,
  by_formula ///< That may have a jump or a pole anywhere.
};

/// The drawing area's.
enum class Edge {
  fixed,
  moving,
  ahead_of_front ///< It runs over dry surface. A tracked front, which must stay ahead, then takes very short
                 ///< steps.
};

/// What feeds the drawing area. It never changes itself, so a rejected step is a discarded ReservoirState.
/// Only supply() must be written. The other defaults are right for any reservoir, but may be slower.
class Reservoir
{
public:
  virtual ~Reservoir() = default;

  /// May throw StageFailure.
  virtual Supply supply(const ReservoirState &state) const = 0;

  /// At the end of a step, given what each pool has lost.
  virtual ReservoirState after(const ReservoirState &start, double end_time,
                               const std::vector<Draw> &draws) const;

  /// For a step that passes no event but the landings of drops.
  virtual std::vector<Pool> pools(const ReservoirState &start, double step, Outflow outflow) const;

  /// The limit on a step that would otherwise be this long; infinite if there is none.
  virtual double longest_step(const ReservoirState &start, double step, double influx,
                              const StepAccuracy &accuracy) const;

  /// The first time after this one at which the supply jumps. Steps land on it.
  virtual double next_event(double /*time*/) const { return Range::unbounded; }

  /// Its own columns of statistics.csv, in the run's units.
  virtual Row columns(const ReservoirState & /*state*/) const { return {}; }

  /// Files of its own, by name and in the run's units.
  virtual Tables tables(const ReservoirState & /*state*/, const Scales & /*scales*/) const { return {}; }

  /// While it has lost next to nothing.
  Supply early_supply(double time = 0) const { return supply(after(first_state, time, {})); }

  /// Some time on, were the influx to last. The last share goes at the supply of just before.
  Supply supply_ahead(const ReservoirState &start, double wait, double influx) const;

  bool jumps_at(double time) const;

  /// Whether it is a single pool that nothing interrupts.
  bool is_unbroken() const;

  bool is_steady() const { return course == Course::steady; }
  bool moves_its_edge() const { return edge != Edge::fixed; }

  /// If not, a faster medium gives the same run, only sooner.
  bool sets_time_scale() const;

  /// A share of the capacity. It shortens a receding drop's life by about 1e-4.
  static constexpr double last_share = 8e-6;

  ReservoirState first_state;
  std::shared_ptr<const Reservoir> lasting = nullptr; ///< The same without an end, if the run outlives it.
  double capacity = Range::unbounded;
  double duration = Range::unbounded; ///< It gives nothing after that.
  std::string when_empty = "the drop is absorbed";
  std::string need_of_grid = {}; ///< Completes "Reservoir/Type ...", if no front can be tracked under it.

  std::vector<std::string> warnings = {};

  /// The power of what is left that falls linearly in the end. Below 1 the flow dies away with the liquid.
  double emptying_power = 1;

  Course course = Course::by_own_law;
  Edge edge = Edge::moving;
};

/// It keeps its radius and its pressure.
class SteadyPool : public Reservoir
{
public:
  explicit SteadyPool(Supply supply, double volume = Range::unbounded) : supply_(supply)
  {
    capacity = volume;
    course = Course::steady;
    edge = Edge::fixed;
  }

  Supply supply(const ReservoirState & /*state*/) const override { return supply_; }

private:
  Supply supply_;
};

/// A program may add its own, before it reads a case.
std::vector<Option<Reservoir>> &reservoir_types();

Parameters reservoir_parameters();
std::shared_ptr<const Reservoir> read_reservoir(Settings &settings, const Scales &scales);

/// In metres. Of the scales it needs those of the liquid and the medium.
double read_length_scale(Settings &settings, const Scales &scales);

/// A reservoir until a time, or until it is empty. The run goes on without it.
std::shared_ptr<const Reservoir> taken_away(std::shared_ptr<const Reservoir> reservoir, double duration,
                                            bool is_outlived);

/// Reservoir/Radius in the run's units, or where none is needed that of a disc as large as the sample's top.
Expression read_radius(Settings &settings);

/// For a reservoir whose radius can be no formula; `kind` completes "for ...".
double read_fixed_radius(Settings &settings, const Scales &scales, const std::string &kind);

/// A drop's at time 0.
double read_drop_volume(Settings &settings, const Scales &scales);
} // namespace imbibe
