#include <imbibe/collective.h>
#include <imbibe/fixed_grid/mesh/p4est_names.h>
#include <imbibe/fixed_grid/mesh/tree.h>

#include <deal.II/base/partitioner.h>

namespace imbibe
{
namespace
{
/// Leaves are joined only if they would be wanted this much larger still, so that they do not go to and fro.
constexpr double joining_margin = 1.15;

/// It is kept in a quadrant's own integer.
enum Wish : std::uint8_t { stay, split, join, undecided };

template <int dim>
class P4estTree : public Tree
{
  using P4est = P4estNames<dim>;
  using Forest = typename P4est::Forest;
  using Quadrant = typename P4est::Quadrant;
  static constexpr int family = 1 << dim;

public:
  P4estTree(const Domain &domain, double reach, MPI_Comm communicator)
      : communicator_(communicator), reach_(reach), low_{0, 0, -reach}
  {
    std::array<int, 2> roots{1, 1};
    for (int axis = 0; dim == 3 && axis < 2; ++axis) {
      roots[axis] += static_cast<int>(std::ceil(domain.overhang(axis) / reach));
      if (!domain.mirrored[axis]) {
        low_[axis] = -roots[axis] * reach;
        roots[axis] *= 2;
      }
    }
    roots_.reset(P4est::new_layer_of_roots(roots));
    forest_.reset(P4est::new_forest(communicator, roots_.get(), 0, 0, 1, 0, nullptr, nullptr));
  }

  Leaves leaves() const override
  {
    const Owned<typename P4est::Ghosts, P4est::destroy_ghosts> ghosts(
        P4est::new_ghosts(forest_.get(), P4est::by_faces));
    std::vector<Leaf> held = own_leaves();
    const p4est_gloidx_t *const starts = forest_->global_first_quadrant;
    dealii::IndexSet own(forest_->global_num_quadrants);
    own.add_range(starts[forest_->mpirank], starts[forest_->mpirank + 1]);

    std::vector<dealii::types::global_dof_index> numbers;
    for (int rank = 0; rank < forest_->mpisize; ++rank)
      for (int i = ghosts->proc_offsets[rank]; i < ghosts->proc_offsets[rank + 1]; ++i) {
        const Quadrant &ghost = element<Quadrant>(ghosts->ghosts, i);
        held.push_back(leaf_of(ghost, ghost.p.piggy3.which_tree));
        numbers.push_back(starts[rank] + ghost.p.piggy3.local_num);
      }
    dealii::IndexSet others(own.size());
    others.add_indices(numbers.begin(), numbers.end());

    std::vector<Face> faces;
    faces.reserve(dim * held.size());
    P4est::visit_faces(forest_.get(), ghosts.get(), &faces, add_faces);
    return {std::move(held), std::move(faces),
            Halo(std::make_shared<Halo::Partitioner>(own, others, communicator_), communicator_)};
  }

  std::vector<Leaf> own_leaves() const override
  {
    std::vector<Leaf> leaves(forest_->local_num_quadrants);
    for_own_quadrants(
        [&](const Quadrant &leaf, p4est_topidx_t root, std::size_t i) { leaves[i] = leaf_of(leaf, root); });
    return leaves;
  }

  MPI_Comm communicator() const override { return communicator_; }

  std::vector<int> ranks_meeting(const std::function<bool(const Leaf &)> &meets) const override
  {
    std::vector<int> ranks;
    for (p4est_topidx_t root = 0; root < roots_->num_trees; ++root)
      add_ranks_meeting(Quadrant{}, root, meets, ranks);
    return ranks;
  }

  std::optional<std::vector<Leaf>> adapt(const std::vector<double> &wanted_sizes, bool may_join,
                                         const SizeRule &rule) override
  {
    if (!on_any_rank(note_wishes(wanted_sizes, may_join), communicator_))
      return std::nullopt;
    const auto content = [](Forest *, p4est_topidx_t, Quadrant *fresh) { fresh->p.user_int = undecided; };
    auto must_split = [&](const Quadrant &quadrant, p4est_topidx_t root) {
      if (quadrant.p.user_int != undecided)
        return quadrant.p.user_int == split;
      const Leaf leaf = leaf_of(quadrant, root);
      return leaf.size > smallest_size() && is_too_large(leaf.size, rule(leaf));
    };
    forest_->user_pointer = &must_split;
    P4est::refine(
        forest_.get(), rule ? 1 : 0,
        [](Forest *forest, p4est_topidx_t root, Quadrant *leaf) -> int {
          return (*static_cast<decltype(must_split) *>(forest->user_pointer))(*leaf, root);
        },
        content);
    forest_->user_pointer = nullptr;
    P4est::coarsen(
        forest_.get(), 0,
        [](Forest *, p4est_topidx_t, Quadrant **leaves) -> int {
          return std::all_of(leaves, leaves + family,
                             [](Quadrant *leaf) { return leaf->p.user_int == join; });
        },
        content);
    P4est::balance(forest_.get(), P4est::by_corners, nullptr);
    return own_leaves();
  }

  /// No family of leaves is parted, so any number of ranks can join the same ones.
  void repartition(const std::function<int(std::size_t)> &weight, std::vector<double> &values,
                   std::size_t per_leaf) override
  {
    if (forest_->mpisize == 1)
      return;
    for_own_quadrants([&](Quadrant &leaf, p4est_topidx_t, std::size_t i) { leaf.p.user_int = weight(i); });
    const std::vector<p4est_gloidx_t> starts(forest_->global_first_quadrant,
                                             forest_->global_first_quadrant + forest_->mpisize + 1);
    P4est::partition(forest_.get(), 1,
                     [](Forest *, p4est_topidx_t, Quadrant *leaf) { return leaf->p.user_int; });
    std::vector<double> moved(per_leaf * forest_->local_num_quadrants);
    P4est::transfer(forest_->global_first_quadrant, starts.data(), communicator_, P4EST_COMM_TAG_LAST,
                    moved.data(), values.data(), per_leaf * sizeof(double));
    values = std::move(moved);
  }

private:
  /// The least that p4est can number.
  double smallest_size() const { return reach_ / (1 << (dim == 2 ? 28 : 17)); }

