#include <imbibe/mesh/passes.h>
#include <imbibe/numerics.h>

#include <map>

namespace imbibe
{
namespace
{
using Side = Skeleton::Side;
using Vertex = Skeleton::Vertex;

/// A vertex moves up to this share of a side, rather than have the side split beside it.
constexpr double nearby = 0.3;

/// Nearer still, a front vertex counts as on the line: a cell in between would only spoil the matrix.
constexpr double touching = 1e-5;

class Fitter
{
public:
  Fitter(Skeleton &skeleton, const Front &front, const std::vector<double> &depths, double depth)
      : skeleton_(skeleton), front_(front), depths_(depths), z_(-depth)
  {}

  void move_nearby_vertices()
  {
    std::map<int, std::vector<Side>> stars;
    std::vector<std::pair<int, Vertex>> moves;
    for_each_crossing([&](Side side, double share) {
      const int vertex = skeleton_.vertex(side, share < 0.5 ? 0 : 1);
      if (std::min(share, 1 - share) < nearby && may_slide(vertex, side)) {
        moves.emplace_back(vertex, crossing(side, share));
        stars[vertex];
      }
    });
    for (int id = 0; id < 3 * skeleton_.n_cells(); ++id)
      if (const auto star = stars.find(skeleton_.vertex({id / 3, id % 3}, 0)); star != stars.end())
        star->second.push_back({id / 3, id % 3});
    for (const auto &[vertex, target] : moves)
      if (!is_fitted(vertex) && keeps_area(stars[vertex], target.position))
        skeleton_.move(vertex, target);
  }

  void split_crossing_sides()
  {
    for (int before = 0; before < skeleton_.n_cells();) {
      before = skeleton_.n_cells();
      for_each_crossing([&](Side side, double share) {
        if (std::min(share, 1 - share) > touching)
          skeleton_.split(side, crossing(side, share));
      });
    }
  }

private:
  template <typename Visit>
  void for_each_crossing(const Visit &visit)
  {
    for (int id = 0; id < 3 * skeleton_.n_cells(); ++id) {
      const Side side{id / 3, id % 3};
      const double start = skeleton_.position(side, 0).z - z_;
      const double end = skeleton_.position(side, 1).z - z_;
      if (start * end < 0)
        visit(side, start / (start - end));
    }
  }

  Vertex crossing(Side side, double share) const
  {
    const Vertex start = skeleton_.vertices()[skeleton_.vertex(side, 0)];
    const Vertex end = skeleton_.vertices()[skeleton_.vertex(side, 1)];
    const Point on_chord{start.position.r + share * (end.position.r - start.position.r), z_};
    if (!skeleton_.on_front(side))
      return {on_chord};

    // Where the front lies along the line, the curve may be outside a thin cell. The chord must do then.
    const auto height = [&](double s) { return front_.position(s).z - z_; };
    if (height(start.site) * height(end.site) < 0) {
      const double site = find_root(height, end.site, start.site);
      const Point on_curve{front_.position(site).r, z_};
      const Point apex = skeleton_.position(side, 2);
      if (cross(on_curve - start.position, apex - start.position) > 0 &&
          cross(end.position - on_curve, apex - on_curve) > 0)
        return {on_curve, site};
    }
    return {on_chord, start.site + share * (end.site - start.site)};
  }

  bool is_fitted(int vertex) const
  {
    return std::binary_search(depths_.begin(), depths_.end(), -skeleton_.vertices()[vertex].position.z);
  }

  /// A vertex on the boundary stays on it, and the corners stay where they are.
  bool may_slide(int vertex, Side side) const
  {
    const Vertex &at = skeleton_.vertices()[vertex];
    if (at.position.z == 0 || (at.on_front() && at.position.r == 0))
      return false;
    return !at.on_boundary() || skeleton_.twin(side).cell == Skeleton::none;
  }

  bool keeps_area(const std::vector<Side> &star, Point target) const
  {
    return std::all_of(star.begin(), star.end(), [&](Side side) {
      const auto area = [&](Point centre) {
        return cross(skeleton_.position(side, 1) - centre, skeleton_.position(side, 2) - centre);
      };
      return area(target) > 0.4 * area(skeleton_.position(side, 0));
    });
  }

  Skeleton &skeleton_;
  const Front &front_;
  const std::vector<double> &depths_;
  double z_;
};
} // namespace

void fit_interfaces(Skeleton &skeleton, const Front &front, const std::vector<double> &depths)
{
  for (const double depth : depths) {
    Fitter fitter(skeleton, front, depths, depth);
    fitter.move_nearby_vertices();
    fitter.split_crossing_sides();
  }
}
} // namespace imbibe
