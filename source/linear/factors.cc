#include <imbibe/linear/factors.h>

#include <trilinos_klu_decl.h>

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

struct KluFree
{
  void operator()(trilinos_klu_symbolic *symbolic) { trilinos_klu_free_symbolic(&symbolic, &settings); }
  void operator()(trilinos_klu_numeric *numeric) { trilinos_klu_free_numeric(&numeric, &settings); }

  trilinos_klu_common settings = klu_settings();
};
} // namespace

class Ordering
{
public:
  Ordering(std::vector<int> own_starts, const std::vector<int> &own_columns, MPI_Comm communicator)
      : n_own(static_cast<int>(own_starts.size()) - 1), gather_rows(n_own, communicator),
        gather_entries(own_starts.back(), communicator)
  {
    for (int &start : own_starts)
      start += gather_entries.own_start();
    gather_rows(own_starts.data(), starts);
    starts.push_back(gather_entries.total());
    gather_entries(own_columns.data(), columns);
    trilinos_klu_common settings = klu_settings();
    symbolic.reset(trilinos_klu_analyze(gather_rows.total(), starts.data(), columns.data(), &settings));
    check_klu(settings);
  }

  int n_own;
  Gathering gather_rows;
  Gathering gather_entries;
  mutable std::vector<int> starts; ///< KLU only reads these two, but does not say so.
  mutable std::vector<int> columns;
  std::unique_ptr<trilinos_klu_symbolic, KluFree> symbolic;
};

std::shared_ptr<const Ordering> order_for_factors(const std::vector<int> &starts,
                                                  const std::vector<int> &columns, MPI_Comm communicator)
{
  return std::make_shared<Ordering>(starts, columns, communicator);
}

struct Factors::Klu
{
  trilinos_klu_common settings = klu_settings();
  std::unique_ptr<trilinos_klu_numeric, KluFree> numeric;
  std::vector<double> whole;
};

Factors::Factors(std::shared_ptr<const Ordering> ordering, const double *values)
    : ordering_(std::move(ordering)), klu_(std::make_unique<Klu>())
{
  update(values);
}

Factors::~Factors() = default;

void Factors::update(const double *values)
{
  const Ordering &order = *ordering_;
  auto &[settings, numeric, whole] = *klu_;
  order.gather_entries(values, whole);
  if (numeric)
    trilinos_klu_refactor(order.starts.data(), order.columns.data(), whole.data(), order.symbolic.get(),
                          numeric.get(), &settings);
  else
    numeric.reset(trilinos_klu_factor(order.starts.data(), order.columns.data(), whole.data(),
                                      order.symbolic.get(), &settings));
  check_klu(settings);
}

/// KLU takes columns, so it has factorised the transpose.
void Factors::solve(const double *load, double *solution) const
{
  const Ordering &order = *ordering_;
  auto &[settings, numeric, whole] = *klu_;
  order.gather_rows(load, whole);
  trilinos_klu_tsolve(order.symbolic.get(), numeric.get(), order.gather_rows.total(), 1, whole.data(),
                      &settings);
  std::copy_n(whole.begin() + order.gather_rows.own_start(), order.n_own, solution);
}
} // namespace imbibe
