#include <imbibe/collective.h>
#include <imbibe/fixed_grid/shortcuts/focus.h>

#include <set>
#include <utility>

namespace imbibe
{
namespace
{
/// What the drawing area's edge does to a film dies away within a few of its depths. The rim is this many
/// spans wide at a step's start, and must be the second many at its end.
constexpr double rim_before = 4;
constexpr double rim_after = 3;

/// So does a drop's pressure in wet ground. The tiles within this many spans of it are always solved,
constexpr double spans_about_drop = 2;

/// and so are those in which the potential would move the front by this share of a cell, for each span that
/// the drop's own moves it.
constexpr double least_push = 0.03;

double core_for(const GridProblem &problem, double span, double spans_in_rim)
{
  // Its inner side must be one of large cells too.
  const double least = spans_in_rim * span / problem.area->feature_size();
  const double grain = std::exp2(std::floor(std::log2(least)) - 2);
  const double rim = grain * std::ceil(least / grain);
  return rim < 1 && rim > 0 && problem.has_flat_core(span) ? 1 - rim : 0;
}

/// The cells beside the core hold what all of it does.
std::optional<Focus> wider_rim(const Field &field, double span, double spans_in_rim,
                               const GridProblem &problem)
{
  const Cells &cells = *field.cells;
  const double core = cells.lattice.window.core();
  if (core == 0 || core_for(problem, span, spans_in_rim) >= core)
    return std::nullopt;
  std::vector<LiquidBlock> blocks;
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const GridCell &cell = cells.held[i];
        cell.volume > 0 && cells.leaves[i].corner[0] <= core && field.contents[i].liquid != 0) {
      LiquidBlock &block =
          blocks.emplace_back(LiquidBlock{box_of(cell), cells.leaves[i].size, field.contents[i]});
      block.box.high[0] = std::exchange(block.box.low[0], 0);
      block.contents.liquid /= cell.volume;
    }
  return Focus{Window(core_for(problem, span, rim_before)), gathered(blocks, cells.communicator())};
}

template <typename Visit>
void for_tiles_between(const Place &low, const Place &high, const Visit &visit)
{
  const Tile first = tile_at(low);
  const Tile last = tile_at(high);
  for (std::int32_t i = first[0]; i <= last[0]; ++i)
    for (std::int32_t j = first[1]; j <= last[1]; ++j)
      visit(Tile{i, j});
}

void add_tiles_near(const DrawingArea &area, double margin, const Lattice &lattice, std::set<Tile> &tiles)
{
  const Bounds bounds = area.bounds();
  const Place origin = lattice.place({});
  const auto on_lattice = [&](double x, double y) {
    return Place{(x - origin[0]) / lattice.unit(), (y - origin[1]) / lattice.unit(), 0};
  };
  for_tiles_between(
      on_lattice(bounds.x_min - margin, bounds.y_min - margin),
      on_lattice(bounds.x_max + margin, bounds.y_max + margin), [&](Tile tile) {
        const auto [x, y, z] = lattice.place({tile_side * (tile[0] + 0.5), tile_side * (tile[1] + 0.5), 0});
        if (area.contains(x, y) || area.edge_distance(x, y) < margin + 0.6 * tile_side * lattice.unit())
          tiles.insert(tile);
      });
}

/// Those that touch a cell under pressure, and those whose liquid cannot rest through the step.
std::set<Tile> busy_tiles(const Field &field, double least_potential, Interval step,
                          const GridProblem &problem)
{
  const Cells &cells = *field.cells;
  const bool may_be_caught = Resting::may_end_by(step.end, problem);
  std::set<Tile> own;
  for (int i = 0; i < cells.n_owned(); ++i) {
    const auto &[corner, size] = cells.leaves[i];
    const Contents &contents = field.contents[i];
    if (cells.held[i].volume > 0 && size <= tile_side &&
        (contents.state - 1 > least_potential ||
         (may_be_caught && contents.state > 1e-3 &&
          !Resting::can_last(cells.held[i].bottom(), step.start, step.end, problem))))
      for_tiles_between({corner[0] - size / 2, corner[1] - size / 2, 0},
                        {corner[0] + 1.5 * size, corner[1] + 1.5 * size, 0},
                        [&](Tile tile) { own.insert(tile); });
  }
  std::vector<Tile> all = gathered(std::vector(own.begin(), own.end()), cells.communicator());
  for (const Tile tile : field.resting.overdue(step.end, problem))
    all.push_back(tile);
  return {all.begin(), all.end()};
}

std::optional<Focus> focus_on(const std::set<Tile> &tiles, Field &field, double time,
                              const GridProblem &problem)
{
  const Cells &cells = *field.cells;
  Window window(std::vector(tiles.begin(), tiles.end()));
  if (window.tiles() == cells.lattice.window.tiles())
    return std::nullopt;
  std::vector<LiquidBlock> blocks = field.resting.wake(window, time, problem, cells.communicator());
  field.resting.take(cells, field.saturations(), window, time, problem);
  return Focus{std::move(window), std::move(blocks)};
}
} // namespace

Window first_window(const GridProblem &problem, double span)
{
  return Window(core_for(problem, span, rim_before));
}

std::optional<Focus> focus_before(Field &field, const std::vector<GridPool> &pools, double span,
                                  Interval step, const GridProblem &problem)
{
  if (!Resting::is_possible(problem))
    return wider_rim(field, span, rim_before, problem);
  const Lattice &lattice = field.cells->lattice;
  if (pools.empty() && lattice.window.tiles().empty())
    return std::nullopt;
  std::set<Tile> tiles = busy_tiles(field, least_push / problem.controls.across_span, step, problem);
  for (const GridPool &pool : pools)
    add_tiles_near(*pool.area, spans_about_drop * span, lattice, tiles);
  if (pools.empty()) // The next drop is likely to land nearby.
    tiles.insert(lattice.window.tiles().begin(), lattice.window.tiles().end());
  return focus_on(tiles, field, step.start, problem);
}

std::optional<Focus> focus_after(Field &field, double span, Interval step, int round,
                                 const GridProblem &problem)
{
  const Window &window = field.cells->lattice.window;
  if (window.tiles().empty())
    return wider_rim(field, span, rim_after, problem);
  std::set<Tile> tiles(window.tiles().begin(), window.tiles().end());
  const double margin = tile_side * ((1 << std::min(round, 5)) - 1);
  for (const Tile tile : busy_tiles(field, 2 * least_push / problem.controls.across_span, step, problem))
    if (const double x = tile_side * tile[0], y = tile_side * tile[1]; window.hides(tile))
      for_tiles_between({x - margin, y - margin, 0}, {x + margin, y + margin, 0},
                        [&](Tile near) { tiles.insert(near); });
  return focus_on(tiles, field, step.start, problem);
}
} // namespace imbibe
