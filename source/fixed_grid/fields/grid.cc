#include <imbibe/collective.h>
#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/interrupted.h>

#include <map>
#include <set>
#include <utility>

namespace imbibe
{
namespace
{
/// Dry cells are large, so a roomy box costs next to nothing.
constexpr double box_growth = 4;

double background_in(const GridCell &cell, double time, const GridProblem &problem)
{
  return problem.background && cell.volume > 0
             ? problem.background->state(cell.bottom() - cell.size[2], cell.bottom(), cell.layer, time)
             : 0;
}

/// The share of a cell that lies in a box. Rounding makes no slivers.
double share_within(const GridCell &cell, const Box &box)
{
  const Box own = box_of(cell);
  double share = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (cell.size[axis] > 0) {
      const double part =
          (std::min(own.high[axis], box.high[axis]) - std::max(own.low[axis], box.low[axis])) /
          cell.size[axis];
      share *= part < 1e-9 ? 0 : part > 1 - 1e-9 ? 1 : part;
    }
  return share;
}

/// The rise of the mean potential per height on the lattice, in each own cell: the gentler of those on its
/// two sides.
std::vector<double> potential_slopes(const Field &field)
{
  const Cells &cells = *field.cells;
  std::vector<double> potentials(cells.held.size());
  for (int i = 0; i < cells.n_owned(); ++i)
    potentials[i] = field.contents[i].mean_potential;
  cells.halo.fill_ghosts(potentials);
  std::vector<double> least(cells.held.size(), Range::unbounded);
  std::vector<double> most(cells.held.size(), -Range::unbounded);
  const auto height = [&](int i) { return cells.leaves[i].corner[2] + cells.leaves[i].size / 2; };
  for (const Link &link : cells.links)
    if (link.axis == 2 && cells.held[link.from].layer == cells.held[link.to].layer) {
      const double slope =
          (potentials[link.to] - potentials[link.from]) / (height(link.to) - height(link.from));
      for (const int i : {link.from, link.to}) {
        least[i] = std::min(least[i], slope);
        most[i] = std::max(most[i], slope);
      }
    }
  std::vector<double> slopes(cells.n_owned());
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const double steepest = 2 * std::abs(potentials[i]) / cells.leaves[i].size; least[i] <= most[i])
      slopes[i] = std::clamp(std::clamp(0., least[i], most[i]), -steepest, steepest);
  return slopes;
}

LeafKey parent_of(const LeafKey &key)
{
  const auto half = [](std::int32_t index) { return (index - (index < 0 ? 1 : 0)) / 2; };
  return {half(key[0]), half(key[1]), half(key[2]), key[3] + 1};
}
} // namespace

double Field::background_state(int cell, double when, const GridProblem &problem) const
{
  return background_in(cells->held[cell], when, problem);
}

std::vector<double> Field::saturations() const
{
  std::vector<double> values(cells->held.size());
  for (int i = 0; i < cells->n_owned(); ++i)
    values[i] = cells->held[i].pores > 0 ? contents[i].liquid / cells->held[i].pores : 0;
  cells->halo.fill_ghosts(values);
  return values;
}

std::vector<double> Field::guessed_saturations(const GridProblem &problem) const
{
  std::vector<double> values(cells->held.size());
  for (int i = 0; i < cells->n_owned(); ++i)
    if (const GridCell &cell = cells->held[i]; cell.pores > 0) {
      const Retention &curve = problem.curves[cell.layer];
      const double rest = background_state(i, time, problem);
      values[i] = problem.capacity(cell.layer) * (curve.at(rest + contents[i].state).value.saturation -
                                                  (rest == 0 ? 0 : curve.at(rest).value.saturation));
    }
  cells->halo.fill_ghosts(values);
  return values;
}

std::vector<StoredLeaf> stored(const Field &field)
{
  std::vector<StoredLeaf> own;
  own.reserve(field.contents.size());
  for (std::size_t i = 0; i < field.contents.size(); ++i)
    own.push_back({key_of(field.cells->leaves[i]), field.contents[i]});
  return own;
}

Grid::Grid(const GridProblem &problem, double reach, MPI_Comm communicator, Window window,
           const std::vector<StoredLeaf> &leaves)
    : problem_(problem), communicator_(communicator), lattice_(problem), reach_(reach)
{
  lattice_.window = std::move(window);
  plant(leaves);
}

void Grid::plant(const std::vector<StoredLeaf> &leaves)
{
  std::map<LeafKey, Contents> known;
  std::set<LeafKey> split;
  for (const StoredLeaf &leaf : leaves) {
    known[leaf.key] = leaf.contents;
    for (LeafKey key = parent_of(leaf.key); key[3] <= std::ilogb(reach_) && split.insert(key).second;)
      key = parent_of(key);
  }

  // A larger box only adds dry cells around the same leaves.
  tree_ = Tree::make(problem_, reach_, communicator_);
  const auto rule = [&](const Leaf &leaf) { return split.count(key_of(leaf)) > 0 ? 0 : Range::unbounded; };
  const Leaves roots = tree_->leaves();
  std::vector<double> wanted(roots.halo.n_owned());
  std::transform(roots.held.begin(), roots.held.begin() + roots.halo.n_owned(), wanted.begin(), rule);
  field.contents.assign(wanted.size(), {});
  tree_->adapt(
      wanted, false, rule, [](auto...) {}, field.contents);

  field.cells = std::make_shared<Cells>(tree_->leaves(), lattice_, problem_);
  for (std::size_t i = 0; i < field.contents.size(); ++i)
    if (const auto found = known.find(key_of(field.cells->leaves[i])); found != known.end())
      field.contents[i] = found->second;
}

