#pragma once

#include <imbibe/fixed_grid/grid.h>

#include <filesystem>

namespace imbibe
{
/// Writes this rank's cells to STEM.RANK.vtu in the run's units, and on rank 0 the STEM.pvtu that lists them.
/// It does not communicate.
template <int dim>
void write_grid_piece(const std::filesystem::path &stem, const Grid<dim> &grid, const Model &model,
                      const Scales &scales);
} // namespace imbibe
