#include "noise.h"

#include <imbibe/tables/front_table.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/replace.hpp>

namespace imbibe
{
namespace
{
std::string table_text(const std::string &separator, bool decimal_comma, bool reversed)
{
  std::string text;
  for (int i = 0; i <= 10; ++i) {
    const double angle = pi / 20 * (reversed ? 10 - i : i);
    const auto cell = [&](double x) {
      return boost::replace_all_copy(to_text(x, 12), ".", decimal_comma ? "," : ".");
    };
    text += cell(2 * std::cos(angle)) + separator + cell(-3 * std::sin(angle)) + (i == 4 ? "\n\n" : "\n");
  }
  return text;
}

FrontTable table_from(const std::string &text)
{
  return parse_front_table(decode_lines(text, "t"), "t");
}

constexpr int steps = 10;

/// On the ellipse of radius 2 and depth 3: the contact line at 0, the tip at 10, and the other half up to 20.
Point on_ellipse(double step)
{
  return {2 * std::cos(pi / 2 * step / steps), -3 * std::sin(pi / 2 * step / steps)};
}

std::vector<Point> ellipse(double first = 0, double last = steps, Point factors = {1, 1}, Point shift = {})
{
  std::vector<Point> points;
  for (int i = 0; first + i <= last; ++i)
    points.push_back(Point{factors.r * on_ellipse(first + i).r, factors.z * on_ellipse(first + i).z} + shift);
  return points;
}

/// A line for each point, from a pattern with $r, $z and the row's number $i.
std::string rows(const std::string &pattern = "$r,$z", const std::vector<Point> &points = ellipse())
{
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::string line = boost::replace_all_copy(pattern, "$i", std::to_string(i + 1));
    boost::replace_all(line, "$r", to_text(points[i].r, 12));
    text += boost::replace_all_copy(line, "$z", to_text(points[i].z, 12)) + "\n";
  }
  return text;
}

std::string with_commas(const std::string &text)
{
  return boost::replace_all_copy(text, ".", ",");
}

/// The factor is that from the file's numbers to the table's. Without words to look for, nothing may be
/// warned of.
void expect_ellipse(const std::string &text, double factor = 1, const std::string &warning = "")
{
  SCOPED_TRACE(text);
  FrontTable table;
  ASSERT_NO_THROW(table = table_from(text));
  ASSERT_EQ(table.points.size(), steps + 1U);
  for (int i = 0; i <= steps; ++i)
    EXPECT_LT(distance(table.points[i], factor * on_ellipse(i)), 1e-10 * factor);
  EXPECT_EQ(table.has_units, factor != 1);
  const std::string warnings = testing::PrintToString(table.warnings);
  EXPECT_TRUE(warning.empty() ? table.warnings.empty() : warnings.find(warning) != std::string::npos)
      << warnings;
}

template <typename Action>
std::string refusal_of(const Action &action)
{
  try {
    action();
  } catch (const InputError &error) {
    return error.what();
  }
  return "no refusal";
}

void expect_refusal(const std::string &text, const std::string &words)
{
  const std::string message = refusal_of([&] { table_from(text); });
  EXPECT_NE(message.find(words), std::string::npos) << message << "\n" << text;
}

InputTable curve_from(const std::string &text)
{
  return parse_table(decode_lines(text, "t"), "t", {"time", "volume", "id"});
}

std::vector<double> times_in(const std::string &text)
{
  const InputTable table = curve_from(text);
  std::vector<double> times;
  times.reserve(table.rows.size());
  for (const TableRow &row : table.rows)
    times.push_back(table.number(row, table.require({"time"})));
  return times;
}
} // namespace

