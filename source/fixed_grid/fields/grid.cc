#include <imbibe/delivery.h>
#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/interrupted.h>

namespace imbibe
{
namespace
{
/// Empty cells are large, so a roomy box costs next to nothing.
constexpr double box_growth = 4;

/// What a cell costs a rank, over what an empty one does.
constexpr int weight_of_filled = 3;

/// The share of a cell that lies in a box. Rounding makes no slivers.
double share_within(const GridCell &cell, const Box &box)
{
  const Box own = cell.box();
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

/// Finds the blocks that a cell has a share in.
class BlockFinder
{
public:
  explicit BlockFinder(Blocks blocks) : blocks_(std::move(blocks)), index_(boxes_of(blocks_)) {}

  /// The least that they ask for.
  double size_for(const GridCell &cell) const
  {
    double size = Range::unbounded;
    visit(cell, [&](std::size_t block, double) { size = std::min(size, blocks_.places[block].size); });
    return size;
  }

  template <typename Visit>
  void visit(const GridCell &cell, const Visit &visit_block) const
  {
    if (cell.volume > 0 && !blocks_.places.empty())
      for (const std::size_t block : index_.meeting(cell.box()))
        if (const double share = share_within(cell, blocks_.places[block].box); share > 0)
          visit_block(block, share);
  }

  void fill(int i, const GridCell &cell, Fields &fields) const
  {
    const std::size_t count = fields.values.size();
    visit(cell, [&](std::size_t block, double share) {
      for (std::size_t field = 0; field < count; ++field) {
        const FieldRule::Kind kind = fields.rules()[field].kind;
        const double value = blocks_.values[count * block + field];
        double &own = fields.values[field][i];
        own = kind == FieldRule::Kind::largest
                  ? std::max(own, value)
                  : own + share * value * (kind == FieldRule::Kind::amount ? cell.volume : 1);
      }
    });
  }

private:
  static std::vector<Box> boxes_of(const Blocks &blocks)
  {
    std::vector<Box> boxes(blocks.places.size());
    std::transform(blocks.places.begin(), blocks.places.end(), boxes.begin(),
                   [](const Blocks::Block &block) { return block.box; });
    return boxes;
  }

  Blocks blocks_;
  BoxIndex index_;
};

/// Every rank holds all of a column.
StoredGrid joined_over(MPI_Comm communicator, StoredGrid grid)
{
  grid.keys = gathered(grid.keys, communicator);
  for (auto &[name, values] : grid.fields)
    values = gathered(values, communicator);
  return grid;
}
} // namespace

Grid::Grid(const Domain &domain, Fields::Rules rules, std::shared_ptr<const Window> window,
           const StoredGrid &start, MPI_Comm communicator)
    : fields(std::move(rules), 0), domain_(domain), communicator_(communicator)
{
  if (domain.is_column())
    plant(joined_over(communicator, start), std::move(window), nullptr);
  else
    plant(start, std::move(window), nullptr);
}

void Grid::plant(const StoredGrid &start, std::shared_ptr<const Window> window, const Tree::SizeRule &rule)
{
  tree_ = Tree::make(domain_, start.reach, communicator_);
  start.plant_in(*tree_);
  tree_->split_evenly(rule ? rule : [](const Leaf &leaf) { return leaf.size; });
  cells_ = std::make_shared<Cells>(tree_->leaves(), domain_, std::move(window), start.reach);
  fields.assign(std::vector<double>(fields.values.size() * cells_->n_owned()));
  start.delivered_to(*tree_).fill(*cells_, fields);
}

Blocks Grid::delivered(const Blocks &blocks) const
{
  const auto ranks_of = [&](std::size_t block) {
    const Box &box = blocks.places[block].box;
    return tree_->ranks_meeting([&](const Leaf &cube) {
      const auto [x, y, z] = cube.corner;
      const Place low = domain_.place(cube.corner);
      const Place high = domain_.place({x + cube.size, y + cube.size, z + cube.size});
      const auto meets = [&](int axis) { return low[axis] <= box.high[axis] && box.low[axis] <= high[axis]; };
      return meets(0) && meets(2) && (!domain_.is_3d() || meets(1));
    });
  };
  const Delivery deliver(blocks.places.size(), ranks_of, tree_->communicator());
  return {deliver(blocks.places), deliver(blocks.values, fields.values.size())};
}

bool Grid::change_tree(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule,
                       const Cells &before)
{
  Interrupter::heed();
  const std::optional<std::vector<Leaf>> leaves = tree_->adapt(wanted_sizes, may_join, rule);
  if (!leaves)
    return false;
  std::vector<double> values = fields.carried_to(*leaves, before);
  const std::size_t count = fields.values.size();
  tree_->repartition([&](std::size_t leaf) { return values[count * leaf] != 0 ? weight_of_filled : 1; },
                     values, count);
  fields.assign(values);
  return true;
}

bool Grid::adapt(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule)
{
  if (!change_tree(wanted_sizes, may_join, rule, *cells_))
    return false;
  cells_ = std::make_shared<Cells>(tree_->leaves(), domain_, cells_->window, cells_->reach);
  return true;
}

void Grid::move_window(std::shared_ptr<const Window> window, const Blocks &blocks,
                       std::vector<double> wanted_sizes, const Tree::SizeRule &rule)
{
  const BlockFinder before(delivered(blocks));
  const std::shared_ptr<const Window> former = cells_->window;
  const auto size_at = [&](const Leaf &leaf) {
    return std::min(rule ? rule(leaf) : Range::unbounded,
                    former->is_plain(leaf) ? Range::unbounded
                                           : before.size_for(window->cell_of(leaf, domain_)));
  };

  const bool may_join = !wanted_sizes.empty();
  wanted_sizes.resize(cells_->n_owned(), Range::unbounded);
  Cells moved = *cells_;
  moved.window = window;
  for (int i = 0; i < moved.n_owned(); ++i) {
    const Leaf &leaf = moved.leaves[i];
    const bool is_hidden = window->hides(leaf);
    if (!is_hidden && former->is_plain(leaf))
      continue;
    // A cell at a former inner radius no longer stands for all within it.
    const double volume = moved.held[i].volume;
    const double share = is_hidden || volume == 0 ? 0 : window->cell_of(leaf, domain_).volume / volume;
    for (std::size_t field = 0; field < fields.values.size(); ++field)
      fields.values[field][i] *=
          share == 0 || fields.rules()[field].kind == FieldRule::Kind::amount ? share : 1;
    wanted_sizes[i] =
        is_hidden ? Range::unbounded
                  : std::min({wanted_sizes[i], size_at(leaf), volume > 0 ? Range::unbounded : leaf.size});
  }
  change_tree(wanted_sizes, may_join, size_at, moved);
  cells_ = std::make_shared<Cells>(tree_->leaves(), domain_, std::move(window), moved.reach);
  const BlockFinder finder(delivered(blocks));
  for (int i = 0; i < cells_->n_owned(); ++i)
    if (!former->is_plain(cells_->leaves[i]))
      finder.fill(i, cells_->held[i], fields);
}

/// The greatest x and y on the lattice.
std::array<double, 2> Grid::far_corner() const
{
  std::array<double, 2> corner{-Range::unbounded, -Range::unbounded};
  for (const int axis : {0, 1}) {
    for (const Leaf &leaf : cells_->leaves)
      corner[axis] = std::max(corner[axis], leaf.corner[axis] + leaf.size);
    corner[axis] = max_over_ranks(corner[axis], cells_->communicator());
  }
  return corner;
}

/// The own cells in that corner. Each block covers the whole plane.
Blocks Grid::column_in(const std::array<double, 2> &corner) const
{
  Fields far = fields;
  for (const FieldRule &rule : fields.rules())
    far[rule.name] = rule.far_field.empty() ? std::vector<double>(cells_->n_owned()) : fields[rule.far_field];
  Blocks column;
  for (int i = 0; i < cells_->n_owned(); ++i)
    if (const auto &[low, size] = cells_->leaves[i]; cells_->held[i].volume > 0 &&
                                                     low[0] + size == corner[0] &&
                                                     (!domain_.is_3d() || low[1] + size == corner[1])) {
      Box &box = column.add(*cells_, far, i).box;
      box.low[0] = box.low[1] = -(box.high[0] = box.high[1] = std::numeric_limits<float>::max());
    }
  return column;
}

bool Grid::make_room(double reach, const Tree::SizeRule &rule)
{
  if (reach <= cells_->reach / 2)
    return false;
  const std::array<double, 2> corner = far_corner();
  const auto is_beside = [&](const Leaf &leaf) {
    const auto &[low, size] = leaf;
    return std::abs(low[0] + size / 2) > corner[0] ||
           (domain_.is_3d() && std::abs(low[1] + size / 2) > corner[1]);
  };
  const Blocks column = column_in(corner);
  StoredGrid own = StoredGrid::of(*cells_, fields);
  const double bottom = -own.reach;
  while (reach > own.reach / 2)
    own.reach *= box_growth;
  plant(own, cells_->window, [&](const Leaf &leaf) {
    return rule && (is_beside(leaf) || leaf.corner[2] < bottom) ? rule(leaf) : leaf.size;
  });

  const BlockFinder finder(delivered(column));
  for (int i = 0; i < cells_->n_owned(); ++i)
    if (is_beside(cells_->leaves[i]))
      finder.fill(i, cells_->held[i], fields);
  return true;
}
} // namespace imbibe
