// Every form of a table, against every kind.
#include "support.h"

#include <imbibe/fit/problem.h>
#include <imbibe/study/case_table.h>
#include <imbibe/tables/front_table.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string.hpp>

namespace imbibe
{
namespace
{
using Cells = std::vector<std::string>;
using Numbers = std::vector<double>;

/// The first column of a timed one is in whole minutes from 0.
struct Spreadsheet
{
  Cells names;
  Cells units;
  Numbers factors;
  std::vector<Numbers> rows;
  bool is_timed;
};

struct Kind
{
  std::string name;
  Spreadsheet sheet;
  std::function<Numbers(const std::string &path)> read; ///< Row by row, in SI.
};

const Values stone{{"Units", "SI"},
                   {"Medium/Conductivity", "1 cm/h"},
                   {"Medium/Suction head", "10 cm"},
                   {"Medium/Porosity", "0.4"},
                   {"Reservoir/Radius", "1 cm"},
                   {"Initial front/Shape", "dry"},
                   {"Method", "fixed grid"},
                   {"Time/End time", "3 h"}};

Numbers numbers_in(const std::string &list)
{
  Numbers numbers;
  for (const std::string &item : split(list, ","))
    numbers.push_back(to_number(item).value());
  return numbers;
}

Numbers steps_of(const std::string &path, const std::vector<Values> &parts)
{
  Settings settings = settings_with(parts);
  read_case(settings);
  const std::string steps = settings.value(path);
  return numbers_in(steps.substr(6, steps.size() - 7));
}

Numbers schedule_in(const std::string &path, const Values &more = {})
{
  return steps_of("Reservoir/Head", {stone, {{"Reservoir/Schedule", path}}, more});
}

const Values soil_column{{"Units", "SI"},          {"Sample/Shape", "cylinder"},   {"Sample/Radius", "5 cm"},
                         {"Sample/Height", "1 m"}, {"Initial front/Shape", "dry"}, {"Time/End time", "3 h"}};

Numbers weather_in(const std::string &path)
{
  return steps_of("Reservoir/Rain rate", {soil_column,
                                          {{"Retention/Texture", "loam"},
                                           {"Retention/Initial content", "0.2"},
                                           {"Reservoir/Type", "rain"},
                                           {"Reservoir/Schedule", path}}});
}

/// The two lists that a table has become.
Numbers pairs_in(const Values &values, const std::string &first, const std::string &second)
{
  Settings settings = settings_with({soil_column, values});
  read_case(settings);
  const Numbers firsts = numbers_in(settings.value(first));
  const Numbers seconds = numbers_in(settings.value(second));
  Numbers numbers;
  for (std::size_t i = 0; i < firsts.size(); ++i)
    numbers.insert(numbers.end(), {firsts[i], seconds.at(i)});
  return numbers;
}

Numbers retention_in(const std::string &path)
{
  return pairs_in(
      {{"Retention/File", path}, {"Medium/Conductivity", "1 cm/h"}, {"Retention/Initial content", "0.2"}},
      "Retention/Table suctions", "Retention/Table contents");
}

Numbers profile_in(const std::string &path)
{
  return pairs_in({{"Retention/Texture", "loam"}, {"Retention/Initial profile", path}},
                  "Retention/Profile depths", "Retention/Profile contents");
}

Numbers pattern_in(const std::string &path)
{
  Settings settings = settings_with(
      {stone, {{"Drawing area/Shape", "drops"}, {"Drawing area/File", path}, {"Reservoir/Volume", "1 mL"}}});
  const Case input = read_case(settings);
  Numbers numbers;
  for (const auto &[disc, volume, time, concentration] : input.grid->drops)
    numbers.insert(numbers.end(),
                   {time * input.scales.time, disc.x * input.scales.length, disc.y * input.scales.length});
  return numbers;
}

Numbers outline_in(const std::string &path)
{
  Settings settings = settings_with(
      {stone, {{"Sample/Shape", "sheet"}, {"Sample/Outline", path}, {"Medium/Thickness", "1 mm"}}});
  const Case input = read_case(settings);
  Numbers numbers;
  for (const Point corner : input.model.sample.sheet->outline.rings().at(0)) {
    const auto [x, y] = input.scales.coordinates(corner);
    numbers.insert(numbers.end(), {x, y});
  }
  return numbers;
}

Numbers readings_in(const std::string &path)
{
  const FitPlan plan(settings_with({stone, {{"Fit/Data", path}, {"Fit/Parameters", "Medium/Conductivity"}}}));
  Numbers numbers{0, 0}; // The start tells nothing, and is left out.
  for (const Datum &datum : plan.first_sound->data)
    numbers.insert(numbers.end(), {datum.time, datum.value});
  return numbers;
}

Numbers cases_in(const std::string &path)
{
  Sweep sweep = plan_cases(settings_with({stone}), path);
  Numbers numbers;
  for (std::size_t i = 0; i < sweep.values.size(); ++i) {
    sweep.read(i);
    for (const std::string &varied : sweep.paths)
      numbers.push_back(sweep.manifest.cases[i].numbers.at(varied));
  }
  return numbers;
}

Numbers front_in(const std::string &path)
{
  Numbers numbers;
  for (const Point point : parse_front_table(decode_lines(read_bytes(path, 1), path), path).points)
    numbers.insert(numbers.end(), {point.r, point.z});
  return numbers;
}

std::vector<Kind> table_kinds()
{
  return {{"schedule",
           {{"time", "head"}, {"min", "cm"}, {60, 0.01}, {{0, 1.5}, {30, 2.25}, {70, 0.5}, {100, 4.5}}, true},
           [](const std::string &path) { return schedule_in(path); }},
          {"weather",
           {{"time", "rain"},
            {"min", "mm/h"},
            {60, 1e-3 / 3600},
            {{0, 1.5}, {30, 2.25}, {70, 0.5}, {100, 4.5}},
            true},
           weather_in},
          {"retention",
           {{"suction", "water_content"},
            {"cm", "%"},
            {0.01, 0.01},
            {{1, 42.5}, {10.5, 40}, {100, 25.5}, {900, 12}},
            false},
           retention_in},
          {"profile",
           {{"depth", "water_content"},
            {"cm", "%"},
            {0.01, 0.01},
            {{0, 12.5}, {10.5, 20}, {40, 25.5}, {90, 32}},
            false},
           profile_in},
          {"outline",
           {{"x", "y"}, {"cm", "cm"}, {0.01, 0.01}, {{-1.5, -0.5}, {4.25, -1}, {3.5, 3}, {-2, 2.5}}, false},
           outline_in},
          {"pattern",
           {{"time", "x", "y"},
            {"min", "cm", "cm"},
            {60, 0.01, 0.01},
            {{0, 1.5, 0.5}, {30, 2.25, -1}, {70, 0.5, 3}, {100, 4.5, 2}},
            true},
           pattern_in},
          {"data",
           {{"time", "absorbed_volume"},
            {"min", "mL"},
            {60, 1e-6},
            {{0, 0}, {30, 12.25}, {70, 20.5}, {100, 25.5}},
            true},
           readings_in},
          {"cases",
           {{"Reservoir/Head", "Medium/Conductivity"},
            {"cm", "mm/h"},
            {0.01, 1e-3 / 3600},
            {{1.5, 7}, {2.25, 8.5}, {0.5, 3}},
            false},
           cases_in},
          {"front",
           {{"r", "z"},
            {"mm", "mm"},
            {1e-3, 1e-3},
            {{25, 0}, {24, -7}, {22.5, -11}, {20, -15}, {15, -20}, {11, -22.5}, {7, -24}, {0, -25}},
            false},
           front_in}};
}

/// A header, and then the rows.
using Lines = std::vector<Cells>;

Lines lines_of(const Spreadsheet &sheet, bool has_units = true)
{
  Lines lines{sheet.names};
  for (std::size_t i = 0; i < sheet.names.size() && has_units; ++i)
    lines[0][i] += " (" + sheet.units[i] + ")";
  for (const Numbers &row : sheet.rows) {
    lines.emplace_back(row.size());
    std::transform(row.begin(), row.end(), lines.back().begin(), [](double value) { return to_text(value); });
  }
  return lines;
}

std::string joined_by(const Lines &lines, const std::string &separator = ",", const std::string &end = "\n")
{
  std::string text;
  for (const Cells &line : lines)
    text += boost::join(line, separator) + end;
  return text;
}

Lines with_first(Lines lines, const std::string &heading, const std::function<std::string(std::size_t)> &cell)
{
  for (std::size_t i = 0; i < lines.size(); ++i)
    lines[i].insert(lines[i].begin(), i == 0 ? heading : cell(i - 1));
  return lines;
}

/// From 23:00 on, so that they pass midnight.
Lines with_clock(const Spreadsheet &sheet, const std::string &heading,
                 const std::function<std::string(const std::string &day, const std::string &hours,
                                                 const std::string &minutes)> &cell)
{
  const auto two_digits = [](int number) { return std::to_string(100 + number).substr(1); };
  Lines lines = lines_of(sheet);
  lines[0][0] = heading;
  for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
    const int minutes = 23 * 60 + static_cast<int>(sheet.rows[i][0]);
    lines[i + 1][0] =
        cell(two_digits(16 + minutes / 1440), two_digits(minutes / 60 % 24), two_digits(minutes % 60));
  }
  return lines;
}

std::map<std::string, std::string> forms_of(const Spreadsheet &sheet)
{
  const Lines plain = lines_of(sheet);
  const std::string semicolons = boost::replace_all_copy(joined_by(plain, ";"), ".", ",");
  Lines unit_row = lines_of(sheet, false);
  Lines unit_cells = unit_row;
  unit_row.insert(unit_row.begin() + 1, sheet.units);
  for (std::size_t i = 1; i < unit_cells.size(); ++i)
    for (std::size_t column = 0; column < sheet.units.size(); ++column)
      unit_cells[i][column] += " " + sheet.units[column];
  std::map<std::string, std::string> forms{
      {"commas", joined_by(plain)},
      {"semicolons", semicolons},
      {"declared", "sep=;\n" + semicolons},
      {"tabs", joined_by(plain, "\t")},
      {"bars", joined_by(plain, "|")},
      {"windows", "\xEF\xBB\xBF" + joined_by(plain, ",", "\r\n")},
      {"quotes", '"' + joined_by(plain, "\",\"", "\"\n\"") + "\"\n"},
      {"trailing separators", joined_by(plain, ",", ",\n")},
      {"titles", "Second trial\nOperator: AB\n\n" + joined_by(plain) + "End of file\n"},
      {"comments", "# second trial\n" + joined_by(plain, ",", " # checked\n") + "# done\n"},
      {"header as a comment", "# " + joined_by(plain)},
      {"capitals", boost::to_upper_copy(joined_by(plain))},
      {"row of units", joined_by(unit_row)},
      {"units in cells", joined_by(unit_cells)},
      {"index", joined_by(with_first(plain, "", [](std::size_t i) { return std::to_string(i); }))},
      {"labels",
       joined_by(with_first(plain, "label", [](std::size_t i) { return "#" + std::to_string(i + 4); }))}};
  if (!sheet.is_timed)
    return forms;
  using Text = const std::string &;
  const std::map<std::string, std::function<std::string(Text, Text, Text)>> clocks{
      {"time", [](Text, Text h, Text m) { return h + ":" + m + ":00"; }},
      {"time (hh:mm)", [](Text, Text h, Text m) { return h + ":" + m; }},
      {"timestamp", [](Text d, Text h, Text m) { return "2025-06-" + d + "T" + h + ":" + m + ":00Z"; }},
      {"Date,Time", [](Text d, Text h, Text m) { return d + ".06.2025," + h + ":" + m; }},
      {"day,time", [](Text d, Text h, Text m) { return d + "," + h + ":" + m; }},
      {"time (yy-mm-dd hh:mm)", [](Text d, Text h, Text m) { return "24-06-" + d + " " + h + ":" + m; }},
      {"TIMESTAMP", [](Text d, Text h, Text m) { return "202506" + d + h + m; }}};
  for (const auto &[heading, cell] : clocks)
    forms[heading] = joined_by(with_clock(sheet, heading, cell));
  return forms;
}

std::string refusal_of(const std::function<void()> &work)
{
  try {
    work();
  } catch (const InputError &error) {
    return error.what();
  }
  return "nothing";
}
} // namespace

