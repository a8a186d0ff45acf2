#pragma once

#include <imbibe/fixed_grid/results/plumes.h>

// A step's error is estimated as that of Euler's method, which would have kept the rates of the step before.
// It grows as the square of the step, so each function gives the root of the error over its tolerance: the
// factor by which the step is too long. All is collective.
namespace imbibe
{
using Fluxes = std::array<std::vector<double>, 3>;

/// The fields that hold each cell's mean flux over the last step.
Fields::Rules flux_rules();
void keep_fluxes(Fluxes fluxes, Fields &fields);

/// What a step's length costs beyond that.
enum class StepOrder {
  exact,  ///< Nothing, as long as the front's cells keep up: a sharp front.
  second, ///< The share by which the flow changes within it.
  first   ///< All of Euler's error: the first step after a jump.
};

/// From the liquid that would be misplaced, times the distance by which it would be. That has a meaning at a
/// sharp front too, where no cell's own error is small. It is weighed against each plume's liquid times its
/// length scale, and the worst plume counts.
double excess_in_flow(const Fluxes &fluxes, double step, StepOrder order, const Fields &at_start,
                      const Plumes &at_end, const GridControls &controls);

/// The same for what passes the faces, whose earlier weather may have left far more liquid than now moves. It
/// is weighed against what the present flow moves in the given time, and each doubling of the distance from a
/// face counts alike.
double excess_in_weather(const Fluxes &fluxes, double step, double time, StepOrder order,
                         const Fields &at_start, const Plumes &at_end, const GridProblem &problem);

/// From the rates at which the saturations at the probes have changed, in this step and the last.
double excess_at_probes(const std::vector<double> &rates, const std::vector<double> &earlier, double step,
                        const GridControls &controls);

/// From what leaves by each boundary at the end and on average, weighed likewise. A face that has just run
/// dry shows only here.
double excess_in_outflows(const std::vector<double> &at_end, const std::vector<double> &in_step, double step,
                          double time, const GridProblem &problem);

/// From how far the cells near the faces have dried, given their gains. While the potential rate holds, no
/// flux shows that its end is near.
double excess_in_drying(const std::vector<double> &before, const std::vector<double> &after,
                        const Substrate &substrate, const GridProblem &problem);

/// Given the gains. A sharp front that reaches coarser pores within a step waits there until its end, as the
/// mean pressure is too low to enter them. On a sheet the whole front may do so at once.
double excess_across_regions(const std::vector<double> &before, const std::vector<double> &after,
                             const Substrate &substrate, const GridControls &controls);

/// From the influx at the end, which is a result, and its mean over the step and over the run.
double excess_in_influx(double at_end, double in_step, double in_run, const GridControls &controls);

/// Given how much deeper a sharp body has got that empties behind it. With hysteresis it falls in a finger,
/// which holds too little of the liquid to show in the flow. The steps are then of first order.
double excess_in_fall(double fall, const Plumes &at_end, const GridControls &controls);
} // namespace imbibe
