#include <imbibe/collective.h>
#include <imbibe/fixed_grid/grid.h>
#include <imbibe/interrupted.h>

#include <map>
#include <set>

namespace imbibe
{
namespace
{
using LeafKey = std::array<std::int32_t, 4>;

/// Dry cells are large, so a roomy box costs next to nothing.
constexpr double box_growth = 4;

double background_in(const GridCell &cell, double time, const GridProblem &problem)
{
  return problem.background && cell.volume > 0
             ? problem.background->state(cell.bottom() - cell.size[2], cell.bottom(), cell.layer, time)
             : 0;
}

LeafKey key_of(const Leaf &leaf)
{
  const auto index = [&](int axis) { return static_cast<std::int32_t>(leaf.corner[axis] / leaf.size); };
  return {index(0), index(1), index(2), std::ilogb(leaf.size)};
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
  return gathered(own, field.cells->communicator());
}

Grid::Grid(const GridProblem &problem, double reach, MPI_Comm communicator,
           const std::vector<StoredLeaf> &leaves)
    : problem_(problem), communicator_(communicator), lattice_(problem), reach_(reach)
{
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
  std::vector<double> wanted;
  do {
    const Leaves present = tree_->leaves();
    wanted.assign(present.halo.n_owned(), Range::unbounded);
    field.contents.assign(wanted.size(), {});
    for (std::size_t i = 0; i < wanted.size(); ++i)
      wanted[i] = split.count(key_of(present.held[i])) > 0 ? 0 : wanted[i];
  } while (change_tree(wanted, false));

  field.cells = std::make_shared<Cells>(tree_->leaves(), lattice_, problem_);
  for (std::size_t i = 0; i < wanted.size(); ++i)
    if (const auto found = known.find(key_of(field.cells->leaves[i])); found != known.end())
      field.contents[i] = found->second;
}

bool Grid::change_tree(const std::vector<double> &wanted_sizes, bool may_join)
{
  Interrupter::heed();
  // By the room that the background leaves, so that the parts of a full cell are full.
  const auto room = [&](const Leaf &leaf) {
    const GridCell cell = cell_of(leaf, lattice_, problem_);
    return cell.pores *
           (problem_.background ? 1 + 1e-12 -
                                      problem_.curves[cell.layer]
                                          .at(background_in(cell, field.time, problem_))
                                          .value.saturation
                                : 1) *
           problem_.capacity(cell.layer);
  };
  return tree_->adapt(wanted_sizes, may_join, room, field.contents);
}

bool Grid::adapt(const std::vector<double> &wanted_sizes, bool may_join)
{
  if (!change_tree(wanted_sizes, may_join))
    return false;
  field.cells = std::make_shared<Cells>(tree_->leaves(), lattice_, problem_);
  return true;
}

bool Grid::make_room(double lattice_reach)
{
  if (lattice_reach <= reach_ / 2)
    return false;
  reach_ *= box_growth;
  plant(stored(field));
  return true;
}
} // namespace imbibe
