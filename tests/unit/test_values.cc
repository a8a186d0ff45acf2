// Numbers, units, lists, formulas and paths as people type them.
#include <imbibe/errors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/text/paths.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <gtest/gtest.h>

#include <cmath>

namespace imbibe
{
namespace
{
Settings with_value(const Pattern &pattern, const std::string &text)
{
  Settings settings({{"X", "", pattern, ""}});
  settings.allow_units();
  settings.set("X", text, {});
  return settings;
}

double number(const std::string &text, Quantity quantity = quantity::ratio)
{
  return with_value(Pattern::number(any_number, quantity), text).number("X");
}

double formula(const std::string &text, double t)
{
  Settings settings = with_value(Pattern::expression(any_number, quantity::pressure), text);
  return Expression(settings, "X", "t")(t);
}

template <typename Read>
void expect_refusal(const Read &read, const std::string &words)
{
  try {
    read();
    ADD_FAILURE() << "no refusal with " << words;
  } catch (const InputError &error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}
} // namespace

TEST(Values, EverySpellingOfANumber)
{
  for (const char *text :
       {"-5e-13", "-5d-13", "-5.0D-013", "-5*10^-13", "-5 x 10^(-13)", "−5×10⁻¹³", "–5·10**-13", "-.5E-12"})
    EXPECT_EQ(number(text), -5e-13) << text;
  EXPECT_EQ(number("10^-3"), 1e-3);
  EXPECT_EQ(number("-10^2"), -100);
  for (const char *text :
       {"1 000", "1/3", "10^1.5", "10^2^3", "2*3", "1.5.2", "1e999", "inf", "+-1", "0x10", "1 1"})
    EXPECT_THROW(number(text), InputError) << text;
}

TEST(Values, SoilUnits)
{
  EXPECT_EQ(number("20 cmH2O", quantity::pressure), 1961.33);
  EXPECT_EQ(number("200 mm H₂O", quantity::pressure), 1961.33);
  EXPECT_EQ(number("1e-3 kg/(m s)", quantity::viscosity), 1e-3);
  EXPECT_EQ(number("1 g/(cm·s)", quantity::viscosity), 0.1);
  EXPECT_EQ(number("2 days", quantity::time), 172800);
  EXPECT_EQ(number("2d", quantity::time), 172800);
  EXPECT_EQ(number("700 ms", quantity::time), 0.7);
  EXPECT_EQ(number("50 microns", quantity::length), 5e-5);
  EXPECT_EQ(number("3.6 cm hr⁻¹", quantity::speed), 1e-5);
  for (const char *text : {"0.036 /cm", "0.036/cm", "0.036 1/cm", "0.036 cm^(-1)", "0.036 per cm"})
    EXPECT_EQ(number(text, {"", "/m"}), 3.6) << text;
  expect_refusal([] { number("1000 md", quantity::area); }, "'mD'");
  expect_refusal([] { number("20 cm", quantity::pressure); }, "'cmH2O'");
}

TEST(Values, FittingUnits)
{
  EXPECT_EQ(in_fitting_unit(4.8e-5, "m"), "48 µm");
  EXPECT_EQ(in_fitting_unit(0.014, "s"), "14 ms");
  EXPECT_EQ(in_fitting_unit(1800, "s"), "30 min");
  EXPECT_EQ(in_fitting_unit(3e-14, "m^3"), "30 pL");
  EXPECT_EQ(in_fitting_unit(-5.5e-6, "m^3/s"), "-5.5 mL/s");
}

TEST(Values, ListsAndSweepsShareOneRule)
{
  for (const bool is_sweep : {false, true}) {
    for (const char *list : {"1,2,3", "3,2,1", "0.5,2,1", "1; 2", "1 mm,2 mm", "0, 5 mm", "1, 2,"})
      EXPECT_EQ(doubt_about(list, is_sweep), "") << list;
    for (const char *list : {"1,2,5 mPa s", "1 ms, 2", "0,5; 1,5", "0,5, 1,5", "0,25,1,5", "1,05", "0,5 mm"})
      EXPECT_NE(doubt_about(list, is_sweep), "") << list;
  }
  EXPECT_EQ(sweep_values("max(t, 1), 2", Pattern::Kind::expression),
            (std::vector<std::string>{"max(t, 1)", "2"}));
}

TEST(Values, FormulasMeanWhatAPersonReads)
{
  EXPECT_EQ(formula("-t^2", 3), -9);
  EXPECT_EQ(formula("2^t^2", 3), 512);
  EXPECT_EQ(formula("2^-t*4", 1), 2);
  EXPECT_EQ(formula("10^-3*t", 2), 2e-3);
  EXPECT_EQ(formula("−2×t²", 3), -18);
  EXPECT_EQ(formula("1 < t && t < 2 ? 5 : t >= 2 ? 6 : 7", 0), 7);
  EXPECT_EQ(formula("(t > 1) * (t < 2) + if(t < 2, t > 1, 0)", 1.5), 2);
  EXPECT_DOUBLE_EQ(formula("log(t)", std::exp(2)), 2);
  for (const auto &[text, words] : std::vector<std::pair<std::string, std::string>>{
           {"0.05 < t < 0.051 ? 100 : 0", "'0.05 < t && t < 0.051'"},
           {"5 * (1 <= sin(t) + 1 <= 2)", "'1 <= sin(t) + 1 && sin(t) + 1 <= 2'"},
           {"if(3>t>1, 1, 0)", "'3>t && t>1'"},
           {"t == 1 || 2 ? 1 : 0", "in full"},
           {"t^1/2", "^(1/2)"},
           {"int(t)", "floor"},
           {"rnd()", "random"},
           {"t**2", "write ^"},
           {"t > 1 and t < 2", "write &&"},
           {"t => 1", ">="},
           {"2t", "write *"},
           {"20 cm", "cmH2O"}})
    expect_refusal([&text = text] { formula(text, 0); }, words);
}

TEST(Values, RemaindersBindAsProductsDo)
{
  EXPECT_DOUBLE_EQ(formula("mod(t, 4)", 11), 3);
  EXPECT_DOUBLE_EQ(formula("mod(mod(t, 8) - 4, 2^2)", 11), 3);
  EXPECT_DOUBLE_EQ(formula("1 + 2 * t % 4 * 5", 5.5), 16);
  EXPECT_DOUBLE_EQ(formula("1e+1 * t % 2^2", 0.5), 1);
  EXPECT_EQ(formula("t % 24 < 3 ? 7 : 0", 50), 7);
}

TEST(Values, JumpsAreFoundHoweverTheyAreSpelled)
{
  const auto jumps = [](const std::string &text) {
    Settings settings = with_value(Pattern::expression(any_number, quantity::ratio), text);
    const Expression expression(settings, "X", "t");
    std::vector<double> found;
    for (double time = 0; (time = expression.next_jump(time)) < 50;)
      found.push_back(std::round(1e9 * time) / 1e9);
    return found;
  };
  for (const char *daily :
       {"t % 24 < 3 ? 2 : 0", "2 * (mod(t, 24) < 3)", "t - 24 * floor(t / 24) < 3 ? 2 : 0",
        "steps(0, 2, 3, 0, 24, 2, 27, 0, 48, 2)", "floor(t / 24) - floor((t - 3) / 24)"})
    EXPECT_EQ(jumps(daily), (std::vector<double>{3, 24, 27, 48})) << daily;
  EXPECT_EQ(jumps("t^2 > 6.25"), std::vector{2.5});
  EXPECT_TRUE(jumps("t < 2 ? t : 2").empty());
}

TEST(Values, PathsAreExpanded)
{
  setenv("IMBIBE_PLACE", "/a b", 1);
  const std::string home = std::getenv("HOME") == nullptr ? expanded_path("~").string() : std::getenv("HOME");
  EXPECT_EQ(expanded_path("~/x/~"), home + "/x/~");
  EXPECT_EQ(expanded_path("$IMBIBE_PLACE/${IMBIBE_PLACE}c"), "/a b//a bc");
  EXPECT_EQ(expanded_path("\\$IMBIBE_PLACE/$5/a$"), "$IMBIBE_PLACE/$5/a$");
  expect_refusal([] { expanded_path("$IMBIBE_NOWHERE/x"); }, "IMBIBE_NOWHERE");
  expect_refusal([] { expanded_path("~no such user/x"); }, "home folder");
}
} // namespace imbibe