/// The pores that the background leaves, so that the parts of a full cell are full.
double Grid::room_in(const Leaf &leaf) const
{
  const GridCell cell = cell_of(leaf, lattice_, problem_);
  const double taken =
      problem_.background
          ? problem_.curves[cell.layer].at(background_in(cell, field.time, problem_)).value.saturation - 1e-12
          : 0;
  return cell.pores * (1 - taken) * problem_.capacity(cell.layer);
}

bool Grid::change_tree(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule)
{
  Interrupter::heed();
  // The next step extrapolates from the mean potential, and would take a staircase in it for a change.
  const std::vector<double> slopes = problem_.is_sharp() ? std::vector<double>() : potential_slopes(field);
  const auto share_out = [&](std::size_t parent, const Leaf *leaves, std::size_t count, Contents *parts) {
    const double liquid = parts[0].liquid;
    if (liquid == 0)
      return;
    const Leaf &whole = field.cells->leaves[parent];
    double room = 0;
    for (std::size_t i = 0; i < count; ++i)
      room += parts[i].liquid = room_in(leaves[i]);
    for (std::size_t i = 0; i < count; ++i) {
      const double rise = leaves[i].corner[2] - whole.corner[2] + (leaves[i].size - whole.size) / 2;
      parts[i].mean_potential += slopes.empty() ? 0 : rise * slopes[parent];
      parts[i].liquid *= liquid / room;
    }
  };
  return tree_->adapt(wanted_sizes, may_join, rule, share_out, field.contents);
}

bool Grid::adapt(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule)
{
  if (!change_tree(wanted_sizes, may_join, rule))
    return false;
  field.cells = std::make_shared<Cells>(tree_->leaves(), lattice_, problem_);
  return true;
}

void Grid::move_window(Window window, const std::vector<LiquidBlock> &blocks,
                       std::vector<double> wanted_sizes, const Tree::SizeRule &rule)
{
  std::vector<Box> boxes(blocks.size());
  std::transform(blocks.begin(), blocks.end(), boxes.begin(),
                 [](const LiquidBlock &block) { return block.box; });
  const BoxIndex index(boxes);
  const Window former = std::exchange(lattice_.window, std::move(window));
  const auto may_gain = [&](const Leaf &leaf) {
    return problem_.three_dimensional ? leaf.size > tile_side || former.hides(leaf)
                                      : leaf.corner[0] <= former.core();
  };
  const auto for_blocks_in = [&](const Leaf &leaf, const auto &visit) {
    if (blocks.empty() || !may_gain(leaf))
      return;
    const GridCell cell = cell_of(leaf, lattice_, problem_);
    if (cell.volume > 0)
      for (const std::size_t i : index.meeting(box_of(cell)))
        if (const double share = share_within(cell, boxes[i]); share > 0)
          visit(blocks[i], share, cell);
  };
  const auto size_at = [&](const Leaf &leaf) {
    double size = rule ? rule(leaf) : Range::unbounded;
    for_blocks_in(
        leaf, [&](const LiquidBlock &block, double, const GridCell &) { size = std::min(size, block.size); });
    return size;
  };

  const bool may_join = !wanted_sizes.empty();
  wanted_sizes.resize(field.contents.size(), Range::unbounded);
  for (std::size_t i = 0; i < field.contents.size(); ++i) {
    const Leaf &leaf = field.cells->leaves[i];
    const double volume = field.cells->held[i].volume;
    const bool is_hidden = lattice_.window.hides(leaf);
    if (is_hidden || volume == 0) // A hidden part of a cell that was split has a copy of its guess.
      field.contents[i] = {};
    else if (may_gain(leaf)) // Those beside a core no longer stand for all of it.
      field.contents[i].liquid *= cell_of(leaf, lattice_, problem_).volume / volume;
    if (is_hidden)
      wanted_sizes[i] = Range::unbounded;
    else if (may_gain(leaf))
      wanted_sizes[i] = std::min({wanted_sizes[i], size_at(leaf), volume > 0 ? Range::unbounded : leaf.size});
  }
  change_tree(wanted_sizes, may_join, size_at);
  field.cells = std::make_shared<Cells>(tree_->leaves(), lattice_, problem_);
  for (std::size_t i = 0; i < field.contents.size(); ++i)
    for_blocks_in(field.cells->leaves[i], [&](const LiquidBlock &block, double share, const GridCell &cell) {
      field.contents[i].liquid += share * cell.volume * block.contents.liquid;
      for (const auto part : {&Contents::permeability, &Contents::mean_potential, &Contents::state})
        field.contents[i].*part += share * block.contents.*part;
    });
}

bool Grid::make_room(double lattice_reach)
{
  if (lattice_reach <= reach_ / 2)
    return false;
  reach_ *= box_growth;
  plant(gathered(stored(field), communicator_));
  return true;
}
} // namespace imbibe