TEST(Tables, FrontTablesReadAlikeInEveryStyle)
{
  for (unsigned int seed = 0; seed < 400; ++seed) {
    Dice dice(seed);
    const auto separator = pick<std::string>(dice, {",", ", ", ";", " ; ", "\t", " ", "   "});
    const bool decimal_comma = separator[0] != ',' && dice.below(2) == 0;
    const auto title =
        pick<std::string>(dice, {"", "Front of sample 12\n", "# 3 mm disc\n\n", "2026 run, day 3\n"});
    const auto header =
        pick<std::string>(dice, {"", "r" + separator + "z\n", "\"R\"" + separator + "\"Z\"\n"});
    const std::string text = title + header + table_text(separator, decimal_comma, dice.below(2) == 0);
    SCOPED_TRACE(text);
    const FrontTable table = table_from(text);
    ASSERT_EQ(table.points.size(), 11U);
    for (int i = 0; i <= 10; ++i)
      EXPECT_LT(distance(table.points[i], {2 * std::cos(pi / 20 * i), -3 * std::sin(pi / 20 * i)}), 1e-10);
  }
}

TEST(Tables, NoisyFrontTables)
{
  expect_value_or_input_error("title\nr,z\n" + table_text(",", false, false), [](const std::string &text) {
    EXPECT_FALSE(find_flaw(table_from(text).points));
  });
}

TEST(Tables, TitlesCommentsAndHeaders)
{
  for (const char *head : {"# front as r and z\n",
                           "% r z\n",
                           "// r, z\n",
                           "r z\n",
                           "a,b\n",
                           "x,Curve1\n",
                           "'r','z'\n",
                           ",r,z,\n",
                           "11\n",
                           "Sample,3\nDate,2026-01-05\nr,z\n",
                           "10,5\n\nr,z\n",
                           "r,z\n# first, rough\n",
                           "r,z # as clicked\n",
                           "Front of day 3, sand\n",
                           "Disc radius (mm): 1\nr,z\n",
                           "\"Sand, \"\"fine\"\"\",\n,\nr,z\n",
                           "r,z,note\n",
                           "r_front,z_front\n",
                           "Radial distance,Vertical position\n",
                           "r,z\n-,-\n",
                           "r (-),z (-)\n",
                           "3\" disc\nr,z\n",
                           "# in units of the drawing radius\n",
                           "# Temperature unit: degC\n",
                           "# dd/mm/yyyy hh:mm\n",
                           "# time in s\n",
                           "Depth profile\n",
                           "# time series\n",
                           "Depth profile, sample A\n",
                           "Depth,3\n",
                           "# z vs r\n",
                           "# radius 2 mm, depth 3 mm\n",
                           "# r = 2, z = 3\n"})
    expect_ellipse(head + rows());
  for (const char *head :
       {"# z r\n# first run\n", "# Columns: z, r\n", "VARIABLES = \"Z\", \"R\"\n", "#\tz\tr\n"})
    expect_ellipse(head + rows("$z $r"));
  expect_ellipse("# radius depth time\ni r z\n" + rows("$i $r $z"));
  expect_ellipse("Width 3 Height 4\n# r z a b\n" + rows("$r $z $i $i"));
  expect_ellipse(rows() + "End of data\n");
  expect_ellipse("r,z\n" + rows() + "Mean,-1.9\n", 1, "row 13 is skipped");
}

