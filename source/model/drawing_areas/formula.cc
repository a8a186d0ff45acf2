#include <imbibe/model/drawing_area.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/point.h>

#include <utility>

namespace imbibe
{
Option<DrawingArea> rectangle_area();

namespace
{
/// The formula is sampled on this many lines each way; a part that slips between them is not seen.
constexpr int usual_lines = 512;
constexpr int skimmed_lines = 16;

/// The edge is known as the points where it crosses those lines. Here a Point holds x and y.
class Formula : public DrawingArea
{
public:
  Formula(Settings &settings, const Scales &scales)
      : frame_(rectangle_area().read(settings, scales)), formula_(settings, "Drawing area/Formula", "x,y"),
        length_scale_(scales.length)
  {
    const int lines = settings.is_skimmed ? skimmed_lines : usual_lines;
    const Bounds frame = frame_->bounds();
    step_ = {2 * frame.x_max / lines, 2 * frame.y_max / lines};
    double area = 0;
    for (int i = -1; i < lines; ++i)
      for (int j = -1; j < lines; ++j) {
        const Point sample{frame.x_min + (i + 0.5) * step_.r, frame.y_min + (j + 0.5) * step_.z};
        area += is_inside(sample) ? step_.r * step_.z : 0;
        note_edge(sample, sample + Point{step_.r, 0});
        note_edge(sample, sample + Point{0, step_.z});
      }
    if (edge_.empty())
      settings.reject("Drawing area/Formula", "is positive nowhere within Drawing area/Length and Width");
    std::sort(edge_.begin(), edge_.end(), [](Point a, Point b) { return a.r < b.r; });
    feature_size_ = 2 * area / (pi / 4 * stair_length_); // the radius, for a disc
  }

  bool contains(double x, double y) const override { return is_inside({x, y}); }

  double edge_distance(double x, double y) const override
  {
    Point nearest{Range::unbounded, 0}; // like the next, as seen from (x, y)
    Point second = nearest;
    const auto scan = [&](auto point, auto end) {
      for (; point != end && square(point->r - x) < dot(second, second); ++point)
        if (const Point gap = *point - Point{x, y}; dot(gap, gap) < dot(second, second))
          second = dot(gap, gap) < dot(nearest, nearest) ? std::exchange(nearest, gap) : gap;
    };
    const auto start = std::partition_point(edge_.begin(), edge_.end(), [&](Point p) { return p.r < x; });
    scan(start, edge_.end());
    scan(std::make_reverse_iterator(start), edge_.rend());
    const double least = std::sqrt(std::max(0., dot(nearest, nearest) - dot(step_, step_) / 4));
    const double to_line = std::abs(dot(nearest, perpendicular(unit(second - nearest))));
    return to_line > least ? to_line : least;
  }

  Bounds bounds() const override
  {
    const auto [low, high] =
        std::minmax_element(edge_.begin(), edge_.end(), [](Point a, Point b) { return a.z < b.z; });
    return {edge_.front().r, edge_.back().r, low->z, high->z};
  }

  double feature_size() const override { return feature_size_; }

  double radius() const override
  {
    return norm(
        *std::max_element(edge_.begin(), edge_.end(), [](Point a, Point b) { return norm(a) < norm(b); }));
  }

private:
  bool is_inside(Point p) const
  {
    return frame_->contains(p.r, p.z) && formula_(p.r * length_scale_, p.z * length_scale_) > 0;
  }

  void note_edge(Point a, Point b)
  {
    const bool a_is_inside = is_inside(a);
    if (a_is_inside == is_inside(b))
      return;
    stair_length_ += a.r == b.r ? step_.r : step_.z;
    for (int halving = 0; halving < 20; ++halving) {
      const Point middle = midpoint(a, b);
      (is_inside(middle) == a_is_inside ? a : b) = middle;
    }
    edge_.push_back(a);
  }

  std::shared_ptr<const DrawingArea> frame_;
  Expression formula_;
  double length_scale_;
  Point step_;
  std::vector<Point> edge_;
  double stair_length_ = 0;
  double feature_size_ = 0;
};
} // namespace

Option<DrawingArea> formula_area()
{
  return {
      "formula",
      "the part of that rectangle where Formula is positive.",
      {{"Drawing area/Formula", "", Pattern::expression(any_number, quantity::ratio),
        "In x and y. Parts narrower than 1/500 of the rectangle may be missed."}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Formula>(settings, scales); }};
}
} // namespace imbibe
