// Seeded properties: what is written is read back, and noise gives a value or an InputError, never anything
// else.
#include "support.h"

#include <imbibe/errors.h>
#include <imbibe/io/checkpoint.h>
#include <imbibe/io/front_table.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/replace.hpp>

#include <unistd.h>

#include <fstream>

namespace imbibe
{
namespace
{
template <typename Item>
Item pick(Dice &dice, const std::vector<Item> &items)
{
  return items[dice.below(items.size())];
}

std::string mutated(std::string text, Dice &dice)
{
  const std::string likely = "0123456789,.;=#\\\"-+e/^ \t\n\r()";
  for (std::size_t edits = 1 + dice.below(4); edits > 0; --edits) {
    const char c =
        dice.below(4) == 0 ? static_cast<char>(dice.below(256)) : likely[dice.below(likely.size())];
    text.replace(dice.below(text.size() + 1), dice.below(3), dice.below(2), c);
  }
  return text;
}

/// Both outcomes must occur, or the noise tests nothing.
template <typename Parse>
void expect_value_or_input_error(const std::string &sound, const Parse &parse)
{
  int refused = 0;
  constexpr int trials = 1500;
  for (int seed = 0; seed < trials; ++seed) {
    Dice dice(seed);
    try {
      parse(mutated(sound, dice));
    } catch (const InputError &) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, trials);
}

Settings sample_settings()
{
  Settings settings({{"Top", "1", Pattern::number(any_number, quantity::viscosity), ""},
                     {"Some part/List", "", Pattern::numbers(any_number, quantity::length), ""},
                     {"Some part/Formula", "1", Pattern::expression(any_number, quantity::ratio), ""},
                     {"Some part/Where", "here", Pattern::path(), ""}});
  settings.allow_units();
  return settings;
}

Settings read_text(const std::string &text)
{
  const std::filesystem::path path = testing::TempDir() + "imbibe-" + std::to_string(getpid()) + ".prm";
  const std::shared_ptr<void> remover(nullptr, [&](void *) { std::filesystem::remove(path); });
  std::ofstream(path, std::ios::binary) << text;
  Settings settings = sample_settings();
  read_prm(path, settings);
  return settings;
}

std::vector<double> list_from(const std::string &text)
{
  Settings settings = sample_settings();
  settings.set("Some part/List", text, {});
  return settings.numbers("Some part/List");
}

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

TEST(Parsers, SettingsSurviveBeingWritten)
{
  for (unsigned int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const double number = dice.uniform(-1, 1) * dice.logarithmic(1e-30, 1e30);
    std::string path;
    for (std::size_t length = 1 + dice.below(8); length > 0; --length)
      path += pick<std::string>(dice, {"a", " ", "#", "\"", "\\", "=", "&", "é", "/"});
    Settings settings = sample_settings();
    settings.set("top", to_text(number, 17), {});
    settings.set("SOME  part/where", path, {});
    settings.number("Top");
    settings.text("Some part/Where");
    Settings again = read_text(settings_in_force(settings));
    EXPECT_EQ(again.number("Top"), number);
    EXPECT_EQ(again.text("Some part/Where"), path);
  }
}

TEST(Parsers, NoisyCaseFiles)
{
  expect_value_or_input_error(
      "set Top = 1.5 mPa s # note\nsubsection Some part\n set List = 1 mm, \\\n2e-1 cm\n"
      " set Formula = max(t, 2) * 3\nend\n",
      [](const std::string &text) {
        Settings settings = read_text(text);
        EXPECT_TRUE(std::isfinite(settings.number("Top")));
        settings.numbers("Some part/List");
        Expression(settings, "Some part/Formula", "t");
      });
}

TEST(Parsers, ADecimalCommaIsNeverMisread)
{
  EXPECT_EQ(list_from("1,2,3"), (std::vector<double>{1, 2, 3}));
  EXPECT_EQ(list_from("0.1,0.5,1"), (std::vector<double>{0.1, 0.5, 1}));
  EXPECT_EQ(list_from("0,0.5"), (std::vector<double>{0, 0.5}));
  for (unsigned int seed = 0; seed < 500; ++seed) {
    Dice dice(seed);
    const auto separator = pick<std::string>(dice, {", ", "; ", ";", " "});
    std::string list;
    for (std::size_t count = 1 + dice.below(4); count > 0; --count)
      list += (list.empty() ? "" : separator) + std::to_string(dice.below(20)) + "," +
              std::to_string(dice.below(100));
    EXPECT_THROW(list_from(list), InputError) << list;
  }
}

TEST(Parsers, UnitsHaveTheirValues)
{
  for (const auto &[text, si, factor] :
       std::vector<std::tuple<std::string, std::string, double>>{{"uL", "m^3", 1e-9},
                                                                 {"mm³", "m3", 1e-9},
                                                                 {"cP", "Pa s", 1e-3},
                                                                 {"mPa·s", "kg/m s", 1e-3},
                                                                 {"g/cm^3", "kg m-3", 1e3},
                                                                 {"dyn/cm", "N/m", 1e-3},
                                                                 {"mD", "m^2", 9.869233e-16},
                                                                 {"min", "s", 60},
                                                                 {"MPa", "N/m^2", 1e6},
                                                                 {"rad", "°", 57.29578}}) {
    EXPECT_EQ(parse_unit(text)->powers, parse_unit(si)->powers) << text;
    EXPECT_NEAR(parse_unit(text)->factor / factor, 1, 1e-7) << text;
  }
  for (const char *text : {"furlong", "m/", "m^", "m^0.5", "MM"})
    EXPECT_FALSE(parse_unit(text)) << text;
}

TEST(Parsers, UnitsMultiplyAndDivide)
{
  const std::vector<std::string> words{"m", "um", "kg", "ms", "Pa", "mL", "darcy", "h", "cm^2", "s-1"};
  for (unsigned int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const std::array parts{pick(dice, words), pick(dice, words), pick(dice, words)};
    const Unit whole =
        *parse_unit(parts[0] + pick<std::string>(dice, {" ", "*", "."}) + parts[1] + " / " + parts[2]);
    const std::array units{*parse_unit(parts[0]), *parse_unit(parts[1]), *parse_unit(parts[2])};
    EXPECT_NEAR(whole.factor * units[2].factor / (units[0].factor * units[1].factor), 1, 1e-12);
    for (std::size_t i = 0; i < 4; ++i)
      EXPECT_EQ(whole.powers[i], units[0].powers[i] + units[1].powers[i] - units[2].powers[i]);
  }
}

TEST(Parsers, FrontTablesReadAlikeInEveryStyle)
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

TEST(Parsers, NoisyFrontTables)
{
  expect_value_or_input_error("title\nr,z\n" + table_text(",", false, false), [](const std::string &text) {
    EXPECT_FALSE(find_flaw(table_from(text).points));
  });
}

TEST(Parsers, CheckpointsAreExactAndAnyDamageShows)
{
  for (unsigned int seed = 0; seed < 1000; ++seed) {
    Dice dice(seed);
    const std::vector<double> numbers{dice.uniform(-1, 1), dice.logarithmic(1e-300, 1),
                                      dice.logarithmic(1, 1e300)};
    Record record;
    record.set("some numbers", numbers);
    record.set_text("formula", "t == 1 ? a : b = c");
    const std::string bytes = encode_checkpoint(record);
    EXPECT_EQ(decode_checkpoint(bytes)->numbers("some numbers"), numbers);
    EXPECT_EQ(decode_checkpoint(bytes)->values(), record.values());
    const std::string damaged = mutated(bytes, dice);
    EXPECT_EQ(decode_checkpoint(damaged).has_value(), damaged == bytes);
    EXPECT_FALSE(decode_checkpoint(bytes.substr(0, dice.below(bytes.size()))));
  }
  const std::string later = "imbibe checkpoint format 99\n";
  EXPECT_THROW(decode_checkpoint(later + "crc32 " + checksum(later) + "\n"), InputError);
}
} // namespace imbibe
