#include <imbibe/collective.h>
#include <imbibe/fixed_grid/hysteresis/hanging.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/shortcuts/resting.h>
#include <imbibe/text/base64.h>

#include <map>

namespace imbibe
{
namespace
{
/// Saturations: one that is lost in rounding, and one that makes a cell count as wet.
constexpr double negligible = 1e-15;
constexpr double wet_at_rest = 1e-3;

/// Liquid that cannot fall freely is held still for as long as it would have fallen less than this share of a
/// cell at the front. That is half the least error that is ever stated.
constexpr double largest_hold = 0.03;

/// In the top layer, or in the fastest one.
double falling_speed(const GridProblem &problem, bool in_any_layer)
{
  const Medium &medium = *problem.model.medium;
  const auto speed_at = [&](double depth) {
    return std::abs(problem.model.gravity) * medium.permeability({0, -depth}) / medium.porosity({0, -depth});
  };
  double speed = speed_at(0);
  for (const double interface : in_any_layer ? medium.interfaces() : std::vector<double>())
    speed = std::max(speed, speed_at(interface * (1 + 1e-9)));
  return speed;
}

double room_below(double depth, const GridProblem &problem)
{
  return problem.model.gravity > 0 ? std::max(0., problem.top_thickness() - depth) : 0;
}

/// A leaf larger than a tile holds only traces, which go into its first tile.
Leaf within_tile(const Leaf &leaf)
{
  const double size = std::min(leaf.size, tile_side);
  return {{leaf.corner[0], leaf.corner[1], leaf.corner[2] + leaf.size - size}, size};
}

/// Of the cells held: whether a window hides it, and it has anything to keep or is beside one that is wet.
std::vector<char> cells_to_keep(const Cells &cells, const std::vector<double> &saturations,
                                const Fields &fields, const TileWindow &window)
{
  std::vector<char> is_kept(saturations.size());
  for (std::size_t field = 0; field < fields.values.size(); ++field)
    for (int i = 0; i < cells.n_owned() && fields.rules()[field].rests; ++i)
      is_kept[i] = static_cast<char>(is_kept[i] != 0 || fields.values[field][i] != 0);
  for (const Link &link : cells.links)
    if (std::max(saturations[link.from], saturations[link.to]) > wet_at_rest)
      is_kept[link.from] = is_kept[link.to] = 1;
  for (std::size_t i = 0; i < is_kept.size(); ++i)
    is_kept[i] = static_cast<char>((is_kept[i] != 0 || std::abs(saturations[i]) > negligible) &&
                                   window.hides(cells.leaves[i]));
  return is_kept;
}
} // namespace

bool Resting::stays_put(double time, const GridProblem &problem)
{
  return problem.model.gravity == 0 || problem.materials.has_hysteresis() ||
         falling_speed(problem, true) * time <=
             largest_hold * problem.first.length_scale / problem.controls.across_plume;
}

bool Resting::can_last(double depth, double from, double until, const GridProblem &problem)
{
  if (problem.materials.has_hysteresis())
    return spare_suction(depth, problem.model) >= 0;
  return falling_speed(problem, false) * (until - from) < room_below(depth, problem) ||
         stays_put(until, problem);
}

bool Resting::may_end_by(double time, const GridProblem &problem)
{
  return (problem.materials.has_hysteresis() || std::isfinite(room_below(0, problem))) &&
         !can_last(Range::unbounded, 0, time, problem);
}

double Resting::sunk(const Summary &summary, double time, const GridProblem &problem)
{
  return problem.model.gravity == 0 || problem.materials.has_hysteresis()
             ? 0
             : std::min(falling_speed(problem, false) * (time - summary.since),
                        room_below(summary.bottom, problem));
}

void Resting::Part::add_up(const Domain &domain)
{
  for (const auto &[name, values] : carried) {
    RestingAmount &amount = amounts[name];
    for (std::size_t i = 0; i < own.size(); ++i)
      if (const Leaf leaf = leaf_of(own[i].key); values[i] != 0) {
        amount.sum += values[i];
        amount.moment -= values[i] * domain.place({0, 0, leaf.corner[2] + leaf.size / 2})[2];
      }
  }
}

void Resting::take(const Plumes &plumes, const Fields &fields, const TileWindow &window, double time)
{
  const Cells &cells = plumes.cells();
  const std::vector<double> &saturations = plumes.saturations;
  MPI_Comm ranks = cells.communicator();
  const std::vector<char> is_kept = cells_to_keep(cells, saturations, fields, window);
  std::map<Tile, Part> own;
  std::map<Tile, Summary> shares;
  for (int i = 0; i < cells.n_owned(); ++i) {
    if (is_kept[i] == 0)
      continue;
    const GridCell &cell = cells.held[i];
    const Tile tile = tile_at(cells.leaves[i].corner);
    Summary &share = shares.try_emplace(tile, Summary{tile, time, 0, 0, 0, 0, {}}).first->second;
    share.bottom = std::max(share.bottom, saturations[i] > wet_at_rest ? cell.bottom() : 0);
    share.fullest = std::max(share.fullest, plumes.fullest[i]);
    const double liquid = saturations[i] * plumes.substrate->held[i].pores;
    share.liquid += liquid;
    share.wetted_volume += saturations[i] * cell.volume;
    Part &part = own[tile];
    part.own.push_back({key_of(within_tile(cells.leaves[i])), liquid});
    for (std::size_t field = 0; field < fields.values.size(); ++field)
      if (const FieldRule &rule = fields.rules()[field]; rule.rests)
        part.carried[rule.name].push_back(fields.values[field][i]);
  }

  std::vector<Summary> listed;
  listed.reserve(shares.size());
  for (const auto &[tile, share] : std::exchange(shares, {}))
    listed.push_back(share);
  for (const Summary &share : gathered(listed, ranks))
    if (const auto [whole, is_new] = shares.try_emplace(share.tile, share); !is_new) {
      whole->second.bottom = std::max(whole->second.bottom, share.bottom);
      whole->second.fullest = std::max(whole->second.fullest, share.fullest);
      whole->second.liquid += share.liquid;
      whole->second.wetted_volume += share.wetted_volume;
    }
  if (shares.empty())
    return;

  std::map<Tile, int> numbers;
  for (const auto &[tile, summary] : shares)
    numbers.emplace(tile, static_cast<int>(numbers.size()));
  std::vector<int> parts(is_kept.size(), -1);
  for (std::size_t i = 0; i < parts.size(); ++i)
    if (is_kept[i] != 0)
      parts[i] = numbers.at(tile_at(cells.leaves[i].corner));
  const std::vector<Extents> extents = extents_of(plumes, parts, numbers.size());
  for (auto &[tile, summary] : shares) {
    summary.extents = extents[numbers[tile]];
    own[tile].summary = summary;
    own[tile].add_up(cells.domain);
    parts_.push_back(std::make_shared<Part>(own[tile])); // A copy has no spare room.
  }
}

Blocks Resting::wake(const TileWindow &window, double time, const Fields &fields, const GridProblem &problem)
{
  const auto woken = std::stable_partition(
      parts_.begin(), parts_.end(), [&](const auto &part) { return window.hides(part->summary.tile); });
  const std::size_t gain = fields.number_of(all_liquid.gain);
  const std::size_t state = fields.number_of(all_liquid.state);
  const std::size_t former_peak = fields.number_of(Plumes::memory().name);
  Blocks blocks;
  for (auto part = woken; part != parts_.end(); ++part) {
    const double fall = sunk((*part)->summary, time, problem);
    const auto &carried = (*part)->carried;
    for (std::size_t i = 0; i < (*part)->own.size(); ++i)
      if (const auto &[key, liquid] = (*part)->own[i];
          liquid != 0 || std::any_of(carried.begin(), carried.end(),
                                     [&](const auto &field) { return field.second[i] != 0; })) {
        const GridCell cell = problem.domain.cell_of(leaf_of(key));
        Box &box = blocks.places.emplace_back(Blocks::Block{cell.box(), leaf_of(key).size}).box;
        const double own_fall = std::min(fall, room_below(cell.bottom(), problem));
        box.low[2] -= own_fall;
        box.high[2] -= own_fall;
        const auto values = blocks.values.insert(blocks.values.end(), fields.values.size(), 0);
        values[gain] = liquid / cell.volume;
        values[state] = liquid / problem.materials.of(cell).pores;
        values[former_peak] = (*part)->summary.fullest;
        for (const auto &[name, amounts] : carried)
          values[fields.number_of(name)] = amounts[i] / cell.volume;
      }
  }
  parts_.erase(woken, parts_.end());
  return blocks;
}

std::vector<Tile> Resting::overdue(double until, const GridProblem &problem) const
{
  std::vector<Tile> tiles;
  if (may_end_by(until, problem))
    for (const auto &part : parts_)
      if (!can_last(part->summary.bottom, part->summary.since, until, problem))
        tiles.push_back(part->summary.tile);
  return tiles;
}

GridMeasures Resting::added_to(GridMeasures measures, double time, const GridProblem &problem) const
{
  if (parts_.empty())
    return measures;
  Extents extents = measures.extents;
  for (const auto &part : parts_) {
    const Summary &summary = part->summary;
    measures.liquid += summary.liquid;
    measures.wetted_volume += summary.wetted_volume;
    const auto &furthest = summary.extents.furthest;
    const double fall = sunk(summary, time, problem);
    extents.extend(Extents::down, furthest[Extents::down] > 0 ? furthest[Extents::down] + fall : 0);
    extents.extend(Extents::out, furthest[Extents::out]);
    // As on the grid, the surface counts as wet until its cells are half drained.
    if (fall < problem.first.length_scale / problem.controls.across_plume / 2)
      for (int direction = Extents::out_at_surface; direction <= Extents::minus_y; ++direction)
        extents.extend(direction, furthest[direction]);
  }
  measures.take(extents, problem.domain);
  return measures;
}

std::vector<Resting::Kept> Resting::own_leaves(double time, const GridProblem &problem) const
{
  std::vector<Kept> leaves;
  for (const auto &part : parts_) {
    const double fall = sunk(part->summary, time, problem);
    for (const auto &[key, liquid] : part->own)
      leaves.push_back({leaf_of(key),
                        liquid / problem.materials.of(problem.domain.cell_of(leaf_of(key))).pores,
                        part->summary.fullest, fall});
  }
  return leaves;
}

Fields Resting::own_fields(const Fields::Rules &rules) const
{
  Fields fields(rules, 0);
  for (const auto &part : parts_) {
    for (const Stored &leaf : part->own)
      fields[all_liquid.gain].push_back(leaf.liquid);
    for (const auto &[name, values] : part->carried)
      fields[name].insert(fields[name].end(), values.begin(), values.end());
  }
  return fields;
}

RestingAmounts Resting::own_amounts(double time, const GridProblem &problem) const
{
  RestingAmounts all;
  for (const auto &part : parts_)
    for (const auto &[name, amount] : part->amounts) {
      all[name].sum += amount.sum;
      all[name].moment += amount.moment + amount.sum * sunk(part->summary, time, problem);
    }
  return all;
}

void Resting::save(Record &saved, const Fields::Rules &rules) const
{
  if (parts_.empty())
    return;
  static_assert(sizeof(Summary) == 112 && sizeof(Stored) == 24, "Checkpoints hold these bytes.");
  std::vector<Summary> summaries;
  std::vector<Stored> leaves;
  std::vector<std::int32_t> numbers;
  for (const auto &part : parts_) {
    leaves.insert(leaves.end(), part->own.begin(), part->own.end());
    numbers.resize(leaves.size(), static_cast<std::int32_t>(summaries.size()));
    summaries.push_back(part->summary);
  }
  saved.set_text("resting tiles", to_base64(summaries));
  saved.set_array("resting leaves", leaves);
  saved.set_array("resting parts", numbers);
  const Fields fields = own_fields(rules);
  for (const FieldRule &rule : rules)
    if (rule.rests)
      saved.set_array("resting values: " + rule.name, fields[rule.name]);
}

void Resting::restore(const Record &saved, const Domain &domain)
{
  if (!saved.has("resting tiles"))
    return;
  std::vector<Part> parts;
  for (const Summary &summary : from_base64<Summary>(saved.get_text("resting tiles")))
    parts.push_back({summary, {}});
  const auto numbers = saved.array<std::int32_t>("resting parts");
  auto number = numbers.begin();
  for (const Stored &leaf : saved.array<Stored>("resting leaves"))
    parts.at(*number++).own.push_back(leaf);
  const Record carried = saved.part("resting values");
  for (const auto &[name, share] : carried.arrays()) {
    number = numbers.begin();
    for (const double value : carried.array<double>(name))
      parts.at(*number++).carried[name].push_back(value);
  }
  for (Part &part : parts) {
    part.add_up(domain);
    parts_.push_back(std::make_shared<Part>(std::move(part)));
  }
}
} // namespace imbibe
