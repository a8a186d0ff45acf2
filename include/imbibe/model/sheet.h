#pragma once

#include <imbibe/model/medium.h>
#include <imbibe/model/polygon.h>
#include <imbibe/model/scales.h>

#include <memory>
#include <vector>

namespace imbibe
{
/// A thin body seen from above. All of it is dimensionless, and in the grid's r and z; see SheetAxes.
struct Sheet
{
  /// One that the liquid flows around, where its speed is singular.
  struct Corner
  {
    Point place;
    double room; ///< To the next, or the feature size.
  };

  double thickness_at(Point point) const { return thicknesses[medium->layer_at(point)]; }
  bool has_fed_edge() const { return !fed_edge.empty(); }

  SheetAxes axes;
  Polygon outline;
  std::shared_ptr<const Medium> medium;
  std::vector<double> thicknesses; ///< Of each layer.
  double feature_size =
      2 * outline.area() / length_of(outline.sides()); ///< A strip's width, or a disc's radius.
  std::vector<Segment> fed_edge = {};                  ///< None if a drawing area feeds it.
  std::vector<Polygon> regions = {};                   ///< Unless they run across x.
  std::vector<Corner> corners = {};
};

Parameters sheet_parameters();

/// These two do not count as reading the settings.
bool is_sheet(const Settings &settings);
bool is_fed_at_edge(const Settings &settings);

/// That of its first region, in the run's units.
double read_sheet_thickness(Settings &settings);

/// A rectangle, or the part of it that a formula gives, in the run's units.
std::vector<Ring> read_typed_outline(Settings &settings);

/// Of an outline in the run's units.
SheetAxes axes_of(const std::vector<Ring> &outline, const Scales &scales);

/// The scales must have those axes. Throws InputError.
std::shared_ptr<const Sheet> read_sheet(Settings &settings, const Scales &scales, std::vector<Ring> outline,
                                        std::shared_ptr<const Medium> medium);

/// The fed edge as a drawing area that covers nothing, and so in x and y.
std::shared_ptr<const DrawingArea> area_of_fed_edge(const Sheet &sheet);
} // namespace imbibe
