#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/mark.h>
#include <imbibe/io/mark_tables.h>

namespace imbibe
{
Tables mark_tables(const GridSolution &solution, const GridState &state, const GridProblem &problem,
                   const Scales &scales)
{
  MPI_Comm ranks = solution.cells().communicator();
  const std::vector<Loop> outline = mark_of(solution.wet_leaves(state.time, problem), problem, ranks);
  MarkMeasures mark = measure(outline, *union_of(landed_before(problem.drops, state.time)));
  MPI_Bcast(&mark, sizeof(mark), MPI_BYTE, 0, ranks);

  Tables tables = problem.model.reservoir->tables(state, scales);
  double free_at = 0; // It stays unknown once any drop's time is.
  for (const Row &drop : tables.at("drops.csv"))
    free_at = std::isnan(free_at) ? free_at : std::max(column(drop, "absorbed_at"), free_at);
  const Sheet *sheet = problem.domain.sheet.get();
  const double depth = sheet != nullptr ? sheet->thickness_at(problem.model.source()) / scales.stretch
                                        : solution.measures.greatest_depth;
  const double envelope = mark.area * depth;
  tables = {{"mark.csv",
             {{{"time", state.time * scales.time},
               {"mark_area", mark.area * square(scales.length)},
               {"mark_perimeter", mark.perimeter * scales.length},
               {"mark_depth", depth * scales.depth()},
               {"mean_bleed", mark.mean_bleed * scales.length},
               {"largest_bleed", mark.largest_bleed * scales.length},
               {"surface_free_time", free_at},
               {"mean_saturation", envelope > 0 ? solution.measures.wetted_volume / envelope : 0}}}}};
  for (std::size_t loop = 0; loop < outline.size(); ++loop)
    for (std::size_t i = 0; i <= outline[loop].size(); ++i) {
      const auto [x, y] = outline[loop][i % outline[loop].size()];
      tables["outline.csv"].push_back(
          {{"loop", loop + 1}, {"x", x * scales.length}, {"y", y * scales.length}});
    }
  return tables;
}
} // namespace imbibe
