#include <imbibe/collective.h>
#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/interrupted.h>
#include <imbibe/text/base64.h>

#include <set>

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
  explicit BlockFinder(const Blocks &blocks) : blocks_(blocks), index_(boxes_of(blocks)) {}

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

  const Blocks &blocks_;
  BoxIndex index_;
};

LeafKey parent_of(const LeafKey &key)
{
  const auto half = [](std::int32_t index) { return (index - (index < 0 ? 1 : 0)) / 2; };
  return {half(key[0]), half(key[1]), half(key[2]), key[3] + 1};
}

template <typename Gather>
StoredGrid gathered_grid(const Cells &cells, const Fields &fields, bool stored_alone, const Gather &gather)
{
  std::vector<LeafKey> keys(cells.n_owned());
  std::transform(cells.leaves.begin(), cells.leaves.begin() + cells.n_owned(), keys.begin(), key_of);
  StoredGrid all{cells.reach, gather(keys)};
  for (const FieldRule &rule : fields.rules())
    if (rule.is_stored || !stored_alone)
      all.fields[rule.name] = gather(fields[rule.name]);
  return all;
}
} // namespace

StoredGrid StoredGrid::read(const Record &saved)
{
  StoredGrid grid{saved.number("reach"), from_base64<LeafKey>(saved.get_text("field"))};
  const Record values = saved.part("values");
  for (const auto &[name, text] : values.values())
    grid.fields[name] = from_base64<double>(text);
  return grid;
}

void StoredGrid::write(Record &saved) const
{
  saved.set("reach", reach);
  saved.set_text("field", to_base64(keys));
  Record all;
  for (const auto &[name, values] : fields)
    if (std::any_of(values.begin(), values.end(), [](double value) { return value != 0; }))
      all.set_text(name, to_base64(values));
  saved.set_part("values", all);
}

StoredGrid stored(const Cells &cells, const Fields &fields)
{
  return gathered_grid(cells, fields, true,
                       [&](const auto &own) { return gathered_on_root(own, cells.communicator()); });
}

Grid::Grid(const Domain &domain, Fields::Rules rules, std::shared_ptr<const Window> window,
           const StoredGrid &start, MPI_Comm communicator)
    : fields(std::move(rules), 0), domain_(domain), communicator_(communicator)
{
  plant(start, std::move(window), nullptr);
}

void Grid::plant(const StoredGrid &start, std::shared_ptr<const Window> window, const Tree::SizeRule &rule)
{
  std::map<LeafKey, std::size_t> known;
  std::set<LeafKey> split;
  for (const LeafKey &leaf : start.keys) {
    known.emplace(leaf, known.size());
    for (LeafKey key = parent_of(leaf); key[3] <= std::ilogb(start.reach) && split.insert(key).second;)
      key = parent_of(key);
  }
  const auto size_of = [&](const Leaf &leaf) {
    const LeafKey key = key_of(leaf);
    return split.count(key) > 0 ? 0 : rule && known.count(key) == 0 ? rule(leaf) : Range::unbounded;
  };

  tree_ = Tree::make(domain_, start.reach, communicator_);
  const Leaves roots = tree_->leaves();
  std::vector<double> wanted(roots.halo.n_owned());
  std::transform(roots.held.begin(), roots.held.begin() + roots.halo.n_owned(), wanted.begin(), size_of);
  std::vector<double> nothing(tree_->adapt(wanted, false, size_of).value_or(roots.held).size());
  tree_->repartition([](std::size_t) { return 1; }, nothing, 1);

  cells_ = std::make_shared<Cells>(tree_->leaves(), domain_, std::move(window), start.reach);
  fields.assign(std::vector<double>(fields.values.size() * cells_->n_owned()));
  for (int i = 0; i < cells_->n_owned(); ++i) {
    // Larger cells beside them may have split a leaf on the old box's side.
    LeafKey key = key_of(cells_->leaves[i]);
    while (known.count(key) == 0 && split.count(key) == 0 && key[3] < std::ilogb(start.reach))
      key = parent_of(key);
    const auto found = known.find(key);
    if (found == known.end() || cells_->held[i].volume == 0)
      continue;
    const double share = cells_->held[i].volume / cells_->window->cell_of(leaf_of(key), domain_).volume;
    for (std::size_t field = 0; field < fields.values.size(); ++field)
      if (const auto values = start.fields.find(fields.rules()[field].name); values != start.fields.end())
        fields.values[field][i] = values->second[found->second] *
                                  (fields.rules()[field].kind == FieldRule::Kind::amount ? share : 1);
  }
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
  const BlockFinder finder(blocks);
  const std::shared_ptr<const Window> former = cells_->window;
  const auto size_at = [&](const Leaf &leaf) {
    double size = rule ? rule(leaf) : Range::unbounded;
    if (!former->is_plain(leaf))
      finder.visit(window->cell_of(leaf, domain_),
                   [&](std::size_t block, double) { size = std::min(size, blocks.places[block].size); });
    return size;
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
  for (int i = 0; i < cells_->n_owned(); ++i)
    if (!former->is_plain(cells_->leaves[i]))
      finder.fill(i, cells_->held[i], fields);
}

/// Each of its blocks covers the whole plane.
Blocks Grid::outermost_column() const
{
  std::array<double, 2> corner{-Range::unbounded, -Range::unbounded};
  for (const int axis : {0, 1}) {
    for (const Leaf &leaf : cells_->leaves)
      corner[axis] = std::max(corner[axis], leaf.corner[axis] + leaf.size);
    corner[axis] = max_over_ranks(corner[axis], communicator_);
  }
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
  return column.from_all(communicator_);
}

bool Grid::make_room(double reach, const Tree::SizeRule &rule)
{
  if (reach <= cells_->reach / 2)
    return false;
  const Blocks column = outermost_column();
  StoredGrid all =
      gathered_grid(*cells_, fields, false, [&](const auto &own) { return gathered(own, communicator_); });
  std::array<double, 2> sides{}; // of the old box
  for (const LeafKey &key : all.keys)
    for (const int axis : {0, 1})
      sides[axis] = std::max(sides[axis], std::ldexp(key[axis] + 1, key[3]));
  while (reach > all.reach / 2)
    all.reach *= box_growth;
  plant(all, cells_->window, rule);

  const BlockFinder finder(column);
  for (int i = 0; i < cells_->n_owned(); ++i)
    if (const auto &[low, size] = cells_->leaves[i];
        std::abs(low[0] + size / 2) > sides[0] || (domain_.is_3d() && std::abs(low[1] + size / 2) > sides[1]))
      finder.fill(i, cells_->held[i], fields);
  return true;
}
} // namespace imbibe
