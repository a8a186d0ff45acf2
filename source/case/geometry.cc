#include <imbibe/case/parts.h>
#include <imbibe/errors.h>

namespace imbibe
{
namespace
{
/// It runs through the whole sample along y.
class Strip : public DrawingArea
{
public:
  explicit Strip(double half_width) : half_(half_width) {}

  bool contains(double x, double /*y*/) const override { return std::abs(x) <= half_; }
  double edge_distance(double x, double /*y*/) const override { return std::abs(std::abs(x) - half_); }
  Bounds bounds() const override { return {-half_, half_, -half_, half_}; }
  double feature_size() const override { return half_; }
  double radius() const override { return half_; }

private:
  double half_;
};

/// Points whose mirror images differ only by rounding do not count.
bool is_symmetric(const DrawingArea &area, std::size_t axis, int samples)
{
  const Bounds bounds = area.bounds();
  const double blur = 1e-6 * area.feature_size();
  const double mirror_x = axis == 0 ? -1 : 1;

  for (int i = 0; i < samples; ++i)
    for (int j = 0; j < samples; ++j) {
      const double x = bounds.x_min + (i + 0.4) / samples * (bounds.x_max - bounds.x_min);
      const double y = bounds.y_min + (j + 0.3) / samples * (bounds.y_max - bounds.y_min);
      if (area.contains(x, y) != area.contains(mirror_x * x, -mirror_x * y) &&
          area.edge_distance(x, y) > blur)
        return false;
    }
  return true;
}

std::array<bool, 2> read_symmetry(Settings &settings, const DrawingArea &area, const DropPattern &pattern)
{
  const std::string planes = settings.choice("Drawing area/Symmetry");
  const std::array mirrored{planes == "x" || planes == "x and y", planes == "y" || planes == "x and y"};
  const int samples = settings.is_skimmed ? 11 : 301;
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (mirrored[axis] && !is_symmetric(area, axis, samples))
      settings.reject(
          "Drawing area/Symmetry",
          std::string("does not hold: the drawing area is not its own mirror image in the plane ") +
              (axis == 0 ? "x" : "y") + " = 0");
  for (const PatternDrop &drop : pattern)
    if ((mirrored[0] && drop.disc.x != 0) || (mirrored[1] && drop.disc.y != 0))
      settings.reject("Drawing area/Symmetry", "needs the centre of every drop to lie in the plane");
  return mirrored;
}

std::shared_ptr<const DrawingArea> read_inlet(Settings &settings, const Case &input,
                                              const DropPattern &pattern)
{
  const std::string shape = settings.choice("Drawing area/Shape");
  if (shape == "disc")
    return disc_shape(input.model).inlet;
  if (!pattern.empty()) {
    std::vector<Disc> discs;
    for (const PatternDrop &drop : pattern)
      discs.push_back(drop.disc);
    return union_of(discs);
  }
  std::shared_ptr<const DrawingArea> inlet = read_drawing_area(settings, input.scales);
  const bool is_sized_by_radius = shape == "discs" && !settings.is_set("Drawing area/Radii");
  if (!is_sized_by_radius && !input.scales.si && settings.is_set("Reservoir/Radius") &&
      input.model.first_radius() != 1)
    settings.reject("Reservoir/Radius", "would be ignored, so remove it: this drawing area has its own size");
  if (input.model.reservoir->moves_its_edge())
    settings.reject(settings.choice("Reservoir/Type") == "column" ? "Reservoir/Radius" : "Reservoir/Type",
                    "cannot be combined with Drawing area/Shape = " + shape +
                        ", which is a fixed drawing area");
  return inlet;
}

/// Whether it reaches both sides of the sample along an axis.
bool spans(const DrawingArea &rectangle, const Outline &outline, int axis)
{
  return (axis == 0 ? rectangle.bounds().x_max : rectangle.bounds().y_max) > (1 - 1e-9) * outline.half(axis);
}

bool covers_top(const std::string &kind, const DrawingArea &inlet, const Model &model)
{
  const Outline &outline = model.sample.outline;
  return model.source_depth == 0 && !model.reservoir->moves_its_edge() &&
         (kind == "disc" ? inlet.radius() > (1 - 1e-9) * outline.radius()
                         : kind == "rectangle" && spans(inlet, outline, 0) && spans(inlet, outline, 1));
}

void check_on_sample(const Settings &settings, const DrawingArea &inlet, const DropPattern &pattern,
                     const Outline &outline)
{
  for (const PatternDrop &drop : pattern)
    if (outline.clearance(drop.disc.x, drop.disc.y) <= 0)
      settings.reject("Drawing area/Shape",
                      "has a drop that lands beside the sample, which is centred on x = y = 0");
  const Bounds area = inlet.bounds();
  if (outline.is_finite() && outline.area_within(area) <= 0)
    settings.reject("Drawing area/Shape", "lies beside the sample, which is centred on x = y = 0");
}

/// A formula's faults are named when the liquid gets there.
bool varies_sideways(const Model &model)
{
  constexpr int samples = 23;
  const double radius = std::min(model.sample.outline.radius(), 10 * model.first_radius());
  for (int i = 0; i < samples * samples && model.medium->is_graded(); ++i)
    try {
      const double z = -std::min(model.thickness, 10 * radius) * std::pow(0.7, i % samples);
      const int ring = i / samples + 1;
      if (model.medium->contrast({{0, z}, {radius * ring / samples, z}}) > 1 + 1e-12)
        return true;
    } catch (const StageFailure &) {
    }
  return false;
}

Geometry least_geometry(const std::string &kind, const Shape &shape, const Model &model)
{
  if (model.solute && model.solute->breaks_symmetry())
    return Geometry::solid;
  const bool is_level = !model.sample.has_open_sides && !varies_sideways(model) &&
                        !(model.solute && model.solute->varies_sideways());
  if (shape.is_covered && is_level)
    return Geometry::column;
  if (model.cross_anisotropy != 1)
    return Geometry::solid;
  if (shape.outline.is_round() && (shape.is_covered || kind == "disc"))
    return Geometry::axisymmetric;
  return kind == "rectangle" && is_level && !shape.outline.is_round() && model.insertion_depth == 0 &&
                 (spans(*shape.inlet, shape.outline, 0) || spans(*shape.inlet, shape.outline, 1))
             ? Geometry::plane
             : Geometry::solid;
}

/// The strip is turned to run along y.
void make_plane(Shape &shape)
{
  const Bounds area = shape.inlet->bounds();
  shape.is_turned = !spans(*shape.inlet, shape.outline, 1);
  if (shape.is_turned)
    shape.outline = Outline::rectangle(shape.outline.half(1), shape.outline.half(0));
  shape.inlet =
      std::make_shared<Strip>(std::min(shape.is_turned ? area.y_max : area.x_max, shape.outline.half(0)));
  shape.mirrored = {true, false};
}

std::shared_ptr<const DrawingArea> whole_top(const Shape &shape, const Specimen &sample)
{
  if (shape.is_column() || shape.outline.is_round())
    return union_of({{0, 0, shape.is_column() ? std::sqrt(sample.area / pi) : shape.outline.radius()}});
  return centred_rectangle(shape.outline.half(0), shape.outline.half(1));
}
} // namespace

Shape disc_shape(const Model &model)
{
  return {union_of({{0, 0, model.first_radius() > 0 ? model.first_radius() : 1}})};
}

Shape read_shape(Settings &settings, Case &input, const DropPattern &pattern)
{
  Model &model = input.model;
  const std::string kind = settings.choice("Drawing area/Shape");
  Shape shape{read_inlet(settings, input, pattern)};
  if (model.sample.sheet)
    return shape_of_sheet(settings, input, shape.inlet, pattern);
  shape.outline = model.sample.outline;
  check_on_sample(settings, *shape.inlet, pattern, shape.outline);
  shape.is_covered = model.sample.is_covered =
      model.sample.is_covered || covers_top(kind, *shape.inlet, model);
  shape.geometry = least_geometry(kind, shape, model);
  if (shape.is_covered && !shape.is_column() && !shape.outline.is_finite())
    settings.reject(varies_sideways(model) ? "Medium/Type" : "Solute/Initial concentration",
                    "varies with r, so Reservoir/Type = " + settings.choice("Reservoir/Type") +
                        " needs a Sample/Shape with sides");

  if (settings.is_set("Mesh/Dimension") && (shape.outline.is_finite() || !shape.is_covered)) {
    if (settings.choice("Mesh/Dimension") == "3")
      shape.geometry = Geometry::solid;
    else if (shape.is_column() && shape.outline.is_round())
      shape.geometry = Geometry::axisymmetric;
    else if (shape.dimensions() != 2)
      settings.reject("Mesh/Dimension",
                      "is possible only for Drawing area/Shape = disc, on a half-space or a cylinder");
  }

  if (shape.is_covered)
    shape.inlet = whole_top(shape, model.sample);
  if (shape.geometry == Geometry::plane)
    make_plane(shape);
  const bool is_lopsided = model.solute && model.solute->breaks_symmetry();
  if (shape.is_3d() && (shape.outline.is_finite() || model.cross_anisotropy != 1) && !is_lopsided &&
      (kind == "disc" || kind == "rectangle"))
    settings.assume("Drawing area/Symmetry", "x and y");
  if (shape.is_3d())
    shape.mirrored = read_symmetry(settings, *shape.inlet, pattern);
  for (const int axis : {0, 1})
    if (is_lopsided && shape.mirrored[axis] && model.solute->initial.uses(axis == 0 ? "x" : "y"))
      settings.reject("Drawing area/Symmetry",
                      "mirrors a coordinate on which Solute/Initial concentration depends");
  return shape;
}

std::string geometry_note(const Case &input, const Shape &shape)
{
  if (shape.is_sheet())
    return "Geometry: a sheet seen from above, of " +
           input.scales.in_words(shape.sheet->outline.area() * input.scales.length * input.scales.depth(),
                                 "m^2", 4) +
           (shape.sheet->has_fed_edge() ? ", fed at its left edge" : "");
  const std::string unit_area = input.scales.si ? "1 m^2" : "a unit area";
  if (shape.is_column())
    return "Geometry: a column, in one dimension" +
           (shape.outline.is_finite() ? "" : ". Its volumes are those of " + unit_area);
  return shape.is_3d()             ? "Geometry: three dimensions"
         : shape.is_axisymmetric() ? "Geometry: axisymmetric, in two dimensions"
                                   : "Geometry: a section across the strip, in two dimensions";
}
} // namespace imbibe
