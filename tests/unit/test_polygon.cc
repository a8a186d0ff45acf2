#include "support.h"

#include <imbibe/model/polygon.h>

namespace imbibe
{
namespace
{
Ring square_about(Point centre, double half, double angle = 0)
{
  Ring ring;
  for (int i = 0; i < 4; ++i) {
    const double bearing = angle + pi / 4 + i * pi / 2;
    ring.push_back(centre + std::sqrt(2) * half * Point{std::cos(bearing), std::sin(bearing)});
  }
  return ring;
}

/// A turned square with a hole, in which lies an island. The hole runs the same way round as the others.
Polygon frame_with_island()
{
  return Polygon({square_about({}, 2, 0.3), square_about({0.1, 0}, 1, 1), square_about({0.1, 0}, 0.25)});
}

TEST(Polygon, HolesAndIslandsCountWhicheverWayTheyRun)
{
  const Polygon polygon = frame_with_island();
  EXPECT_NEAR(polygon.area(), 16 - 4 + 0.25, 1e-12);
  EXPECT_NEAR(length_of(polygon.sides()), 16 + 8 + 2, 1e-12);
  EXPECT_TRUE(polygon.contains({0.1, 0}));
  EXPECT_FALSE(polygon.contains({0.7, 0}));
  EXPECT_FALSE(polygon.crossing());
}

TEST(Polygon, AreasAndChordsAgreeWithSamples)
{
  const Polygon polygon = frame_with_island();
  Dice dice(3);
  constexpr int samples = 300;
  for (int trial = 0; trial < 10; ++trial) {
    const Point low{dice.uniform(-2.5, 1.5), dice.uniform(-2.5, 1.5)};
    const auto at = [&](int i) { return (i + 0.5) / samples; };
    double inside = 0;
    std::array<double, 2> by_chords{};
    for (int i = 0; i < samples; ++i) {
      for (int j = 0; j < samples; ++j)
        inside += polygon.contains(low + Point{at(i), at(j)}) ? 1 : 0;
      by_chords[0] += polygon.chord(0, low.r + at(i), low.z, low.z + 1) / samples;
      by_chords[1] += polygon.chord(1, low.z + at(i), low.r, low.r + 1) / samples;
    }
    for (const double other : {inside / square(samples), by_chords[0], by_chords[1]})
      EXPECT_NEAR(polygon.area_within({low.r, low.r + 1, low.z, low.z + 1}), other, 2e-3);
  }
}

TEST(Polygon, TellsHowOftenItPassesThroughABox)
{
  const Polygon slit({square_about({}, 2), {{-1, -0.01}, {1, -0.01}, {1, 0.01}, {-1, 0.01}}});
  EXPECT_EQ(slit.passes_through({0.2, 0.4, 0.2, 0.4}), 0);
  EXPECT_EQ(slit.passes_through({0.9, 1.1, -0.1, 0.1}), 1);
  EXPECT_EQ(slit.passes_through({0.2, 0.4, -0.1, 0.1}), 2);
  EXPECT_EQ(slit.passes_through({-1.5, 1.5, -0.1, 0.1}), 2);
}

TEST(Polygon, FindsWhereItCrossesItself)
{
  const std::optional<Point> crossing = Polygon({{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}).crossing();
  EXPECT_NEAR(distance(crossing.value_or(Point()), {1, 1}), 0, 1e-12);
  EXPECT_TRUE(Polygon({square_about({}, 1), square_about({1, 1}, 1)}).crossing());
}

TEST(Tracing, KeepsCornersSharpAndCurvesRound)
{
  const Polygon ell(traced([](Point p) { return p.r < 0.3 || p.z < 0.41; }, {0, 1, 0, 1}, 64));
  EXPECT_EQ(ell.sides().size(), 6U);
  EXPECT_NEAR(ell.area(), 1 - 0.7 * 0.59, 1e-9);
  const Polygon ring(traced([](Point p) { return std::abs(norm(p) - 0.6) < 0.2; }, {-1, 1, -1, 1}, 256));
  EXPECT_EQ(ring.rings().size(), 2U);
  EXPECT_NEAR(ring.area(), pi * (0.64 - 0.16), 1e-4);
}
} // namespace
} // namespace imbibe