TEST(Tables, SeparatorsQuotesAndOtherColumns)
{
  for (const auto &[head, pattern] :
       std::vector<std::pair<std::string, std::string>>{{"sep=|\nr|z\n", "$r|$z"},
                                                        {"| r | z |\n|---|---|\n", "| $r | $z |"},
                                                        {"r;z;\n", "$r;$z;"},
                                                        {"", "$r,$z,"},
                                                        {"", "$r,\t$z"},
                                                        {"r\tz\n", "$r\t\t$z"},
                                                        {"", "$r, $z;"},
                                                        {"\"r,z\"\n", "\"$r,$z\""},
                                                        {"", "$r $z # point $i"},
                                                        {"", "$r $z % a point"},
                                                        {"", "$i,$r,$z"},
                                                        {",0,1\n", "$i,$r,$z"},
                                                        {"#,r,z\n", "$i,$r,$z"},
                                                        {"Point #,r,z\n", "$i,$r,$z"},
                                                        {"\"r\" \"z\"\n", "\"$i\" $r $z"},
                                                        {"", "P$i,$r,$z"},
                                                        {",,r,z\n", ",,$r,$z"},
                                                        {"id,r,w,z\n", "site $i; a,$r,,$z"},
                                                        {"r\tw\tz\n", "$r\t\t$z"},
                                                        {"r,z,note\n", "$r,$z,\"a, \"\"b\"\"\nc\""},
                                                        {"r,z,note\n", "$r,$z,\""},
                                                        {"r,z,w\n", "$r,$z,#N/A"},
                                                        {"x,y,z\n", "$r,0,$z"},
                                                        {"z r note\n", "$z $r ok"},
                                                        {"when,r,z\n", "2026-01-05 12:00,$r,$z"},
                                                        {"r，z\n", "$r，$z"}})
    expect_ellipse(head + rows(pattern));
  expect_ellipse(rows("$r,$z", ellipse(0, 9)) + "0 -3\n");
  expect_ellipse(rows("$r\t$z", ellipse(0, 4)) + rows("$r\t\t$z", ellipse(5, 8)) +
                 rows("$r  $z", ellipse(9)));
  expect_ellipse(with_commas(rows("\"$r\",\"$z\"")));
}

TEST(Tables, AUnitIsUsedWhereverItStands)
{
  for (const char *head : {"r (mm),z [mm]\n",
                           "r/mm,z / mm\n",
                           "r in mm,z in mm\n",
                           "r_mm,z_mm\n",
                           "r mm,z mm\n",
                           "R (MM),Z (MM)\n",
                           "r（mm）,z【mm】\n",
                           "r..mm.,z..mm.\n",
                           "Rmm,Zmm\n",
                           "r_mm_front,z_mm_front\n",
                           "a (mm),b (mm)\n",
                           "\"r\n(mm)\",\"z\n(mm)\"\n",
                           "r (in millimetres),z (in millimetres)\n",
                           "r,z\nmm,mm\n",
                           "r,z\n[mm],(mm)\n",
                           "mm,mm\n",
                           "# r,z\n# mm,mm\n",
                           "% Length unit,mm\n% r,z\n",
                           "Length unit,mm\n",
                           "# units: mm\nr,z\n",
                           "# front (r, z) in mm\n",
                           "# in mm\n",
                           "Front in mm, sample 3\n",
                           "Front of a 3 cm disc (mm)\nr,z\n",
                           "r,z # in mm\n",
                           "# r (mm) z (mm)\n",
                           "# r and z in mm, time in s\n",
                           "All lengths are in millimeters.\nr,z\n",
                           "# r in mm z in mm\n",
                           "# units: mm\nr (mm),z\n",
                           "# converted from inches\nr (mm),z (mm)\n"})
    for (const char *pattern : {"$r,$z", "$r $z"})
      expect_ellipse(head + rows(pattern), 1e-3);
  expect_ellipse("r,z,mm\n" + rows(), 1e-3);
  expect_ellipse(rows() + "Lengths in µm\n", 1e-6);
  expect_ellipse("r (in),z (inches)\n" + rows(), 0.0254);
  expect_ellipse(rows("$r cm,$z cm"), 1e-2);
  expect_ellipse(rows("$r cm $z cm"), 1e-2);
  for (const char *head : {"r (cm),z (mm)\n", "# r in cm, z in mm\nr,z\n"})
    expect_ellipse(head + rows("$r,$z", ellipse(0, steps, {1, 10})), 1e-2);
  expect_ellipse("r (mm),z (mm)\n0.2 cm,0\n" + rows("$r,$z", ellipse(1)), 1e-3);
}

