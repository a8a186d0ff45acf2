#include <imbibe/fit/inference/least_squares.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit_nlinear.h>

#include <memory>
#include <utility>

namespace imbibe
{
namespace
{
constexpr double difference_step = 1e-5;
constexpr double longest_step = 1.5;
constexpr double shortest_step = 1e-7;
constexpr int most_iterations = 200;

/// The search ends on a plain where a long step gains less than this share.
constexpr double long_step = 0.3;
constexpr double idle_gain = 1e-4;

Vector from_gsl(const gsl_vector *vector)
{
  Vector values(vector->size);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = gsl_vector_get(vector, i);
  return values;
}

/// What GSL calls back. No exception may pass through its frames.
struct Callbacks
{
  static int values(const gsl_vector *point, void *self, gsl_vector *result)
  {
    return static_cast<Callbacks *>(self)->guarded([&](const Callbacks &own) {
      constexpr double hopeless = 1e30;
      const Vector trial = from_gsl(point);
      const std::optional<Vector> found =
          length(added(trial, -1, own.present)) > longest_step ? std::nullopt : own.residuals(trial);
      for (std::size_t i = 0; i < result->size; ++i)
        gsl_vector_set(result, i, found ? (*found)[i] : hopeless);
    });
  }

  static int slopes(const gsl_vector *point, void *self, gsl_matrix *result)
  {
    return static_cast<Callbacks *>(self)->guarded([&](const Callbacks &own) {
      const Vector here = from_gsl(point);
      const Matrix columns = jacobian(own.residuals, here, own.residuals(here).value());
      for (std::size_t j = 0; j < result->size2; ++j)
        for (std::size_t i = 0; i < result->size1; ++i)
          gsl_matrix_set(result, i, j, columns[j][i]);
    });
  }

  template <typename Work>
  int guarded(const Work &work)
  {
    try {
      work(*this);
      return GSL_SUCCESS;
    } catch (...) {
      thrown = std::current_exception();
      return GSL_EBADFUNC;
    }
  }

  const Residuals &residuals;
  Vector present;
  std::exception_ptr thrown;
};
} // namespace

Matrix jacobian(const Residuals &residuals, const Vector &point, const Vector &there)
{
  Matrix columns(point.size(), Vector(there.size()));
  for (std::size_t j = 0; j < point.size(); ++j)
    for (const double step : {difference_step, -difference_step})
      if (const std::optional<Vector> moved = residuals(added(point, step, unit_vector(point.size(), j)))) {
        columns[j] = scaled(1 / step, added(*moved, -1, there));
        break;
      }
  return columns;
}

Vector least_squares(const Residuals &residuals, const Vector &start)
{
  if (start.empty())
    return start;
  const Vector first = residuals(start).value();
  Callbacks callbacks{residuals, start, nullptr};
  gsl_multifit_nlinear_fdf function{
      Callbacks::values, Callbacks::slopes, nullptr, first.size(), start.size(), &callbacks, 0, 0, 0};
  gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
  method.scale = gsl_multifit_nlinear_scale_levenberg; // the coordinates are scaled already
  const std::unique_ptr<gsl_multifit_nlinear_workspace, void (*)(gsl_multifit_nlinear_workspace *)> search(
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, first.size(), start.size()),
      gsl_multifit_nlinear_free);

  gsl_error_handler_t *const handler = gsl_set_error_handler_off(); // its own would abort
  const gsl_vector_const_view view = gsl_vector_const_view_array(start.data(), start.size());
  int status = gsl_multifit_nlinear_init(&view.vector, &function, search.get());
  double misfit = length(first);
  for (int iteration = 0; status == GSL_SUCCESS && iteration < most_iterations; ++iteration) {
    status = gsl_multifit_nlinear_iterate(search.get());
    const Vector before =
        std::exchange(callbacks.present, from_gsl(gsl_multifit_nlinear_position(search.get())));
    const double step = length(added(callbacks.present, -1, before));
    const double earlier =
        std::exchange(misfit, length(from_gsl(gsl_multifit_nlinear_residual(search.get()))));
    if (step < shortest_step || (step > long_step && misfit > (1 - idle_gain) * earlier))
      break;
  }
  gsl_set_error_handler(handler);
  if (callbacks.thrown)
    std::rethrow_exception(callbacks.thrown);
  return callbacks.present;
}
} // namespace imbibe