TEST(TableKinds, EachTakesEveryForm)
{
  const Scratch scratch;
  for (const auto &[kind, sheet, read] : table_kinds())
    for (const auto &[form, text] : forms_of(sheet)) {
      SCOPED_TRACE(testing::Message() << kind << ", " << form << ":\n" << text);
      Numbers found;
      const std::string path = scratch.file("table.csv", text);
      EXPECT_EQ(refusal_of([&, &read = read] { found = read(path); }), "nothing");
      const std::size_t width = sheet.names.size();
      EXPECT_EQ(found.size(), sheet.rows.size() * width);
      for (std::size_t i = 0; i < std::min(found.size(), sheet.rows.size() * width); ++i)
        EXPECT_NEAR(found[i] / sheet.factors[i % width], sheet.rows[i / width][i % width], 1e-9);
    }
}

TEST(TableKinds, EventsHaveADurationOrAnEnd)
{
  const Scratch scratch;
  const Values between{{"Reservoir/Head", "1 cm"}};
  for (const char *text : {"time (min),duration (min),head (cm)\n10,5,2\n30,10,3\n",
                           "start (min),end (min),head (cm)\n10,15,2\n30,40,3\n",
                           "time (min),duration (mm:ss),head (cm)\n10,05:00,2\n30,10:00,3\n"})
    EXPECT_EQ(schedule_in(scratch.file("events.csv", text), between),
              (Numbers{0, 0.01, 600, 0.02, 900, 0.01, 1800, 0.03, 2400, 0.01}))
        << text;
  EXPECT_EQ(schedule_in(scratch.file("events.csv", "duration (h),head (cm)\n1,2\n2,3\n")),
            (Numbers{0, 0.02, 3600, 0.03}));
  EXPECT_EQ(schedule_in(scratch.file("events.csv", "time (h),head (cm)\n0,2\n1,NA\n2,3\n")),
            (Numbers{0, 0.02, 7200, 0.03}));
}