TEST(Tables, AUnitThatCannotBeUsedIsNamed)
{
  for (const auto &[head, words] :
       std::vector<std::pair<std::string, std::string>>{{"x (px),y (px)\n", "pixels"},
                                                        {"# coordinates in pixels\n", "pixels"},
                                                        {"x,y\npixel,pixel\n", "pixels"},
                                                        {"# scale: 1 px = 0.01 mm\n", "is in 'pixels'"},
                                                        {"# Front (sample 2, mm)\n", "not clear"},
                                                        {"r (mm),z\n", "column 'z' has none"},
                                                        {"r,z\nmm,\n", "column 'z' has none"},
                                                        {"r (s),z (s)\n", "not one of length"},
                                                        {"r (ell),z (ell)\n", "'ell' is not known"},
                                                        {"# units: ell\n", "row 1: the unit 'ell'"},
                                                        {"r/R,z/R\n", "'R' is not known"},
                                                        {"r*1000,z*1000\n", "'*1000'"},
                                                        {"# unit: 0.1 mm\n", "'0.1 mm'"},
                                                        {"# the mm data\n", "row 1: it is not clear"},
                                                        {"# in mm\n# in cm\n", "'mm' or in 'cm'"},
                                                        {"# units: cm\nr (mm),z (mm)\n", "Keep one"},
                                                        {"r (mm),z (mm)\ncm,cm\n", "Keep one"}})
    expect_refusal(head + rows(), words);
  expect_refusal("2 mm,0 mm\n" + rows("$r,$z", ellipse(1)), "row 2, column 1: '1.97537668119' has no unit");
}

TEST(Tables, DamageIsNamedWithItsPlace)
{
  const std::string before = "r,z\n" + rows("$r,$z", ellipse(0, 3));
  const std::string after = rows("$r,$z", ellipse(5));
  expect_refusal(before + "1.6,\n" + after, "row 6, column 'z': the cell is empty");
  expect_refusal(before + "1.6O,-1.7\n" + after, "row 6, column 'r': '1.6O' is not a number");
  expect_refusal(before + "#N/A,#N/A\n" + after, "row 6, column 'r': '#N/A'");
  expect_refusal(before + "1,6,-1,7\n" + after, "row 6: found 4 values where 2 belong");
  expect_refusal("NaN,0\n" + rows("$r,$z", ellipse(1)), "row 1, column 1: 'NaN'");
  expect_refusal("r,z\nabc,0\n" + rows("$r,$z", ellipse(1)), "row 2: 'abc,0'");
  expect_refusal("r,z\n" + with_commas(rows()), "Decimal commas need semicolons");
  expect_refusal("time r z w\n" + rows("0 $r $z 1") + "0 1 1\n", "row 13: found 3 values where 4");
  expect_refusal("r,z,w\n" + rows("$r,$z,1", ellipse(0, 9)) + "0,-3", "row 12: found 2 values where 3");
  expect_refusal("r,z,w\n" + rows("$r,,$z"), "row 2, column 'z': the cell is empty");
  expect_refusal("~2.0,0\n" + rows("$r,$z", ellipse(1)), "row 1, column 1: '~2.0'");
  expect_refusal(rows("$r,"), "row 1, column 2: the cell is empty");
  expect_refusal(",Area,X\n" + rows("$i,0,$r"), "needs two columns of numbers");
  expect_refusal("", "is empty");
  expect_refusal("r,z\n", "no rows of numbers");
}

