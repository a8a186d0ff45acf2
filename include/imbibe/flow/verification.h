#pragma once

#include <imbibe/flow/flow.h>
#include <imbibe/model/harmonic_polynomial.h>

namespace imbibe
{
/// The problem with the boundary values of an exact solution.
FlowProblem with_boundary_values_of(const HarmonicPolynomial &exact, FlowProblem problem);

struct FlowErrors
{
  double pressure = 0;         ///< Relative, in the L2 norm over the wetted region.
  double largest_pressure = 0; ///< Absolute, over the nodes; like the next.
  double largest_velocity = 0;
};

FlowErrors errors_against(const HarmonicPolynomial &exact, double gravity, const Mesh &mesh,
                          const Flow &flow);
} // namespace imbibe
