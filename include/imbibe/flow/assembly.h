#pragma once

#include <imbibe/linear/sparse.h>

#include <functional>

namespace imbibe
{
/// The scalar blocks of the mixed system, with r-weighted products (.,.) of P2 shape functions. Index 0 of
/// the arrays is the radial component and 1 the vertical one. The radial unknown is u_r / k: like u_z, and
/// unlike u_r, that is continuous between horizontal layers.
struct MixedBlocks
{
  /// Collective. The permeability may throw StageFailure, and then every rank does.
  MixedBlocks(const Mesh &mesh, const Layout &layout, const std::function<double(Point)> &permeability);

  std::array<Block, 2> mass;     ///< (v_i, k v_j) and (v_i, v_j / k)
  std::array<Block, 2> gradient; ///< (v_i, k dq_j / dr) and (v_i, dq_j / dz)
  Block stiffness;               ///< (grad q_i, k grad q_j)
};
} // namespace imbibe
