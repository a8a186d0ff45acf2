#pragma once

#include <imbibe/model/model.h>

namespace imbibe
{
/// What the soil's initial water does where no reservoir reaches: it drains and evaporates, in one dimension.
/// The grid holds only the difference from this, so its far cells stay large and empty. It is a function of
/// the time alone, which every rank works out for itself as far as it is asked.
class Background
{
public:
  /// With the whole curves, and the shortest length that matters.
  Background(const Model &model, std::vector<Retention> curves, double shortest);

  /// The state that holds the mean saturation between two depths.
  double state(double top, double bottom, int layer, double time) const;

  /// The liquid that has sunk past a depth by a time, per area. At the surface it is minus what has
  /// evaporated.
  double passed(double depth, double time) const;

  /// A layer's whole pore space over the part that is empty at the start.
  double capacity(int layer) const { return capacities_[layer]; }

private:
  struct Slice
  {
    int layer;
    double pores; ///< Per depth.
    double permeability;
  };

  /// The column at one time.
  struct Level
  {
    double time;
    std::vector<double> states;
    std::vector<double> saturations;
    std::vector<double> filled; ///< The integral of the saturation down to each face.
    std::vector<double> passed; ///< At each face.
  };

  struct Flows;

  void lay_out(const Medium &medium, double shortest);
  Flows flows_at(const std::vector<double> &states) const;
  Level level_of(double time, std::vector<double> states, std::vector<double> passed) const;
  std::optional<Level> step_from(const Level &start, double end_time) const;
  template <typename Read>
  double at_time(double time, const Read &read) const;

  Model model_;
  std::vector<Retention> curves_;
  std::vector<double> capacities_;
  std::vector<double> faces_{0};
  std::vector<Slice> slices_;
  std::vector<double> resting_flows_; ///< What the scheme makes of a water table's rest.
  double first_step_;
  mutable std::vector<Level> levels_;
};
} // namespace imbibe
