#pragma once

#include <imbibe/model/outline.h>
#include <imbibe/model/sheet.h>

#include <memory>

namespace imbibe
{
enum class Bottom { sealed, free_drainage, seepage, open, water_table };

/// The body's sides and faces. Its height is the model's thickness.
struct Specimen
{
  Outline outline;
  Bottom bottom = Bottom::sealed;
  bool has_open_sides = false;
  /// Whether the supply, if there is any, is the same all over the top.
  bool is_covered = false;
  /// The top's. Of a half-space that is covered, the unit of area, for which its volumes are given.
  double area = Range::unbounded;

  /// A sheet's outline above is only a block that holds it, as the grid sees it.
  std::shared_ptr<const Sheet> sheet = nullptr;

  /// Whether all that it holds and loses can be counted. If not, results count from what it would without the
  /// reservoir.
  bool is_bounded() const { return std::isfinite(area); }
  bool drains() const { return bottom != Bottom::sealed && bottom != Bottom::open; }
};

Parameters sample_parameters();
Specimen read_sample(Settings &settings, const Scales &scales);

/// Whether the settings describe a sample that is bounded.
bool has_bounded_sample(const Settings &settings);
/// Whether the reservoir has no radius of its own, and needs none.
bool takes_radius_of_top(const Settings &settings);
/// That of a disc as large as the top, in the run's units. For a sheet's fed edge it is only a scale.
double radius_of_top(Settings &settings);
} // namespace imbibe
