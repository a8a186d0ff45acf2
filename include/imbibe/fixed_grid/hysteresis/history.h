#pragma once

#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/richards/substrate.h>

namespace imbibe
{
/// What the cells' histories change in one step's balance.
class CellHistories
{
public:
  virtual ~CellHistories() = default;

  /// For Newton's method, of the own cells.
  virtual double unknown_of(int cell, const Liquid &guess) const = 0;
  virtual double full(int cell) const = 0;
  virtual double stopped(int cell, double unknown, double next) const = 0;

  /// Of the own cells.
  virtual void write_end(Liquid &end) const = 0;

protected:
  /// The substrate must outlive it.
  explicit CellHistories(const Substrate &substrate)
      : substrate_(substrate), ends_(substrate.cells().n_held())
  {}

  const MainCurves &main(int cell) const
  {
    return substrate_.materials.main_curves(substrate_.held[cell].layer);
  }
  ScanPoint guessed_point(int cell, const Liquid &guess) const;
  void write_points(Liquid &end) const;

  const Substrate &substrate_;
  std::vector<Scanned> ends_;
};
} // namespace imbibe
