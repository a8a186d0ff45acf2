#pragma once

#include <imbibe/model/model.h>

// The flow through a saturated column, which is the same at every depth. All is per area.
namespace imbibe
{
/// What the liquid has filled, from the top down.
struct WetLength
{
  double depth = 0;
  double pores = 0;
  double resistance = 0; ///< The integral of the inverse of the permeability.

  /// It goes on through the medium as that is above a depth, which is that of the next interface or the
  /// bottom.
  WetLength extended(double distance, double limit, const Medium &medium) const;
};

struct ColumnFlow
{
  double flux;
  double pressure; ///< At the top.
};

/// Behind a front in the layer that ends at this depth.
ColumnFlow flow_to_front(const Model &model, const Supply &supply, const WetLength &wet, double limit);

/// Once the front has reached a bottom that does not evaporate.
ColumnFlow flow_to_bottom(const Model &model, const Supply &supply, const WetLength &wet);

/// Against the depth, at even intervals of each wet layer, with both its ends.
std::vector<std::pair<double, double>> column_pressures(const Model &model, ColumnFlow flow, double depth,
                                                        int intervals);
double column_pressure(const Model &model, ColumnFlow flow, double depth);
} // namespace imbibe
