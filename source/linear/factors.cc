#include <imbibe/collective.h>
#include <imbibe/linear/factors.h>
#include <imbibe/linear/klu.h>

#include <numeric>

namespace imbibe
{
/// The whole sparsity pattern, and the order of elimination that keeps its factors sparse.
class Ordering
{
public:
  explicit Ordering(const Layout &layout)
      : gather_rows(layout.partition().n_owned, layout.communicator()),
        gather_entries(layout.n_entries(), layout.communicator())
  {
    std::vector<int> own(layout.partition().n_owned);
    for (int row = 0; row < layout.partition().n_owned; ++row)
      own[row] = layout.row_start(row + 1) - layout.row_start(row);
    gather_rows(own.data(), starts);
    starts.insert(starts.begin(), 0);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());

    own.resize(layout.n_entries());
    for (int entry = 0; entry < layout.n_entries(); ++entry)
      own[entry] = layout.partition().nodes[layout.column(entry)];
    gather_entries(own.data(), columns);

    trilinos_klu_common settings = klu_settings();
    symbolic =
        trilinos_klu_analyze(static_cast<int>(starts.size()) - 1, starts.data(), columns.data(), &settings);
    check_klu(settings);
  }
  Ordering(const Ordering &) = delete;
  Ordering &operator=(const Ordering &) = delete;

  ~Ordering()
  {
    trilinos_klu_common settings = klu_settings();
    trilinos_klu_free_numeric(&first_factors, &settings);
    trilinos_klu_free_symbolic(&symbolic, &settings);
  }

  Gathering gather_rows;
  Gathering gather_entries;
  mutable std::vector<int> starts; ///< KLU only reads these two, but does not say so.
  mutable std::vector<int> columns;
  trilinos_klu_symbolic *symbolic = nullptr;

  /// Those of the first block. Finding their pattern is most of their cost, and every block has the same.
  mutable trilinos_klu_numeric *first_factors = nullptr;
};

namespace
{
class Factors : public Inverse
{
public:
  Factors(const Block &block, std::shared_ptr<const Ordering> ordering)
      : block_(block), ordering_(std::move(ordering))
  {}
  Factors(const Factors &) = delete;
  Factors &operator=(const Factors &) = delete;
  ~Factors() override = default;

  void update() override
  {
    const Ordering &order = *ordering_;
    order.gather_entries(block_.values(), values_);
    const bool is_first = order.first_factors == nullptr;
    if (is_first) {
      order.first_factors = trilinos_klu_factor(order.starts.data(), order.columns.data(), values_.data(),
                                                order.symbolic, &settings_);
      check_klu(settings_);
    }
    if (storage_.empty())
      copy(*order.first_factors);
    if (!is_first)
      trilinos_klu_refactor(order.starts.data(), order.columns.data(), values_.data(), order.symbolic,
                            &numeric_, &settings_);
    check_klu(settings_);
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override
  {
    const Partition &partition = block_.layout().partition();
    ordering_->gather_rows(load.begin(), whole_);
    trilinos_klu_solve(ordering_->symbolic, &numeric_, static_cast<int>(whole_.size()), 1, whole_.data(),
                       &settings_);
    std::copy_n(whole_.begin() + partition.first, partition.n_owned, solution.begin());
  }

  void solve(NodalVector &solution, const NodalVector &load, double /*reduction*/) const override
  {
    vmult(solution, load);
  }

private:
  /// KLU keeps the entries of unscaled factors of one block in two arrays. The rest can be shared.
  void copy(const trilinos_klu_numeric &other)
  {
    const auto *const entries = static_cast<const double *>(other.LUbx[0]);
    const auto *const diagonal = static_cast<const double *>(other.Udiag);
    storage_.assign(entries, entries + other.LUsize[0]);
    diagonal_.assign(diagonal, diagonal + other.n);
    only_block_ = storage_.data();
    numeric_ = other;
    numeric_.LUbx = &only_block_;
    numeric_.Udiag = diagonal_.data();
  }

  const Block &block_;
  std::shared_ptr<const Ordering> ordering_;
  mutable trilinos_klu_common settings_ = klu_settings();
  mutable trilinos_klu_numeric numeric_{};
  std::vector<double> storage_;
  std::vector<double> diagonal_;
  void *only_block_ = nullptr;
  std::vector<double> values_;
  mutable std::vector<double> whole_;
};
} // namespace

std::shared_ptr<const Ordering> order_for_factors(const Layout &layout)
{
  return std::make_shared<Ordering>(layout);
}

std::unique_ptr<Inverse> make_factors(const Block &block, std::shared_ptr<const Ordering> ordering)
{
  return std::make_unique<Factors>(block, std::move(ordering));
}
} // namespace imbibe
