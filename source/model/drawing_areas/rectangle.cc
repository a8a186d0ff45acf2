#include <imbibe/model/drawing_area.h>

#include <cmath>

namespace imbibe
{
namespace
{
class Rectangle : public DrawingArea
{
public:
  Rectangle(double half_length, double half_width) : half_length_(half_length), half_width_(half_width) {}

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

std::shared_ptr<const DrawingArea> centred_rectangle(double half_length, double half_width)
{
  return std::make_shared<Rectangle>(half_length, half_width);
}

Option<DrawingArea> rectangle_area()
{
  const std::string condition = "Drawing area/Shape = rectangle or formula";
  return {"rectangle",
          "centred on the axis.",
          {{"Drawing area/Length", "", Pattern::number(positive, quantity::length), "Its size along x.",
            condition},
           {"Drawing area/Width", "", Pattern::number(positive, quantity::length), "Its size along y.",
            condition}},
          [](Settings &settings, const Scales &scales) {
            const double length = settings.number("Drawing area/Length");
            return centred_rectangle(length / scales.length / 2,
                                     settings.number("Drawing area/Width") / scales.length / 2);
          }};
}
} // namespace imbibe
