#pragma once

#include <imbibe/flow/sparse.h>

namespace imbibe
{
/// The scalar blocks of the mixed system, with r-weighted products (.,.) of P2 shape functions. Index 0 of
/// the arrays is the radial component and 1 the vertical one.
struct MixedBlocks
{
  MixedBlocks(const Mesh &mesh, const Layout &layout);

  std::array<Block, 2> mass;     ///< (v_i, v_j)
  std::array<Block, 2> gradient; ///< (v_i, dq_j / dx)
  Block stiffness;               ///< (grad q_i, grad q_j)
};
} // namespace imbibe
