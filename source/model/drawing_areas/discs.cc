#include <imbibe/model/drawing_area.h>

#include <boost/container_hash/hash.hpp>

#include <cmath>
#include <unordered_map>

namespace imbibe
{
namespace
{
/// Up to this many, it is quicker to try them all.
constexpr std::size_t most_without_index = 8;

/// A square whose side is this share of the least radius has few discs that can be the nearest.
constexpr double share_of_radius = 0.5;

class Discs : public DrawingArea
{
public:
  explicit Discs(std::vector<Disc> discs) : discs_(std::move(discs))
  {
    for (const auto &[x, y, radius] : discs_) {
      bounds_ = {std::min(bounds_.x_min, x - radius), std::max(bounds_.x_max, x + radius),
                 std::min(bounds_.y_min, y - radius), std::max(bounds_.y_max, y + radius)};
      smallest_ = std::min(smallest_, radius);
      furthest_ = std::max(furthest_, std::hypot(x, y) + radius);
    }
    if (discs_.size() > most_without_index)
      index_ = index_of(discs_);
  }

  bool contains(double x, double y) const override { return signed_distance(x, y) <= 0; }
  double edge_distance(double x, double y) const override { return std::abs(signed_distance(x, y)); }
  Bounds bounds() const override { return bounds_; }
  double feature_size() const override { return smallest_; }
  double radius() const override { return furthest_; }

private:
  double signed_distance(double x, double y) const
  {
    double least = Range::unbounded;
    for (const Disc &disc : index_ ? candidates_at(*index_, x, y) : discs_)
      least = std::min(least, disc.gap_to(x, y));
    return least;
  }

  /// Those that can be the nearest anywhere in this point's square. A grid asks for each square many times.
  const std::vector<Disc> &candidates_at(const BoxIndex &index, double x, double y) const
  {
    const double side = share_of_radius * smallest_;
    const std::pair centre{side * std::round(x / side), side * std::round(y / side)};
    if (last_ != nullptr && last_->first == centre)
      return last_->second;
    const auto [found, is_new] = candidates_.try_emplace(centre);
    last_ = &*found;
    if (is_new) {
      const auto gap = [&](std::size_t i) { return discs_[i].gap_to(centre.first, centre.second); };
      const double most = gap(index.nearest({centre.first, centre.second, 0})) + std::sqrt(2) * side;
      for (const std::size_t i : index.meeting(box_around({centre.first, centre.second, std::max(0., most)})))
        if (gap(i) <= most)
          found->second.push_back(discs_[i]);
    }
    return found->second;
  }

  using Centre = std::pair<double, double>;
  mutable std::unordered_map<Centre, std::vector<Disc>, boost::hash<Centre>> candidates_;
  mutable const std::pair<const Centre, std::vector<Disc>> *last_ = nullptr;
  std::vector<Disc> discs_;
  std::optional<BoxIndex> index_;
  Bounds bounds_{Range::unbounded, -Range::unbounded, Range::unbounded, -Range::unbounded};
  double smallest_ = Range::unbounded;
  double furthest_ = 0;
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

BoxIndex index_of(const std::vector<Disc> &discs)
{
  std::vector<Box> boxes(discs.size());
  std::transform(discs.begin(), discs.end(), boxes.begin(), box_around);
  return BoxIndex(boxes);
}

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
