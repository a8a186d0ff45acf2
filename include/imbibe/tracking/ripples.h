#pragma once

#include <imbibe/tracking/stage.h>

// Ripples on the front decay where the pressure rises behind it. Where it falls they grow, the shorter the
// faster, and the model is ill-posed.
namespace imbibe
{
/// A ripple of wavenumber k decays at the rate k x decay, and travels past the markers at the speed drift.
struct Ripple
{
  double decay;
  double drift;

  double pace() const { return std::hypot(decay, drift); }
};

Ripple ripple_at(const Stage &stage, const Model &model, const Numerics &numerics, double s);

/// The share of the front's length where ripples grow.
double ill_posed_share(const Stage &stage, const Model &model, const Numerics &numerics);

/// Up to this share, the ill-posed part is a sliver that does not spoil a result.
inline constexpr double sliver_share = 0.01;

/// Whether the liquid is coming away from the surface, which the model cannot follow.
bool is_peeling(const Stage &stage, const Model &model, const Numerics &numerics);

/// Under gravity a contact line at 90 degrees or less starts with an ill-posed sliver, which heals without
/// trace as the front advances. Resolved, it peels off the surface, and the further the finer the mesh. So
/// the markers there are kept wider apart than the sliver until it has healed. This gives that spacing after
/// a step.
double sliver_spacing(const Stage &stage, const Model &model, const Numerics &numerics, double spacing_before,
                      double step);
} // namespace imbibe