TEST(Tables, ThousandsAreReadOnlyWhereTheyAreCertain)
{
  using Numbers = std::vector<double>;
  EXPECT_EQ(times_in("time;volume\n1.250,5;1\n2.500;2\n"), (Numbers{1250.5, 2500}));
  EXPECT_EQ(times_in("time,volume\n950,0.5\n\"1,250\",0.75\n"), (Numbers{950, 1250}));
  EXPECT_EQ(times_in("time;volume\n1 250,5;1\n2'500;2\n"), (Numbers{1250.5, 2500}));
  EXPECT_EQ(times_in("time\tvolume\n0,750\t1\n1,250\t2\n"), (Numbers{0.75, 1.25}));
  EXPECT_EQ(times_in("time;volume\n1,250;1\n2,500;2\n"), (Numbers{1.25, 2.5}));
  EXPECT_EQ(times_in("time,volume\n100,1\n1.250,2\n2.5D+01,3\n"), (Numbers{100, 1.25, 25}));
  for (const char *text :
       {"time\tvolume\n950\t1\n1,250\t2\n", "time;volume\n950;1\n1.250;2\n", "time;volume\n0,5;1\n1.250;2\n"})
    EXPECT_NE(refusal_of([&] { times_in(text); }).find("row 3, column 'time'"), std::string::npos) << text;
}

TEST(Tables, ColumnsAreFoundByNameAndJudgedOnDemand)
{
  const InputTable table = curve_from("# lengths in cm\nNo.,ID,Time_min,,Drop volume [µL],x,cm/hr,check\n"
                                      "1,2A20_2,0.5,,30,1,450,\n3,\"ring 2, dry\",1.5,7,n.d.,2,300,\n");
  const std::size_t time = table.require({"t", "time"});
  const std::size_t volume = table.require({"drop_volume"});
  ASSERT_EQ(table.rows.size(), 2U);
  EXPECT_EQ(table.rows[1].line, 4U);
  EXPECT_EQ(table.rows[0].cells[table.require({"id"})], "2A20_2");
  EXPECT_EQ(table.rows[1].cells[table.require({"id"})], "ring 2, dry");
  EXPECT_EQ(table.number(table.rows[1], time), 1.5);
  EXPECT_EQ(table.si_factor(time, quantity::time), 60);
  EXPECT_DOUBLE_EQ(table.si_factor(volume, quantity::volume).value_or(0), 1e-9);
  EXPECT_EQ(table.si_factor(table.require({"x"}), quantity::length), 0.01);
  EXPECT_EQ(table.si_factor(0, quantity::time), std::nullopt);
  EXPECT_EQ(table.find({"time_min"}), time);
  EXPECT_EQ(table.find({"radius"}), std::nullopt);
  EXPECT_EQ(refusal_of([&] { table.number(table.rows[1], volume); }),
            "t, row 4, column 'Drop volume [µL]': 'n.d.' is not a number");
  EXPECT_EQ(refusal_of([] { times_in("id,volume\n1,2\n"); }),
            "t needs a column named 'time'; its columns are 'id', 'volume'");
  EXPECT_EQ(refusal_of([] { times_in("time,Time\n1,2\n"); }),
            "t has more than one column named 'time'; its columns are 'time', 'Time'");
}

TEST(Tables, TheLastTimeIsTaken)
{
  expect_ellipse("time,r,z,normal_speed\n" + rows("0,$r,$z,1", ellipse(0, steps, {0.5, 0.5})) +
                 rows("1.5,$r,$z,$i"));
  expect_refusal("t,r,z\n" + rows("$i,$r,$z"), "at the last time in column 't'");
}

TEST(Tables, SeveralFrontsAreNamed)
{
  for (const char *head :
       {"X,Y,X,Y\n", "r1,z1,r2,z2\n", "X,Y,X.1,Y.1\n", "r_early,z_early,r_late,z_late\n", ""})
    expect_refusal(head + rows("$r,$z,$r,$z"), "more than one front");
  expect_refusal("x,Curve1,Curve2\n" + rows("$r,$z,$z"), "more than one front");
  expect_ellipse("r,z,r_late,z_late\n" + rows("$r,$z,$r,$z"), 1, "'z_late' is not used");
  const std::vector<Point> later = ellipse(0, steps, {1.5, 1.2});
  expect_refusal(rows() + "\n" + rows("$r,$z", later), "row 13: the points are back at the surface");
  expect_refusal(rows() + rows("$r,$z", {later.rbegin(), later.rend()}), "more than one front");
  expect_refusal("id,r,z\n" + rows("a,$r,$z") + rows("b,$r,$z", ellipse(0, steps, {1.01, 1.01})),
                 "more than one front");
  expect_refusal("r,z\n" + rows() + "r,z\n" + rows("$r,$z", later), "row 13: 'r,z' stands among the rows");
  expect_refusal(rows("$r,$z", ellipse(0, 20)) + rows("$r,$z", ellipse(0, 20, {1.5, 1.2})),
                 "more than one front");
}

