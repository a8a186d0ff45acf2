#include <imbibe/fixed_grid/problem.h>
#include <imbibe/fixed_grid/shortcuts/permissions.h>

namespace imbibe
{
namespace
{
// At Refinement 0, about an axis and in three dimensions. A single step can afford more cells, and
// unsaturated flow is smooth, and needs fewer.
// clang-format off
//                                  across  in    at    around band  largest stride at contact
//                                  plume   bulk  edge  edge         jump           line
const GridControls in_one_step[] = {{128,   32,   128,  8,     1.5,  0.1,    0,     1},
                                    {12,    6,    24,   3,     1,    0.1,    0,     1}};
const GridControls when_sharp[]  = {{32,    10,   64,   5,     4,    0.05,   0.08,  4},
                                    {10,    5,    16,   2,     2.5,  0.15,   0.15,  1}};
const GridControls with_curves[] = {{16,    8,    32,   4,     2,    0.1,    0.13,  2},
                                    {8,     4,    16,   2,     1.5,  0.25,   0.22,  1}};
const GridControls in_sheet[]    = {{24,    8,    16,   3,     3,    0.05,   0.12,  1},  // when sharp
                                    {16,    6,    12,   3,     2,    0.1,    0.15,  1}};
// A column's cells stay as they are, and are cheap.
const GridControls in_column[]   = {{64,    0,    0,    0,     0,    0.02,   0.04,  1},  // when sharp
                                    {24,    0,    0,    0,     0,    0.02,   0.1,   1}};
// clang-format on

/// A print's front crosses less than a cell in a step, but under a new drop, whose cells are made beforehand.
constexpr double band_in_print = 0.5;
} // namespace

GridControls grid_controls(const GridProblem &problem, double refinement)
{
  const std::set<Shortcut> shortcuts = allowed_shortcuts(problem);
  const bool is_single = shortcuts.count(Shortcut::single_step) > 0;
  const bool is_sharp = problem.materials.is_sharp();
  GridControls controls = problem.domain.is_column() ? in_column[is_sharp ? 0 : 1]
                          : problem.domain.is_sheet()
                              ? in_sheet[is_sharp ? 0 : 1]
                              : (is_single  ? in_one_step
                                 : is_sharp ? when_sharp
                                            : with_curves)[problem.domain.is_3d() ? 1 : 0];
  controls.refinement = refinement;
  controls.shortcuts = shortcuts;
  if (is_sharp && problem.domain.is_3d() && !problem.drops.empty())
    controls.band = band_in_print;

  const double fineness = std::exp2(refinement);
  for (double *count : {&controls.across_plume, &controls.in_bulk, &controls.at_edge, &controls.around_edge})
    *count *= fineness;
  // A buried source is small, and its field falls steeply far beyond it.
  controls.around_edge *= problem.domain.inlet_depth > 0 && !problem.domain.is_3d() ? 1.5 : 1;
  controls.largest_jump /= is_single ? 1 : fineness;
  controls.stride /= fineness;

  // The more gradual a front is, the less exact is the mean of w. This factor runs from 0.4 to 1.
  if (!is_sharp && !problem.domain.is_column())
    controls.stride *= square(square(problem.model.soil.sorptivity) / 2);
  // Only liquid that drains or evaporates as it spreads blurs the contact line by a cell.
  if (problem.model.gravity == 0 && !problem.model.evaporation)
    controls.at_contact_line = 1;
  return controls;
}
} // namespace imbibe
