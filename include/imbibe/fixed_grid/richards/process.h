#pragma once

#include <imbibe/fixed_grid/fields/fields.h>
#include <imbibe/model/retention.h>

namespace imbibe
{
class Boundary;
class Materials;
class Plumes;
class Substrate;
struct GridControls;
struct GridPool;
struct Inlet;

/// The times at which a step begins and ends.
struct Interval
{
  double start;
  double end;

  double length() const { return end - start; }
};

/// Ways to save work, each of which holds only for some physics; see doc/fixed_grid.md.
enum class Shortcut {
  single_step,    ///< One step from the dry start to any time.
  rim_alone,      ///< Under a wide disc only the rim of a thin film is solved.
  resting_liquid, ///< Liquid far from the live drops is left alone.
  shared_step     ///< Drops that land in quick succession share a step.
};

/// What leaves one of this rank's cells through a face.
struct FaceFlow
{
  const Boundary *boundary;
  int cell;
  double value;
};

/// What the liquid did in a step that has been accepted. Flows are means over it.
struct AcceptedStep
{
  Interval times;
  const Substrate &substrate;
  const std::vector<double> &link_flows; ///< Along each link, in its direction.
  const std::vector<Inlet> &inlets;
  const std::vector<double> &inflows; ///< Through each of those.
  const std::vector<GridPool> &pools;
  const std::vector<FaceFlow> &face_flows;
  const Fields &at_start;
  const Plumes &plumes; ///< At the end.
  const GridControls &controls;
};

/// A grid that is being made ready for a step. It is asked again for as long as it changes.
struct ComingStep
{
  Interval times;
  const Plumes &plumes;
  const Fields &fields;
  const std::vector<GridPool> &pools;
  const GridControls &controls;
  bool is_asked_again;
};

/// This rank's share of a field that lies with resting liquid, outside the cells.
struct RestingAmount
{
  double sum = 0;
  double moment = 0; ///< The sum of each part times its depth.
};
using RestingAmounts = std::map<std::string, RestingAmount>;

/// Anything that acts on the cells, or is carried in them. It never changes itself.
class Process
{
public:
  virtual ~Process() = default;

  /// A shortcut is off unless every process allows it.
  virtual bool allows(Shortcut /*shortcut*/) const { return false; }

  /// How far it may have spread by this time, without any flow.
  virtual double spread_by(double /*time*/) const { return 0; }

  /// The materials outlive the rules.
  virtual Fields::Rules fields(const Materials & /*materials*/) const { return {}; }

  /// Takes its fields through a step. The liquid's are those of the step's end. Collective.
  virtual void follow(const AcceptedStep & /*step*/, Fields & /*fields*/) const {}

  /// The first time after this one at which it jumps. Steps land on it.
  virtual double next_event(double /*time*/) const { return Range::unbounded; }

  /// The limit on a step in which it is to change by at most a share.
  virtual double longest_step(Interval /*step*/, double /*change*/) const { return Range::unbounded; }

  /// The same for the step that follows the flows of an instant. Collective, like all below.
  virtual double longest_step_after(const AcceptedStep & /*instant*/) const { return Range::unbounded; }

  /// Whether it asks anything of the own cells' sizes, and what.
  virtual bool sizes_cells() const { return false; }
  virtual std::vector<double> wanted_sizes(const ComingStep & /*step*/) const { return {}; }

  /// Its own columns of statistics.csv; and the same at time 0, given the fields after the first step.
  virtual Row columns(const Substrate & /*substrate*/, const Fields & /*fields*/,
                      const RestingAmounts & /*resting*/) const
  {
    return {};
  }
  virtual Row first_columns(const Substrate & /*substrate*/, const Fields & /*fields*/) const { return {}; }

  /// The errors in some of them that its cells alone may cause.
  virtual Row least_errors(const Substrate & /*substrate*/, const Fields & /*fields*/) const { return {}; }

  /// What the frames show of it, by name: in the cells held, and in the run's units.
  using Shown = std::map<std::string, std::vector<double>>;
  virtual Shown shown(const Substrate & /*substrate*/, const Fields & /*fields*/) const { return {}; }

  /// The same in this rank's resting leaves, which have only their gains and the fields that rest.
  virtual Shown shown_at_rest(const std::vector<GridCell> & /*leaves*/, const Materials & /*materials*/,
                              const Fields & /*fields*/) const
  {
    return {};
  }
};

using Processes = std::vector<std::shared_ptr<const Process>>;

/// A cell's share of a face, less what a pool covers.
struct Patch
{
  double area;
  double conductance; ///< From the cell's centre: the flow for a unit drop in the potential.
  double fall;        ///< The flow that gravity drives out through it at full permeability.
  const Retention &curve;
  const Wetness &initial; ///< The cell's at time 0.
};

/// A condition on a face of the domain. Each is one file in boundaries/.
class Boundary : public Process
{
public:
  /// Out of the cell, and its derivatives by the cell's potential and relative permeability.
  struct Flow
  {
    double value;
    double by_potential;
    double by_permeability;
  };

  virtual FaceName face() const = 0;

  /// Its mean over a step, given the cell's means.
  virtual Flow outflow(const Patch &patch, const Wetness &cell, Interval step) const = 0;

  /// What has left is kept under this name, and is the column NAME_volume unless it is hidden.
  virtual std::string ledger() const = 0;
  virtual bool is_hidden() const { return false; }

  /// Whether what leaves is vapour, and so takes nothing with it.
  virtual bool distils() const { return false; }

  /// Whether the flow ends where the cell's pressure meets the face's. With hysteresis the potential that it
  /// is given then tells that pressure.
  virtual bool holds_pressure() const { return false; }
};

std::vector<const Boundary *> boundaries_among(const Processes &processes);
} // namespace imbibe
