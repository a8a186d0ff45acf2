#pragma once

#include <imbibe/fit/inference/covariance.h>

namespace imbibe
{
/// One end of a parameter's interval.
struct ProfileEnd
{
  bool is_open = false;
  bool is_cut_short = false; ///< It is open because the runs beyond fail, or are too dear.
  Vector point;              ///< The end, or else the furthest point tried that still fits.
  bool is_better = false;    ///< The walk ended early, at a point that fits clearly better than the best.
  bool is_at_bound = false;  ///< Fit/Ranges ends it, not the data.
};

/// Moves one coordinate away from the best point, towards lower or higher values, and fits the others again,
/// until the misfit has grown by more than the errors allow. Unlike the usual linear intervals, this sees
/// where the data stop bounding a parameter. The growth counts from `lowest`, since the pull towards the
/// guess may have cost some misfit already. Collective.
ProfileEnd profile_end(const Misfit &misfit, const Covariance &covariance, const Vector &best,
                       const Vector &lowest, const Vector &guess, const Vector &pulls, std::size_t coordinate,
                       double side);
} // namespace imbibe
