#pragma once

#include <imbibe/model/option.h>
#include <imbibe/point.h>

namespace imbibe
{
/// The substrate, relative to the values that set the scales. By itself it is the uniform one.
class Medium
{
public:
  virtual ~Medium() = default;

  /// On an interface, this and the porosity are the upper layer's.
  virtual double permeability(Point /*point*/) const { return 1; }
  virtual double porosity(Point /*point*/) const { return 1; }

  /// The capillary pressure of a resting front. It is continuous: `sharpness` is 1 for the default mesh, and
  /// narrows the ramps that stand for its jumps.
  virtual double suction(double /*z*/, double /*sharpness*/) const { return 1; }

  /// The depths at which the medium jumps, rising.
  virtual std::vector<double> interfaces() const { return {}; }

  virtual bool is_uniform() const { return true; }

  /// Whether it varies, but nowhere jumps.
  virtual bool is_graded() const { return false; }

  virtual std::size_t layer_at(Point /*point*/) const { return 0; }

  /// Of each layer, from the top.
  virtual std::vector<double> layer_suctions() const { return {1}; }

  double deepest_suction() const { return layer_suctions().back(); }

  /// The largest ratio of two permeabilities, or of two porosities, at these points of one cell. Only a
  /// graded medium has one above 1.
  double contrast(const std::vector<Point> &points) const;

  /// The integral of the porosity from the surface down to a point.
  double pore_depth(Point point) const;
};

Parameters medium_parameters();
std::shared_ptr<const Medium> read_medium(Settings &settings, const Scales &scales);

/// The integral of f(depth) from the surface to a depth, taken layer by layer.
double integrate_down(const Medium &medium, double depth, const std::function<double(double)> &f);
} // namespace imbibe
