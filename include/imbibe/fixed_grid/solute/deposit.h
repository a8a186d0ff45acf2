#pragma once

#include <imbibe/fixed_grid/richards/substrate.h>
#include <imbibe/model/solute.h>

namespace imbibe
{
/// The initial solute, seen as a layer. Cells that go only by their distance from the source would spread a
/// thin one over their height. On a sheet, depths run along x.
class Deposit
{
public:
  /// Samples the formula along vertical lines. May throw StageFailure.
  Deposit(const Solute &solute, const Domain &domain);

  /// Means over those lines. Both are 0 if it has no end, is the same everywhere, or was not found.
  double thickness() const { return thickness_; }
  double width() const { return width_; }

  /// What it asks of a cell in which it had this concentration.
  double size_for(const GridCell &cell, double concentration, double refinement) const;

private:
  int dimensions_;
  double thickness_ = 0;
  double width_ = 0;
  double usual_load_ = 0; ///< The concentration's integral along a line.
};
} // namespace imbibe
