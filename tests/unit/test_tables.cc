#include "noise.h"

#include <imbibe/io/front_table.h>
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
  EXPECT_NEAR(table_from("r (mm),z [mm]\n" + table_text(",", false, false)).points[0].r, 2e-3, 1e-15);
  EXPECT_THROW(table_from("r,z\nmm,mm\n" + table_text(",", false, false)), InputError);
}

TEST(Tables, NoisyFrontTables)
{
  expect_value_or_input_error("title\nr,z\n" + table_text(",", false, false), [](const std::string &text) {
    EXPECT_FALSE(find_flaw(table_from(text).points));
  });
}
} // namespace imbibe
