// Seeded properties: what is written is read back, and noise gives a value or an InputError, never anything
// else.
#include "noise.h"

#include <imbibe/errors.h>
#include <imbibe/io/checkpoint.h>
#include <imbibe/io/checksum.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <unistd.h>

#include <fstream>

namespace imbibe
{
namespace
{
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
  EXPECT_NEAR(parse_unit("mm/min^0.5")->factor * std::sqrt(60.), 1e-3, 1e-15);
  for (const char *text : {"furlong", "m/", "m^", "m^0.3", "MM"})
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

TEST(Parsers, CheckpointsAreExactAndAnyDamageShows)
{
  const auto decoded = [](const std::string &bytes) {
    std::istringstream file(bytes);
    return decode_head(file);
  };
  for (unsigned int seed = 0; seed < 1000; ++seed) {
    Dice dice(seed);
    const std::vector<double> numbers{dice.uniform(-1, 1), dice.logarithmic(1e-300, 1),
                                      dice.logarithmic(1, 1e300)};
    Record record;
    record.set("some numbers", numbers);
    record.set_text("formula", "t == 1 ? a : b = c");
    const std::string bytes = encode_head(record);
    EXPECT_EQ(decoded(bytes)->numbers("some numbers"), numbers);
    EXPECT_EQ(decoded(bytes)->values(), record.values());
    const std::string damaged = mutated(bytes, dice);
    EXPECT_EQ(decoded(damaged).has_value(), damaged.rfind(bytes, 0) == 0);
    EXPECT_FALSE(decoded(bytes.substr(0, dice.below(bytes.size()))));
  }
  const std::string later = "imbibe checkpoint format 99\n";
  EXPECT_THROW(decoded(later + "crc32 " + checksum(later) + "\n"), InputError);
}

TEST(Parsers, AChecksumIsPutTogetherFromItsParts)
{
  constexpr std::uint32_t of_digits = 0xCBF43926; // CRC-32's check value
  EXPECT_EQ(crc_of("123456789"), of_digits);
  EXPECT_EQ(crc_of("6789", crc_of("12345")), of_digits);
  EXPECT_EQ(crc_in_whole(crc_of("12"), 7) ^ crc_in_whole(crc_of("3456"), 3) ^ crc_of("789"), of_digits);
}
} // namespace imbibe
