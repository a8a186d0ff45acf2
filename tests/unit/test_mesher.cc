#include "support.h"

#include <imbibe/front/measures.h>
#include <imbibe/mesh/quality.h>
#include <imbibe/mesh/spines.h>

#include <map>
#include <set>

namespace imbibe
{
namespace
{
double smallest_angle(const Mesh &mesh)
{
  double smallest = pi;
  for (const Mesh::Cell &cell : mesh.cells)
    for (int k = 0; k < 3; ++k) {
      const Point corner = mesh.nodes[cell[k]];
      smallest = std::min(smallest, angle_between(mesh.nodes[cell[(k + 1) % 3]] - corner,
                                                  mesh.nodes[cell[(k + 2) % 3]] - corner));
    }
  return smallest;
}

/// A rippled ellipse: flat to deep, acute to overhanging, just outside the drawing area or far from it.
Front random_front(Dice &dice)
{
  const double radius = 1 + dice.logarithmic(0.01, 30);
  const double depth = radius * dice.logarithmic(0.15, 8);
  const double lowest = std::max(smallest_ellipse_angle(radius, depth) + 3 * degree, 40 * degree);
  const Front ellipse = ellipse_front(radius, depth, dice.uniform(lowest, 172 * degree));
  const double amplitude = dice.uniform(-0.04, 0.04);
  const auto waves = static_cast<double>(1 + dice.below(3));
  std::vector<Point> markers;
  for (const double s : ellipse.sites())
    markers.push_back((1 + amplitude * square(std::sin(waves * pi * s / ellipse.length()))) *
                      ellipse.position(s));
  markers.front() = ellipse.markers().front();
  markers.back().r = 0;
  return Front(markers);
}

/// As where a permeable layer runs ahead beneath a tight one: a notch, with a shoulder below it.
Front notched_front(Dice &dice, double interface)
{
  const Front ellipse =
      ellipse_front(1 + interface * dice.logarithmic(1, 8), interface * dice.logarithmic(2, 20), pi / 2);
  const double notch = interface * dice.uniform(0.1, 0.6);
  const double width = interface * dice.uniform(0.1, 0.2);
  std::vector<Point> markers = ellipse.markers();
  for (Point &x : markers)
    x.r *= 1 - notch * std::min(1., -x.z / interface) / (1 + std::exp(-4 * (x.z + interface) / width));
  return Front(markers);
}

/// Each inner side is shared by two cells that run along it in opposite directions with the same middle node,
/// and the other sides are exactly the listed boundary.
void expect_conforming(const Mesh &mesh)
{
  std::map<std::pair<int, int>, int> middles;
  std::set<int> used;
  for (const Mesh::Cell &cell : mesh.cells) {
    used.insert(cell.begin(), cell.end());
    for (int k = 0; k < 3; ++k)
      ASSERT_TRUE(middles.emplace(std::pair(cell[k], cell[(k + 1) % 3]), cell[3 + k]).second);
  }
  for (const std::vector<int> &part : {mesh.front, mesh.axis, mesh.drawing_area, mesh.dry_top})
    for (std::size_t i = 0; i + 2 < part.size(); i += 2)
      ASSERT_TRUE(middles.emplace(std::pair(part[i], part[i + 2]), part[i + 1]).second);
  for (const auto &[side, middle] : middles)
    ASSERT_EQ(middles.at({side.second, side.first}), middle);
  EXPECT_EQ(used.size(), mesh.nodes.size());
}
} // namespace

TEST(Mesher, RandomFrontsGiveSoundMeshes)
{
  for (unsigned int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Front shape = random_front(dice);
    const MeshControls controls = refined(MeshControls(), dice.uniform(0, 1));
    const Front front = with_markers_for(shape, 1, controls);
    const Mesh mesh = make_mesh(front, 1, controls);

    expect_conforming(mesh);
    const double volume = integrate_over(mesh, [](auto &&...) { return 2 * pi; });
    EXPECT_NEAR(volume / wetted_volume(shape), 1, 3e-4);
    EXPECT_TRUE(has_positive_jacobians(mesh));
    EXPECT_GT(smallest_angle(mesh) / degree, 10);
    EXPECT_EQ(mesh.nodes[mesh.drawing_area.back()].r, 1);
    for (std::size_t i = 0; i < mesh.front.size(); ++i)
      ASSERT_LT(distance(mesh.nodes[mesh.front[i]], front.position(mesh.front_sites[i])),
                1e-12 * front.length());
  }
}

TEST(Mesher, NotchedFrontsInLayersGiveSoundMeshes)
{
  for (unsigned int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    MeshControls controls;
    controls.interfaces = {dice.logarithmic(0.05, 0.5)};
    controls.has_kinks = true;
    const Front front = with_markers_for(notched_front(dice, controls.interfaces[0]), 1, controls);
    const Mesh mesh = make_mesh(front, 1, controls);
    expect_conforming(mesh);
    EXPECT_NEAR(integrate_over(mesh, [](auto &&...) { return 2 * pi; }) / wetted_volume(front), 1, 1e-3);
  }
}

TEST(Mesher, SpinesAreBipolarAndOneStandsOnTheEdge)
{
  const MeshControls controls;
  const Front front = with_markers_for(ellipse_front(2, 2, 100 * degree), 1, controls);
  const std::vector<Spine> spines = make_spines(front, 1, CellSizes(front, 1, controls), controls);
  const auto ratio = [](Point x) { return distance(x, {2, 0}) / distance(x, {-2, 0}); };
  for (const Spine &spine : spines)
    for (const Point node : spine.nodes)
      EXPECT_NEAR(ratio(node), ratio(spine.nodes[0]), 1e-12);
  EXPECT_EQ(std::count_if(spines.begin(), spines.end(), [](const Spine &s) { return s.nodes[0].r == 1; }), 1);
}

TEST(Mesher, EdgeHasRefinedBlocksAndQuarterPoints)
{
  MeshControls controls;
  controls.edge_size = 1e-6;
  const Mesh mesh = mesh_behind(ellipse_front(2, 2, pi / 2), controls);
  const auto from_edge = [&](std::size_t i) { return 1 - mesh.nodes[mesh.drawing_area.rbegin()[i]].r; };
  EXPECT_LT(from_edge(2), 1.01e-6);
  EXPECT_NEAR(from_edge(1) / from_edge(2), 0.25, 1e-8);
}

TEST(Mesher, TangledAndClockwiseCellsAreCaught)
{
  Mesh mesh = mesh_behind(ellipse_front(2, 2, pi / 2));
  Mesh clockwise = mesh;
  std::swap(clockwise.cells[5][1], clockwise.cells[5][2]);
  std::swap(clockwise.cells[5][3], clockwise.cells[5][5]);
  EXPECT_FALSE(has_positive_jacobians(clockwise));

  const Mesh::Cell cell = mesh.cells[5];
  mesh.nodes[cell[3]] = midpoint(mesh.nodes[cell[3]], mesh.nodes[cell[2]]);
  EXPECT_FALSE(has_positive_jacobians(mesh));
}
} // namespace imbibe
