#include <imbibe/fixed_grid/mesh/lattice.h>

namespace imbibe
{
namespace
{
/// Cells much taller than wide would lose the scheme's monotony where their sizes change.
constexpr double largest_stretch = 1.2;

constexpr double widest_in_one_tree = 128;

std::vector<double> special_depths(const Model &model)
{
  std::vector<double> depths = model.medium->interfaces();
  if (std::isfinite(model.thickness))
    depths.push_back(model.thickness);
  const double foot = model.insertion_depth;
  if (foot > 0 && std::none_of(depths.begin(), depths.end(),
                               [&](double depth) { return std::abs(depth / foot - 1) < 1e-6; }))
    depths.insert(std::lower_bound(depths.begin(), depths.end(), foot), foot);
  return depths;
}
} // namespace

Lattice::Lattice(const GridProblem &problem) : unit_(problem.area->feature_size())
{
  const Bounds area = problem.area->bounds();
  if (problem.three_dimensional)
    origin_ = {problem.mirrored[0] ? 0 : (area.x_min + area.x_max) / 2,
               problem.mirrored[1] ? 0 : (area.y_min + area.y_max) / 2};
  for (const int axis : {0, 1}) {
    const double half = (axis == 0 ? area.x_max : area.y_max) - origin_[axis];
    overhangs_[axis] = problem.three_dimensional ? std::max(0., half / unit_ - widest_in_one_tree) : 0;
    extent_ = std::max(extent_, half - unit_ * overhangs_[axis]);
  }

  for (const double depth : special_depths(problem.model)) {
    const double thickness = (depth - depths_.back()) / unit_;
    double alignment = std::exp2(std::ceil(std::log2(planes_.back() + thickness)) + 1);
    double plane = 0;
    do {
      alignment /= 2;
      plane = alignment * std::round((planes_.back() + thickness) / alignment);
    } while (plane - planes_.back() > largest_stretch * thickness ||
             plane - planes_.back() < thickness / largest_stretch);
    planes_.push_back(plane);
    depths_.push_back(depth);
    alignments_.push_back(alignment);
  }
}

double Lattice::depth_at(double lattice_depth) const
{
  const std::size_t i =
      std::upper_bound(planes_.begin() + 1, planes_.end(), lattice_depth) - planes_.begin() - 1;
  const double slope =
      i + 1 == planes_.size() ? unit_ : (depths_[i + 1] - depths_[i]) / (planes_[i + 1] - planes_[i]);
  return depths_[i] + slope * (lattice_depth - planes_[i]);
}

Place Lattice::place(const Place &on_lattice) const
{
  return {origin_[0] + unit_ * on_lattice[0], origin_[1] + unit_ * on_lattice[1], -depth_at(-on_lattice[2])};
}

double Lattice::size_between_planes(const Leaf &leaf) const
{
  const double parent = 2 * leaf.size;
  const double bottom = -parent * std::floor(leaf.corner[2] / parent);
  double size = Range::unbounded;
  for (std::size_t i = 1; i < planes_.size(); ++i)
    if (bottom - parent < planes_[i] && planes_[i] < bottom) {
      const bool cuts_leaf = -leaf.corner[2] - leaf.size < planes_[i] && planes_[i] < -leaf.corner[2];
      size = std::min(size, cuts_leaf ? alignments_[i] : leaf.size);
    }
  return size;
}
} // namespace imbibe
