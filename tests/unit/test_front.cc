#include "support.h"

#include <imbibe/errors.h>
#include <imbibe/front/measures.h>

namespace imbibe
{
TEST(Front, EllipseHasTheAskedEndsAndAngle)
{
  for (const double angle : {72., 90., 144.}) {
    const Front front = ellipse_front(1.5, 2, angle * degree);
    EXPECT_EQ(front.radius(), 1.5);
    EXPECT_EQ(front.depth(), 2);
    EXPECT_NEAR(contact_angle(front, 1e-6) / degree, angle, 1e-3);
  }
}

TEST(Front, HemisphereHasItsVolumeCurvatureAndChordAngle)
{
  const Front front = with_markers_for(ellipse_front(2, 2, pi / 2), 1, {});
  EXPECT_NEAR(wetted_volume(front) / (16 * pi / 3), 1, 1e-5);
  EXPECT_NEAR(front.curvature(1), 0.5, 2e-3);
  EXPECT_NEAR(contact_angle(front, 0.5), std::acos(0.5 / 4), 1e-5);
  EXPECT_NEAR(furthest_along(front, {0.6, -0.8}), 2, 1e-5);
}

TEST(Front, BalanceTermsMatchAnIntegralOverTheMesh)
{
  const Front front = ellipse_front(1.7, 1.2, 120 * degree);
  const Mesh mesh = mesh_behind(front, refined(MeshControls(), 1));
  const auto h = [](Point x) {
    const double excess = dot(x, x) - 1;
    return std::atan(std::sqrt((excess + std::hypot(excess, 2 * x.z)) / 2));
  };
  const auto dh_dz = [&](const CellPoint &point) {
    const Point x = point.position;
    return (h({x.r, 0.9999 * x.z}) - h({x.r, 1.0001 * x.z})) / (-2e-4 * x.z);
  };
  const BalanceTerms terms = balance_terms(front, 1, 0.5);
  EXPECT_NEAR(terms.content,
              2 * pi * integrate_over(mesh, [&](const CellPoint &point) { return h(point.position); }), 1e-5);
  EXPECT_NEAR(terms.source, 2 * pi - pi * integrate_over(mesh, dh_dz), 1e-5);
}

TEST(Front, FlawsAreFound)
{
  const std::vector<Point> good{{2, 0}, {2, -1}, {1.8, -2}, {1.4, -2.5}, {1, -2.8}, {0.5, -3}, {0, -3}};
  const auto cause_with = [&](std::size_t marker, Point moved) {
    std::vector<Point> markers = good;
    markers[marker] = moved;
    return find_flaw(markers).value_or(Flaw{}).cause;
  };
  EXPECT_FALSE(find_flaw(good));
  EXPECT_EQ(cause_with(4, {3, -0.5}), "crosses itself");
  EXPECT_EQ(cause_with(1, {2.5, 0.1}), "comes back to the surface");
  EXPECT_EQ(cause_with(5, {-0.1, -3}), "meets the axis before its tip");
  EXPECT_THROW(Front({{2, 0}, {0, -1}}), StageFailure);
}
} // namespace imbibe
