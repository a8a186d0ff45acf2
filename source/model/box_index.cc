// Boost.Geometry itself includes some.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <imbibe/model/box_index.h>

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace imbibe
{
namespace
{
namespace geometry = boost::geometry;
using IndexPoint = geometry::model::point<double, 3, geometry::cs::cartesian>;
using IndexEntry = std::pair<geometry::model::box<IndexPoint>, std::size_t>;

geometry::model::box<IndexPoint> indexed(const Box &box)
{
  return {{box.low[0], box.low[1], box.low[2]}, {box.high[0], box.high[1], box.high[2]}};
}
} // namespace

struct BoxIndex::Tree
{
  geometry::index::rtree<IndexEntry, geometry::index::linear<16>> entries;
};

BoxIndex::BoxIndex(const std::vector<Box> &boxes)
{
  std::vector<IndexEntry> entries;
  entries.reserve(boxes.size());
  for (const Box &box : boxes)
    entries.emplace_back(indexed(box), entries.size());
  tree_ = std::make_shared<Tree>(Tree{{entries.begin(), entries.end()}});
}

std::vector<std::size_t> BoxIndex::meeting(const Box &box) const
{
  std::vector<IndexEntry> entries;
  tree_->entries.query(geometry::index::intersects(indexed(box)), std::back_inserter(entries));
  std::vector<std::size_t> found(entries.size());
  std::transform(entries.begin(), entries.end(), found.begin(),
                 [](const IndexEntry &entry) { return entry.second; });
  std::sort(found.begin(), found.end());
  return found;
}

std::size_t BoxIndex::nearest(const std::array<double, 3> &point) const
{
  IndexEntry found;
  tree_->entries.query(geometry::index::nearest(IndexPoint(point[0], point[1], point[2]), 1), &found);
  return found.second;
}
} // namespace imbibe
