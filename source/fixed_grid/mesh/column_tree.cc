#include <imbibe/fixed_grid/mesh/tree.h>

#include <deal.II/base/partitioner.h>

namespace imbibe
{
namespace
{
class ColumnTree : public Tree
{
public:
  explicit ColumnTree(double reach) : smallest_size_(reach / (1 << 28)), leaves_{{{0, 0, -reach}, reach}} {}

  Leaves leaves() const override
  {
    std::vector<Face> faces;
    for (int i = 1; i < static_cast<int>(leaves_.size()); ++i)
      faces.push_back({i, i - 1, 2});
    const dealii::IndexSet all = dealii::complete_index_set(leaves_.size());
    return {leaves_, std::move(faces),
            Halo(std::make_shared<Halo::Partitioner>(all, MPI_COMM_SELF), MPI_COMM_SELF)};
  }

  std::vector<Leaf> own_leaves() const override { return leaves_; }
  MPI_Comm communicator() const override { return MPI_COMM_SELF; }
  std::vector<int> ranks_meeting(const std::function<bool(const Leaf &)> & /*meets*/) const override
  {
    return {0};
  }

  std::optional<std::vector<Leaf>> adapt(const std::vector<double> &wanted_sizes, bool may_join,
                                         const SizeRule &rule) override
  {
    const std::vector<Leaf> before = leaves_;
    split_to(may_join ? join_for(wanted_sizes) : wanted_sizes, rule);
    while (split_to(balanced_sizes(), nullptr)) {
    }
    if (std::equal(before.begin(), before.end(), leaves_.begin(), leaves_.end(),
                   [](const Leaf &a, const Leaf &b) { return a.size == b.size; }))
      return std::nullopt;
    return leaves_;
  }

  void repartition(const std::function<int(std::size_t)> & /*weight*/, std::vector<double> & /*values*/,
                   std::size_t /*per_leaf*/) override
  {}

private:
  /// Returns the wanted sizes of the new leaves.
  std::vector<double> join_for(const std::vector<double> &wanted_sizes)
  {
    constexpr double far_smaller = 3;
    const std::vector<Leaf> before = std::exchange(leaves_, {});
    std::vector<double> sizes;
    for (std::size_t i = 0; i < before.size(); ++i) {
      const double size = before[i].size;
      const bool joins = i + 1 < before.size() && before[i + 1].size == size &&
                         key_of(before[i + 1])[2] % 2 == 0 &&
                         !is_too_large(far_smaller * size, std::min(wanted_sizes[i], wanted_sizes[i + 1]));
      sizes.push_back(wanted_sizes[i]);
      leaves_.push_back(joins ? Leaf{before[++i].corner, 2 * size} : before[i]);
    }
    return sizes;
  }

  bool split_to(const std::vector<double> &wanted_sizes, const SizeRule &rule)
  {
    const std::vector<Leaf> before = std::exchange(leaves_, {});
    for (std::size_t i = 0; i < before.size(); ++i)
      add(before[i], wanted_sizes[i], rule);
    return leaves_.size() > before.size();
  }

  void add(const Leaf &leaf, double wanted, const SizeRule &rule)
  {
    if (!is_too_large(leaf.size, wanted) || leaf.size <= smallest_size_)
      return leaves_.push_back(leaf);
    for (const double rise : {leaf.size / 2, 0.}) {
      const Leaf half{{0, 0, leaf.corner[2] + rise}, leaf.size / 2};
      add(half, rule ? rule(half) : Range::unbounded, rule);
    }
  }

  /// No leaf is to be more than twice its neighbour.
  std::vector<double> balanced_sizes() const
  {
    std::vector<double> sizes(leaves_.size());
    for (std::size_t i = 0; i < sizes.size(); ++i)
      sizes[i] =
          2 * std::min(leaves_[i - (i > 0 ? 1 : 0)].size, leaves_[std::min(i + 1, sizes.size() - 1)].size);
    return sizes;
  }

  double smallest_size_; ///< The least that a LeafKey can number.
  std::vector<Leaf> leaves_;
};
} // namespace

std::unique_ptr<Tree> column_tree(double reach)
{
  return std::make_unique<ColumnTree>(reach);
}
} // namespace imbibe