TEST(Tables, ADigitisedFrontIsMendedWithAWarning)
{
  for (const double slip : {-0.02, 0.02}) {
    std::vector<Point> points = ellipse();
    points.front().z += slip;
    points.back().r += slip;
    expect_ellipse(rows("$r,$z", points), 1, "row 1: this end is 0.02 off the surface");
    expect_ellipse(rows("$r,$z", points), 1, "row 11: this end is 0.02 off the axis");
  }
  expect_ellipse(rows("$r,$z", ellipse(0, 20)), 1, "axis at r = 0;");
  expect_ellipse(rows("$r,$z", ellipse(0, 20, {-1, -1}, {7, 0})), 1, "axis at r = 7;");
  expect_ellipse(rows("$r,$z", ellipse(0, 20, {1, 1}, {0.05, 0})), 1, "axis at r = 0.05;");
  expect_ellipse(rows("$r,$z", ellipse(10, 20)), 1, "r is negative");
  expect_ellipse("x,y\n" + rows("$r,$z", ellipse(0, steps, {1, -1})), 1, "taken as the depth");
  expect_ellipse("r,depth\n" + rows("$r,$z", ellipse(0, steps, {1, -1})));
  expect_ellipse("r,depth\n" + rows(), 1, "depth is negative");
  for (unsigned int seed = 0; seed < 50; ++seed) {
    Dice dice(seed);
    std::vector<Point> points = ellipse(0, seed % 2 == 0 ? 10 : 20);
    for (std::size_t i = points.size(); i > 1; --i)
      std::swap(points[i - 1], points[dice.below(i)]);
    expect_ellipse(rows("$r,$z", points), 1, "sorted");
  }
}

TEST(Tables, ATipBetweenTwoPointsIsInterpolated)
{
  const FrontTable table = table_from(rows("$r,$z", ellipse(0, 9)) + rows("$r,$z", ellipse(11, 20)));
  ASSERT_EQ(table.points.size(), 11U);
  EXPECT_LT(distance(table.points.back(), {0, -3}), 1e-3);
}

TEST(Tables, WhatIsNoFrontIsNamed)
{
  expect_refusal(rows("$r,$z", ellipse(0, steps, {1, -1}, {40, 25})), "image's coordinates");
  expect_refusal(rows("$r,$z", ellipse(0, steps, {1, 1}, {40, 0})),
                 "row 11: the front does not reach the axis");
  expect_refusal(rows("$r,$z", ellipse(0, steps, {1, 1}, {0, 3})), "origin");
  expect_refusal(rows("$r,$z", ellipse(2)), "row 1: the front does not reach the surface");
  expect_refusal(rows("$r,$z", ellipse(0, 14)), "crosses the axis");
  expect_refusal(rows("$r,$z", ellipse(0, 39)), "crosses the surface");
  expect_refusal(rows("$z,$r"), "as if z came before r");
  expect_refusal(rows() + rows("$r,$z", ellipse(11, 20, {1, 0.7})), "areas differ");
  expect_refusal(rows("$r,$z", ellipse(0, 5)), "lists 6 points");
  expect_refusal(rows("$r,$z", ellipse(0, 4)) + "3.4,-0.2\n" + rows("$r,$z", ellipse(6)),
                 "the front folds back");
}
} // namespace imbibe
