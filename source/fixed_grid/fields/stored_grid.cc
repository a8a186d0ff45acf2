#include <imbibe/delivery.h>
#include <imbibe/fixed_grid/fields/stored_grid.h>

#include <set>

namespace imbibe
{
namespace
{
LeafKey ancestor_of(const LeafKey &key, int level)
{
  const auto index = [&](int axis) {
    return static_cast<std::int32_t>(std::floor(std::ldexp(key[axis], key[3] - level)));
  };
  return {index(0), index(1), index(2), level};
}

Delivery to_owners(const std::vector<LeafKey> &keys, const Tree &tree)
{
  const auto ranks_of = [&](std::size_t i) {
    return tree.ranks_meeting([leaf = leaf_of(keys[i])](const Leaf &cube) { return overlap(cube, leaf); });
  };
  return {keys.size(), ranks_of, tree.communicator()};
}

std::vector<LeafKey> own_keys(const Cells &cells)
{
  std::vector<LeafKey> keys(cells.n_owned());
  std::transform(cells.leaves.begin(), cells.leaves.begin() + cells.n_owned(), keys.begin(), key_of);
  return keys;
}
} // namespace

StoredGrid StoredGrid::of(const Cells &cells, const Fields &fields)
{
  StoredGrid own{cells.reach, own_keys(cells)};
  for (const FieldRule &rule : fields.rules())
    own.fields[rule.name] = fields[rule.name];
  return own;
}

StoredGrid StoredGrid::read(const Record &saved)
{
  StoredGrid grid{saved.number("reach"), saved.array<LeafKey>("field")};
  const Record values = saved.part("values");
  for (const auto &[name, share] : values.arrays())
    grid.fields[name] = values.array<double>(name);
  return grid;
}

/// A level at a time, so that the leaves can be dealt out as they come.
void StoredGrid::plant_in(Tree &tree) const
{
  for (int level = std::ilogb(reach);; --level) {
    std::vector<LeafKey> parents;
    for (const LeafKey &key : keys)
      if (key[3] < level && (parents.empty() || parents.back() != ancestor_of(key, level)))
        parents.push_back(ancestor_of(key, level));
    if (!on_any_rank(!parents.empty(), tree.communicator()))
      return;
    parents = to_owners(parents, tree)(parents);
    const std::set<LeafKey> split(parents.begin(), parents.end());
    tree.split_evenly([&](const Leaf &leaf) { return split.count(key_of(leaf)) > 0 ? 0 : leaf.size; });
  }
}

StoredGrid StoredGrid::delivered_to(const Tree &tree) const
{
  const Delivery deliver = to_owners(keys, tree);
  StoredGrid own{reach, deliver(keys)};
  for (const auto &[name, values] : fields)
    own.fields[name] = deliver(values);
  return own;
}

void StoredGrid::fill(const Cells &cells, Fields &values) const
{
  std::map<LeafKey, std::size_t> known;
  for (const LeafKey &key : keys)
    known.emplace(key, known.size());
  std::vector<std::pair<std::size_t, const std::vector<double> *>> stored;
  for (std::size_t field = 0; field < values.rules().size(); ++field)
    if (const auto found = fields.find(values.rules()[field].name); found != fields.end())
      stored.emplace_back(field, &found->second);
  for (int i = 0; i < cells.n_owned(); ++i) {
    // Larger cells beside them may have split a leaf on the old box's side.
    LeafKey key = key_of(cells.leaves[i]);
    while (known.count(key) == 0 && key[3] < std::ilogb(reach))
      key = ancestor_of(key, key[3] + 1);
    const auto found = known.find(key);
    if (found == known.end() || cells.held[i].volume == 0)
      continue;
    const double share = cells.held[i].volume / cells.window->cell_of(leaf_of(key), cells.domain).volume;
    for (const auto &[field, theirs] : stored)
      values.values[field][i] =
          (*theirs)[found->second] * (values.rules()[field].kind == FieldRule::Kind::amount ? share : 1);
  }
}

void save_grid(const Cells &cells, const Fields &fields, bool is_root, Record &saved)
{
  const bool has_share = is_root || !cells.domain.is_column();
  saved.set("reach", cells.reach);
  saved.set_array("field", has_share ? own_keys(cells) : std::vector<LeafKey>());
  for (const FieldRule &rule : fields.rules())
    if (rule.is_stored)
      saved.set_array("values: " + rule.name, has_share ? fields[rule.name] : std::vector<double>());
}
} // namespace imbibe
