#include <imbibe/model/drawing_area.h>

#include <cmath>

namespace imbibe
{
namespace
{
class Discs : public DrawingArea
{
public:
  explicit Discs(std::vector<Disc> discs) : discs_(std::move(discs)) {}

  bool contains(double x, double y) const override { return signed_distance(x, y) <= 0; }
  double edge_distance(double x, double y) const override { return std::abs(signed_distance(x, y)); }

  Bounds bounds() const override
  {
    return {least([](Disc d) { return d.x - d.radius; }), -least([](Disc d) { return -d.x - d.radius; }),
            least([](Disc d) { return d.y - d.radius; }), -least([](Disc d) { return -d.y - d.radius; })};
  }

  double feature_size() const override
  {
    return least([](Disc d) { return d.radius; });
  }

  double radius() const override
  {
    return -least([](Disc d) { return -std::hypot(d.x, d.y) - d.radius; });
  }

private:
  template <typename Function>
  double least(const Function &f) const
  {
    double value = Range::unbounded;
    for (const Disc &disc : discs_)
      value = std::min(value, f(disc));
    return value;
  }

  double signed_distance(double x, double y) const
  {
    return least([&](Disc d) { return std::sqrt((x - d.x) * (x - d.x) + (y - d.y) * (y - d.y)) - d.radius; });
  }

  std::vector<Disc> discs_;
};

std::shared_ptr<const DrawingArea> read_discs(Settings &settings, const Scales &scales)
{
  const std::size_t count = settings.numbers("Drawing area/X").size();
  if (count == 0)
    settings.reject("Drawing area/X", "must list the centre of each disc");
  const auto read_list = [&](const std::string &path, double if_empty) {
    std::vector<double> values = settings.numbers(path);
    for (double &value : values)
      value /= scales.length;
    if (values.empty())
      values.assign(count, if_empty);
    if (values.size() != count)
      settings.reject(path,
                      "must have one value for each of the " + std::to_string(count) + " in Drawing area/X");
    return values;
  };
  const std::vector<double> x = read_list("Drawing area/X", 0);
  const std::vector<double> y = read_list("Drawing area/Y", 0);
  const std::vector<double> radii = read_list("Drawing area/Radii", read_drawing_radius(settings, scales));
  std::vector<Disc> discs;
  for (std::size_t i = 0; i < count; ++i)
    discs.push_back({x[i], y[i], radii[i]});
  return std::make_shared<Discs>(discs);
}
} // namespace

std::shared_ptr<const DrawingArea> union_of(std::vector<Disc> discs)
{
  return std::make_shared<Discs>(std::move(discs));
}

Option<DrawingArea> single_disc()
{
  return {"disc", "of Reservoir/Radius, on the axis.", {}, [](Settings &settings, const Scales &scales) {
            return std::make_shared<Discs>(std::vector<Disc>{{0, 0, read_drawing_radius(settings, scales)}});
          }};
}

Option<DrawingArea> several_discs()
{
  return {
      "discs",
      "they may overlap.",
      {{"Drawing area/X", "", Pattern::numbers(any_number, quantity::length), "The x of each disc's centre."},
       {"Drawing area/Y", "", Pattern::numbers(any_number, quantity::length),
        "The y of each; 0 if left empty."},
       {"Drawing area/Radii", "", Pattern::numbers(positive, quantity::length),
        "The radius of each; Reservoir/Radius if left empty."}},
      read_discs};
}
} // namespace imbibe
