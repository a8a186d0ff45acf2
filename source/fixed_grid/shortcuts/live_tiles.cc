#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/shortcuts/windows.h>
#include <imbibe/text/base64.h>

namespace imbibe
{
namespace
{
/// In wet ground a drop's pressure dies away within a few depths. The tiles within this many length scales of
/// it are always solved,
constexpr double length_scales_about_drop = 2;

/// and so are those in which the potential would move the front by this share of a cell, for each length
/// scale that the drop's own moves it.
constexpr double least_push = 0.03;

template <typename Visit>
void for_tiles_between(const Place &low, const Place &high, const Visit &visit)
{
  const Tile first = tile_at(low);
  const Tile last = tile_at(high);
  for (std::int32_t i = first[0]; i <= last[0]; ++i)
    for (std::int32_t j = first[1]; j <= last[1]; ++j)
      visit(Tile{i, j});
}

void add_tiles_near(const DrawingArea &area, double margin, const Domain &domain, std::set<Tile> &tiles)
{
  const Bounds bounds = area.bounds();
  const Place origin = domain.place({});
  const auto on_lattice = [&](double x, double y) {
    return Place{(x - origin[0]) / domain.unit(), (y - origin[1]) / domain.unit(), 0};
  };
  for_tiles_between(
      on_lattice(bounds.x_min - margin, bounds.y_min - margin),
      on_lattice(bounds.x_max + margin, bounds.y_max + margin), [&](Tile tile) {
        const auto [x, y, z] = domain.place({tile_side * (tile[0] + 0.5), tile_side * (tile[1] + 0.5), 0});
        if (area.contains(x, y) || area.edge_distance(x, y) < margin + 0.6 * tile_side * domain.unit())
          tiles.insert(tile);
      });
}

/// Those that touch a cell under pressure, and those whose liquid cannot rest through the step.
std::set<Tile> busy_tiles(const Cells &cells, const Fields &fields, double least_potential, Interval step,
                          const Resting &resting, const GridProblem &problem)
{
  const std::vector<double> &states = fields[all_liquid.state];
  const bool may_be_caught = Resting::may_end_by(step.end, problem);
  std::set<Tile> own;
  for (int i = 0; i < cells.n_owned(); ++i) {
    const auto &[corner, size] = cells.leaves[i];
    if (cells.held[i].volume > 0 && size <= tile_side &&
        (states[i] - 1 > least_potential ||
         (may_be_caught && states[i] > 1e-3 &&
          !Resting::can_last(cells.held[i].bottom(), step.start, step.end, problem))))
      for_tiles_between({corner[0] - size / 2, corner[1] - size / 2, 0},
                        {corner[0] + 1.5 * size, corner[1] + 1.5 * size, 0},
                        [&](Tile tile) { own.insert(tile); });
  }
  std::vector<Tile> all = gathered(std::vector(own.begin(), own.end()), cells.communicator());
  for (const Tile tile : resting.overdue(step.end, problem))
    all.push_back(tile);
  return {all.begin(), all.end()};
}

const TileWindow *tiles_of(const Cells &cells)
{
  return dynamic_cast<const TileWindow *>(cells.window.get());
}
} // namespace

std::optional<WindowMove> live_tiles_before(Interval step, const std::vector<GridPool> &pools,
                                            const Plumes &plumes, const Fields &fields, Resting &resting,
                                            const GridProblem &problem)
{
  const Cells &cells = plumes.cells();
  std::set<Tile> tiles =
      busy_tiles(cells, fields, least_push / problem.controls.across_plume, step, resting, problem);
  for (const GridPool &pool : pools) {
    const Bounds bounds = pool.area->bounds();
    const double length_scale =
        plumes.length_scale_at((bounds.x_min + bounds.x_max) / 2, (bounds.y_min + bounds.y_max) / 2);
    add_tiles_near(*pool.area, length_scales_about_drop * length_scale, cells.domain, tiles);
  }
  // The next drop is likely to land nearby. But cells would smear liquid that falls meanwhile.
  if (pools.empty() && tiles_of(cells) != nullptr &&
      Resting::stays_put(problem.model.reservoir->next_event(step.start) - step.start, problem))
    tiles.insert(tiles_of(cells)->tiles.begin(), tiles_of(cells)->tiles.end());

  const auto window = std::make_shared<TileWindow>(std::vector(tiles.begin(), tiles.end()));
  if (tiles_of(cells) != nullptr && tiles_of(cells)->tiles == window->tiles)
    return std::nullopt;
  Blocks blocks = resting.wake(*window, step.start, fields, problem);
  resting.take(plumes, fields, *window, step.start);
  return WindowMove{window, std::move(blocks)};
}

std::optional<WindowMove> live_tiles_after(Interval step, int round, const Cells &cells, const Fields &fields,
                                           Resting &resting, const GridProblem &problem)
{
  const TileWindow &window = *tiles_of(cells);
  std::set<Tile> tiles(window.tiles.begin(), window.tiles.end());
  const double margin = tile_side * ((1 << std::min(round, 5)) - 1);
  for (const Tile tile :
       busy_tiles(cells, fields, 2 * least_push / problem.controls.across_plume, step, resting, problem))
    if (const double x = tile_side * tile[0], y = tile_side * tile[1]; window.hides(tile))
      for_tiles_between({x - margin, y - margin, 0}, {x + margin, y + margin, 0},
                        [&](Tile near) { tiles.insert(near); });
  if (tiles.size() == window.tiles.size())
    return std::nullopt;
  const auto wider = std::make_shared<TileWindow>(std::vector(tiles.begin(), tiles.end()));
  return WindowMove{wider, resting.wake(*wider, step.start, fields, problem)};
}

std::shared_ptr<const Window> restored_window(const Record &saved)
{
  if (saved.has("core"))
    return std::make_shared<Rim>(saved.number("core"));
  if (!saved.has("tiles"))
    return std::make_shared<Window>();
  const std::string &tiles = saved.get_text("tiles");
  return std::make_shared<TileWindow>(tiles == "none" ? std::vector<Tile>() : from_base64<Tile>(tiles));
}
} // namespace imbibe
