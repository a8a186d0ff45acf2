#include <imbibe/model/drawing_area.h>

#include <cmath>

namespace imbibe
{
namespace
{
class Rectangle : public DrawingArea
{
public:
  Rectangle(Settings &settings, const Scales &scales)
      : half_length_(settings.number("Drawing area/Length") / scales.length / 2),
        half_width_(settings.number("Drawing area/Width") / scales.length / 2)
  {}

  bool contains(double x, double y) const override
  {
    return std::abs(x) <= half_length_ && std::abs(y) <= half_width_;
  }

  double edge_distance(double x, double y) const override
  {
    return std::abs(std::max(std::abs(x) - half_length_, std::abs(y) - half_width_));
  }

  Bounds bounds() const override { return {-half_length_, half_length_, -half_width_, half_width_}; }
  double feature_size() const override { return std::min(half_length_, half_width_); }
  double radius() const override { return std::hypot(half_length_, half_width_); }

private:
  double half_length_;
  double half_width_;
};
} // namespace

Option<DrawingArea> rectangle_area()
{
  const std::string condition = "Drawing area/Shape = rectangle or formula";
  return {
      "rectangle",
      "centred on the axis.",
      {{"Drawing area/Length", "", Pattern::number(positive, quantity::length), "Its size along x.",
        condition},
       {"Drawing area/Width", "", Pattern::number(positive, quantity::length), "Its size along y.",
        condition}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Rectangle>(settings, scales); }};
}
} // namespace imbibe
