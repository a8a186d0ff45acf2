#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/shortcuts/shared_step.h>

namespace imbibe
{
double shared_step(const GridProblem &problem)
{
  constexpr double in_strides = 1.5;
  constexpr double deepest = 0.5; // of the first length scale, so that no drop is gone within it
  if (!problem.takes(Shortcut::shared_step))
    return 0;
  return std::min(
      problem.largest_step,
      time_to_reach(std::min(deepest, in_strides * problem.controls.stride) * problem.first.length_scale,
                    problem));
}
} // namespace imbibe
