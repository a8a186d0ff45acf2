#pragma once

#include <imbibe/fixed_grid/grid_stepper.h>

#include <filesystem>

namespace imbibe
{
/// One rank's cells, with fields at their vertices in the run's units.
struct GridFrame
{
  struct Array
  {
    std::string name;
    int components;
    std::vector<float> values;
  };

  int corners = 4; ///< Of each cell.
  std::vector<float> points;
  std::vector<std::int32_t> connectivity;
  std::vector<Array> arrays;
};

/// Collective.
GridFrame grid_frame(const GridSolution &solution, double time, const GridProblem &problem,
                     const Scales &scales);

/// Writes STEM.RANK.vtu, and on rank 0 the STEM.pvtu that lists all. It does not communicate.
void write_grid_piece(const std::filesystem::path &stem, const GridFrame &frame, int rank, int n_ranks);
} // namespace imbibe
