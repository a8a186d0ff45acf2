#include <imbibe/linear/factors.h>

#include <algorithm>
#include <new>

namespace imbibe
{
namespace
{
/// Our matrices are positive definite or diagonally dominant: they need no search for pivots or blocks, and
/// no scaling.
trilinos_klu_common klu_settings()
{
  trilinos_klu_common settings;
  trilinos_klu_defaults(&settings);
  settings.tol = 0;
  settings.btf = 0;
  settings.scale = -1;
  return settings;
}

void check_klu(const trilinos_klu_common &settings)
{
  if (settings.status == TRILINOS_KLU_OUT_OF_MEMORY)
    throw std::bad_alloc();
  if (settings.status != TRILINOS_KLU_OK)
    throw StageFailure("the flow's matrix is singular");
}

template <typename Object>
std::shared_ptr<Object> owned(Object *object, int (*release)(Object **, trilinos_klu_common *))
{
  return {object, [release, settings = klu_settings()](Object *done) mutable { release(&done, &settings); }};
}

/// KLU cannot copy factors, and without copies the tracker is a tenth slower. Unscaled ones of one block have
/// their entries in two arrays, and can share the rest.
std::shared_ptr<trilinos_klu_numeric> copy_of(const trilinos_klu_numeric &factors)
{
  struct Copy : trilinos_klu_numeric
  {
    std::vector<double> entries;
    std::vector<double> diagonal;
    void *only_block;
  };
  const auto *const entries = static_cast<const double *>(factors.LUbx[0]);
  const auto *const diagonal = static_cast<const double *>(factors.Udiag);
  auto copy = std::make_shared<Copy>(
      Copy{factors, {entries, entries + factors.LUsize[0]}, {diagonal, diagonal + factors.n}, nullptr});
  copy->LUbx = &(copy->only_block = copy->entries.data());
  copy->Udiag = copy->diagonal.data();
  return copy;
}
} // namespace

Ordering::Ordering(std::vector<int> own_starts, const std::vector<int> &own_columns, MPI_Comm communicator)
    : n_own(static_cast<int>(own_starts.size()) - 1), gather_rows(n_own, communicator),
      gather_entries(own_starts.back(), communicator)
{
  const int first_entry = gather_entries.own_start();
  for (int &start : own_starts)
    start += first_entry;
  gather_rows(own_starts.data(), starts);
  starts.push_back(gather_entries.total());
  gather_entries(own_columns.data(), columns);
  trilinos_klu_common settings = klu_settings();
  symbolic = owned(trilinos_klu_analyze(gather_rows.total(), starts.data(), columns.data(), &settings),
                   trilinos_klu_free_symbolic);
  check_klu(settings);
}

void Factors::update(const double *values)
{
  const Ordering &order = *ordering_;
  trilinos_klu_common settings = klu_settings();
  order.gather_entries(values, whole_);
  if (!numeric_ && order.first_factors)
    numeric_ = copy_of(*order.first_factors);
  if (numeric_)
    trilinos_klu_refactor(order.starts.data(), order.columns.data(), whole_.data(), order.symbolic.get(),
                          numeric_.get(), &settings);
  else
    order.first_factors = numeric_ =
        owned(trilinos_klu_factor(order.starts.data(), order.columns.data(), whole_.data(),
                                  order.symbolic.get(), &settings),
              trilinos_klu_free_numeric);
  check_klu(settings);
}

/// KLU takes columns, so it has factorised the transpose.
void Factors::solve(const double *load, double *solution, bool is_symmetric) const
{
  const Gathering &gather = ordering_->gather_rows;
  trilinos_klu_common settings = klu_settings();
  gather(load, whole_);
  (is_symmetric ? trilinos_klu_solve : trilinos_klu_tsolve)(ordering_->symbolic.get(), numeric_.get(),
                                                            gather.total(), 1, whole_.data(), &settings);
  std::copy_n(whole_.begin() + gather.own_start(), ordering_->n_own, solution);
}
} // namespace imbibe