  double size_of(const Quadrant &quadrant) const { return reach_ / (1 << quadrant.level); }

  Leaf leaf_of(const Quadrant &quadrant, p4est_topidx_t root) const
  {
    const double *const origin = roots_->vertices + 3 * roots_->tree_to_vertex[family * root];
    const Place within = P4est::corner_in_root(quadrant);
    return {{low_[0] + reach_ * (origin[0] + within[0]),
             low_[1] + (dim == 2 ? 0 : reach_ * (origin[1] + within[1])), low_[2] + reach_ * within[2]},
            size_of(quadrant)};
  }

  template <typename Visit>
  void for_own_quadrants(const Visit &visit) const
  {
    for (p4est_topidx_t root = forest_->first_local_tree; root <= forest_->last_local_tree && root >= 0;
         ++root) {
      auto &tree = element<typename P4est::Root>(forest_->trees[0], root);
      for (std::size_t i = 0; i < tree.quadrants.elem_count; ++i)
        visit(element<Quadrant>(tree.quadrants, i), root, tree.quadrants_offset + i);
    }
  }

  void add_ranks_meeting(const Quadrant &cube, p4est_topidx_t root,
                         const std::function<bool(const Leaf &)> &meets, std::vector<int> &ranks) const
  {
    if (!meets(leaf_of(cube, root)))
      return;
    Quadrant last{};
    P4est::last_descendant(&cube, &last, P4est::finest_level);
    const int owner = P4est::owner(forest_.get(), root, &last, 0);
    if (!ranks.empty() && ranks.back() == owner)
      return;
    if (P4est::owner(forest_.get(), root, &cube, owner) == owner)
      return ranks.push_back(owner);
    std::array<Quadrant, family> children{};
    P4est::children(&cube, children.data());
    for (const Quadrant &child : children)
      add_ranks_meeting(child, root, meets, ranks);
  }

  /// The leaves on one side of a face, in the halo's numbering: -1 if one is not held.
  static std::array<int, family / 2> numbers_on(const typename P4est::Side &side, const Forest &forest)
  {
    const int offset = element<typename P4est::Root>(forest.trees[0], side.treeid).quadrants_offset;
    const auto number = [&](bool is_ghost, int index) {
      return index < 0 ? -1 : index + (is_ghost ? forest.local_num_quadrants : offset);
    };
    std::array<int, family / 2> numbers{};
    for (int i = 0; i < family / 2; ++i)
      numbers[i] = side.is_hanging ? number(side.is.hanging.is_ghost[i], side.is.hanging.quadid[i])
                                   : number(side.is.full.is_ghost, side.is.full.quadid);
    return numbers;
  }

  static void add_faces(typename P4est::FaceInfo *face, void *faces)
  {
    if (face->sides.elem_count < 2)
      return;
    const auto *low = &element<typename P4est::Side>(face->sides, 0);
    const auto *high = low + 1;
    if (low->face % 2 == 0)
      std::swap(low, high);
    const auto lows = numbers_on(*low, *face->p4est);
    const auto highs = numbers_on(*high, *face->p4est);
    const int axis = low->face / 2 + 1 == dim ? 2 : low->face / 2;
    for (int i = 0; i < (low->is_hanging || high->is_hanging ? family / 2 : 1); ++i)
      if (const int least = std::min(lows[i], highs[i]);
          least >= 0 && least < face->p4est->local_num_quadrants)
        static_cast<std::vector<Face> *>(faces)->push_back({lows[i], highs[i], axis});
  }

  /// Returns whether any own leaf wants a change.
  bool note_wishes(const std::vector<double> &wanted_sizes, bool may_join)
  {
    bool any = false;
    for_own_quadrants([&](Quadrant &leaf, p4est_topidx_t, std::size_t i) {
      const double size = size_of(leaf);
      leaf.p.user_int = is_too_large(size, wanted_sizes[i]) && size > smallest_size()               ? split
                        : may_join && leaf.level > 0 && wanted_sizes[i] > 2 * joining_margin * size ? join
                                                                                                    : stay;
      any = any || leaf.p.user_int != stay;
    });
    return any;
  }

  MPI_Comm communicator_;
  double reach_;
  Place low_;
  Owned<typename P4est::Roots, P4est::destroy_roots> roots_;
  Owned<Forest, P4est::destroy_forest> forest_;
};
} // namespace

void Tree::split_evenly(const SizeRule &rule)
{
  const std::vector<Leaf> before = own_leaves();
  std::vector<double> wanted(before.size());
  std::transform(before.begin(), before.end(), wanted.begin(), rule);
  std::vector<double> nothing(adapt(wanted, false, rule).value_or(before).size());
  repartition([](std::size_t) { return 1; }, nothing, 1);
}

std::unique_ptr<Tree> Tree::make(const Domain &domain, double reach, MPI_Comm communicator)
{
  if (domain.is_column())
    return column_tree(reach);
  if (domain.is_3d())
    return std::make_unique<P4estTree<3>>(domain, reach, communicator);
  return std::make_unique<P4estTree<2>>(domain, reach, communicator);
}
} // namespace imbibe
