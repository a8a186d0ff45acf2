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
  explicit MixedBlocks(const Layout &layout);

  std::array<Block, 2> mass;     ///< (v_i, k v_j) and (v_i, v_j / k)
  std::array<Block, 2> gradient; ///< (v_i, k dq_j / dr) and (v_i, dq_j / dz)
  Block stiffness;               ///< (grad q_i, k grad q_j)
};

/// A Gauss point of a cell.
struct Sample
{
  Point position;
  double weight; ///< r dr dz
  std::array<double, 6> shape;
  std::array<std::array<double, 6>, 2> slope;
};

using CellSamples = std::array<Sample, 7>;
using CellMatrix = std::array<std::array<double, 6>, 6>;

inline void add_product(CellMatrix &matrix, double weight, const std::array<double, 6> &rows,
                        std::array<double, 6> columns)
{
  for (unsigned int i = 0; i < 6; ++i) {
    const double factor = weight * rows[i];
    for (unsigned int j = 0; j < 6; ++j)
      matrix[i][j] += factor * columns[j];
  }
}

/// One rank's cells in deal.II. It serves every mesh that has the same cells, wherever their nodes lie.
class Assembler
{
public:
  Assembler(const Mesh &mesh, const Layout &layout);
  ~Assembler();

  /// Collective. The permeability may throw StageFailure, and then every rank does.
  void assemble(const Mesh &mesh, const std::function<double(Point)> &permeability, MixedBlocks &blocks,
                std::vector<CellSamples> *kept_samples = nullptr);

  /// Adds the matrix of one of this rank's cells.
  void scatter(const CellMatrix &matrix, std::size_t cell, Block &block) const;

private:
  struct Cells;

  const Layout &layout_;
  std::unique_ptr<Cells> cells_;
  std::vector<std::array<std::array<int, 6>, 6>> entries_; ///< Of each cell in a block, for its owned rows.
};
} // namespace imbibe