TEST(TableKinds, WhatWouldChangeTheMeaningIsRefused)
{
  const Scratch scratch;
  using Reader = std::function<Numbers(const std::string &)>;
  const Reader schedule = [](const std::string &path) { return schedule_in(path); };
  for (const auto &[read, text, words] : std::vector<std::tuple<Reader, std::string, std::string>>{
           {schedule, "time (min),duration (min),head (cm)\n10,5,2\n30,10,3\n", "Reservoir/Head must be set"},
           {schedule, "time (min),duration (min),head (cm)\n0,50,2\n30,10,3\n",
            "before the one above has ended"},
           {schedule, "time (min),soak (min),head (cm)\n0,5,2\n30,10,3\n",
            "column 'soak (min)' would change"},
           {pattern_in, "time (s),x (cm),y (cm),layer\n0,0,0,1\n1,1,0,2\n", "column 'layer' puts drops"},
           {readings_in, "Date,Time,absorbed_volume (mL)\n2025-06-16,00:00:00,0\n2025-06-17,00:10:00,1\n",
            "or a stopwatch"},
           {readings_in, "time,absorbed_volume (mL)\n24-05-13,0\n24-05-14,1\n24-05-15,2\n",
            "the day or the year"},
           {cases_in, "Reservoir/Head (cm),Conductivity\n1,2\n", "nearest is 'Medium/Conductivity'"}}) {
    const std::string path = scratch.file("table.csv", text);
    const std::string refusal = refusal_of([&, &read = read] { read(path); });
    EXPECT_NE(refusal.find(words), std::string::npos) << refusal;
  }
}
} // namespace imbibe
