#pragma once

#include <imbibe/interrupted.h>

#include <deal.II/lac/solver_control.h>

namespace imbibe
{
/// Lets a signal or the wall time limit end a long iteration.
class HeedfulControl : public dealii::ReductionControl
{
public:
  HeedfulControl(unsigned int most_steps, double goal, double reduction)
      : dealii::ReductionControl(most_steps, goal, reduction, false, false)
  {}

  State check(unsigned int step, double residual) override
  {
    constexpr unsigned int interval = 4;
    if (step % interval == interval - 1)
      Interrupter::heed();
    return dealii::ReductionControl::check(step, residual);
  }
};
} // namespace imbibe
