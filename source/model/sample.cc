#include <imbibe/model/sample.h>
#include <imbibe/text/text.h>

#include <map>

namespace imbibe
{
namespace
{
bool falls_everywhere(const Settings &settings)
{
  const std::string type = folded(settings.value("Reservoir/Type"));
  return type == "rain" || type == "none";
}

bool takes_whole_top(const Settings &settings)
{
  const std::string type = folded(settings.value("Reservoir/Type"));
  const bool finds_own_edge =
      type == "dripper" || type == folded("sessile drop") || type == folded("receding drop");
  return falls_everywhere(settings) ||
         (has_bounded_sample(settings) && !is_sheet(settings) && !finds_own_edge &&
          !settings.is_set("Reservoir/Radius") && !settings.is_set("Reservoir/Depth") &&
          folded(settings.value("Drawing area/Shape")) == "disc");
}

Outline read_outline(Settings &settings, double length_scale)
{
  const std::string shape = settings.choice("Sample/Shape");
  const auto read = [&](const std::string &path) {
    settings.require(path, "for Sample/Shape = " + shape);
    return settings.number(path) / length_scale;
  };
  if (shape == "half-space")
    return {};
  if (shape == "cylinder")
    return Outline::circle(read("Sample/Radius"));
  const double length = read("Sample/Length");
  return Outline::rectangle(length / 2, read("Sample/Width") / 2);
}

/// A water table that the sample reaches is its bottom, unless it is given another.
Bottom read_bottom(Settings &settings, const std::string &height_path)
{
  const std::string path = "Sample/Bottom";
  const double height = settings.optional_number(height_path).value_or(Range::unbounded);
  const double table =
      settings.is_set("Retention/Water table") ? settings.number("Retention/Water table") : Range::unbounded;
  if (!std::isfinite(height))
    return std::isfinite(table) ? Bottom::water_table : Bottom::sealed;
  if (table < height || (table == height && height_path == "Sample/Height"))
    settings.assume(path, "water table");

  static const std::map<std::string, Bottom> by_name{{"sealed", Bottom::sealed},
                                                     {"free drainage", Bottom::free_drainage},
                                                     {"seepage", Bottom::seepage},
                                                     {"open", Bottom::open},
                                                     {"water table", Bottom::water_table}};
  const Bottom bottom = by_name.at(settings.choice(path));
  if (bottom == Bottom::water_table && table > height)
    settings.reject(path, "needs a Retention/Water table that is no deeper than " + height_path);
  return bottom;
}
} // namespace

Parameters sample_parameters()
{
  const std::string has_length = "Sample/Shape = block, or sheet without Sample/Outline";
  const Pattern size = Pattern::number(positive, quantity::length);
  return {{"Sample/Shape", "half-space", Pattern::choice({"half-space", "cylinder", "block", "sheet"}),
           "The body. A cylinder or a block is centred on the axis, and a reservoir without a Radius or a "
           "drawing area covers its whole top. A sheet is thin, and is solved in its plane."},
          {"Sample/Radius", "", size, "The cylinder's.", "Sample/Shape = cylinder"},
          {"Sample/Length", "", size, "The size along x.", has_length},
          {"Sample/Width", "", size, "The size along y.", has_length},
          {"Sample/Height", "", size, "From the fed face, which is called the top, to the bottom.", "",
           "Medium/Thickness"},
          {"Sample/Bottom", "sealed",
           Pattern::choice({"sealed", "free drainage", "seepage", "open", "water table"}),
           "'free drainage' loses what gravity draws, as if the soil went on. 'seepage' drips once it is "
           "saturated, as a column on a mesh does. 'open' evaporates. 'water table' ends the sample at "
           "Retention/Water table, and is the default if it reaches that.",
           "Sample/Height or Medium/Thickness is set, and the sample is no sheet"},
          {"Sample/Sides", "sealed", Pattern::choice({"sealed", "open"}), "Open sides evaporate.",
           "Sample/Shape = cylinder or block"}};
}

bool has_bounded_sample(const Settings &settings)
{
  return falls_everywhere(settings) || folded(settings.value("Sample/Shape")) != folded("half-space");
}

bool takes_radius_of_top(const Settings &settings)
{
  // Under a drawing area that has its own size, a radius would only be the length scale.
  const std::string type = folded(settings.value("Reservoir/Type"));
  const std::string shape = folded(settings.value("Drawing area/Shape"));
  return takes_whole_top(settings) || is_fed_at_edge(settings) ||
         (has_bounded_sample(settings) && !settings.is_set("Reservoir/Radius") &&
          (type == "column" || type == "pump") && (shape == "rectangle" || shape == "formula"));
}

double radius_of_top(Settings &settings)
{
  constexpr double in_thicknesses = 20;
  if (is_sheet(settings))
    return settings.choice("Units") == "SI" ? in_thicknesses * read_sheet_thickness(settings) : 1;
  const Outline outline = read_outline(settings, 1);
  return std::sqrt((outline.is_finite() ? outline.area() : 1) / pi);
}

Specimen read_sample(Settings &settings, const Scales &scales)
{
  Specimen sample{read_outline(settings, scales.length)};
  const std::string height = settings.given_as("Medium/Thickness");
  if (sample.outline.is_finite() && !settings.is_set(height))
    settings.require("Sample/Height", "for Sample/Shape = " + settings.choice("Sample/Shape"));
  sample.bottom = read_bottom(settings, height);
  sample.has_open_sides = sample.outline.is_finite() && settings.choice("Sample/Sides") == "open";
  sample.is_covered = takes_whole_top(settings);
  sample.area =
      sample.outline.is_finite() || !sample.is_covered ? sample.outline.area() : 1 / square(scales.length);
  for (const char *path : {"Reservoir/Radius", "Reservoir/Depth", "Drawing area/Shape"})
    if (falls_everywhere(settings) && settings.is_set(path) && folded(settings.value(path)) != "disc")
      settings.reject(
          path, "would be ignored, so remove it: Reservoir/Type = " + settings.choice("Reservoir/Type") +
                    " is the same all over the top. Subsection Sample gives the body a size");
  return sample;
}
} // namespace imbibe
