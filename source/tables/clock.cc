#include <imbibe/errors.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string.hpp>

#include <array>
#include <cmath>
#include <ctime>
#include <regex>

namespace imbibe
{
namespace
{
constexpr double seconds_in_day = 86400;

enum ClockField {
  date_first = 1,
  date_mark,
  date_second,
  date_third,
  clock_first,
  clock_second,
  clock_third,
  half_day,
  zone_sign,
  zone_hours,
  zone_minutes
};

bool match_clock(const std::string &cell, std::smatch &fields)
{
  static const std::regex form(R"((?:(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})[T_ ,]*)?)"
                               R"((?:(\d{1,4}):(\d\d(?:[.,]\d+)?)(?::(\d\d(?:[.,]\d+)?))?)"
                               R"( ?(?:([AaPp])\.?[Mm]\.?)? ?(?:Z|UTC|([-+])(\d\d):?(\d\d)?)?)?)");
  return !cell.empty() && std::regex_match(cell, fields, form);
}

double field_value(const std::ssub_match &field)
{
  return field.matched ? to_number(boost::replace_all_copy(field.str(), ",", ".")).value_or(0) : 0;
}

enum class DateOrder { day_first, month_first, year_first };

/// Nothing if there is no such day.
std::optional<double> date_seconds(const std::smatch &fields, DateOrder order)
{
  std::array parts{field_value(fields[date_first]), field_value(fields[date_second]),
                   field_value(fields[date_third])};
  if (fields[date_first].length() < 4 && order != DateOrder::year_first) {
    std::swap(parts[0], parts[2]);
    if (order == DateOrder::month_first && fields[date_mark] != ".")
      std::swap(parts[1], parts[2]);
  }
  parts[0] += parts[0] < 100 ? 2000 : 0;
  std::tm date{};
  date.tm_year = static_cast<int>(parts[0]) - 1900;
  date.tm_mon = static_cast<int>(parts[1]) - 1;
  date.tm_mday = static_cast<int>(parts[2]);
  const auto seconds = static_cast<double>(timegm(&date)); // It carries what is out of range.
  return date.tm_mon + 1 == parts[1] && date.tm_mday == parts[2] ? std::optional(seconds) : std::nullopt;
}

/// Nothing if it is not known whether two fields are hours and minutes, or minutes and seconds.
std::optional<double> time_seconds(const std::smatch &fields, const std::string &unit)
{
  double first = field_value(fields[clock_first]);
  const double second = field_value(fields[clock_second]);
  if (fields[half_day].matched)
    first = std::fmod(first, 12) + (folded(fields[half_day]) == "p" ? 12 : 0);
  const bool has_hours =
      fields[clock_third].matched || fields[date_first].matched || fields[half_day].matched || unit[0] == 'h';
  if (!has_hours)
    return unit[0] == 'm' ? std::optional(60 * first + second) : std::nullopt;
  const double zone = (fields[zone_sign] == "-" ? -60 : 60) *
                      (60 * field_value(fields[zone_hours]) + field_value(fields[zone_minutes]));
  return 3600 * first + 60 * second + field_value(fields[clock_third]) - zone;
}

std::smatch fields_of(const InputTable &table, const TableRow &row, std::size_t column)
{
  std::smatch fields;
  if (!match_clock(row.cells[column], fields))
    throw InputError(table.place(row.line) + ", " + table.label(column) + ": " +
                     in_quotes(row.cells[column]) + " is no clock time or date, as others in the column are");
  return fields;
}

double time_in(const InputTable &table, const TableRow &row, std::size_t column, const std::string &unit)
{
  if (const std::optional<double> time = time_seconds(fields_of(table, row, column), unit))
    return *time;
  throw InputError(table.place(row.line) + ", " + table.label(column) + ": " + in_quotes(row.cells[column]) +
                   " may be hours and minutes, or minutes and seconds. Give the unit as (hh:mm) or (mm:ss)");
}

using Rows = std::vector<const TableRow *>;
using Seconds = std::vector<double>;

/// Nothing if a date does not exist in this order. An empty cell repeats the one above.
std::optional<Seconds> dates_in_order(const InputTable &table, const Rows &rows, std::size_t column,
                                      DateOrder order)
{
  Seconds all;
  for (const TableRow *row : rows) {
    const std::smatch fields =
        row->cells[column].empty() && !all.empty() ? std::smatch() : fields_of(table, *row, column);
    if (!fields[date_first].matched && !all.empty())
      all.push_back(all.back());
    else if (const std::optional<double> date = date_seconds(fields, order))
      all.push_back(*date);
    else
      return std::nullopt;
  }
  return all;
}

Seconds dates_in(const InputTable &table, const Rows &rows, std::size_t column)
{
  const std::string unit = folded(table.columns[column].unit);
  const auto in_order = [&](char letter, DateOrder order) {
    static const std::regex said("[ymd]+[-/.][ymd]+[-/.][ymd]+.*");
    return unit[0] == letter || !std::regex_match(unit, said) ? dates_in_order(table, rows, column, order)
                                                              : std::nullopt;
  };
  const auto span = [](const Seconds &times) { return times.back() - times.front(); };
  const auto fail = [&](const std::string &other, const std::string &form) {
    throw InputError(table.place(rows.back()->line) + ", " + table.label(column) +
                     ": it is not clear whether the day or the " + other +
                     " comes first. Give the unit as (dd/mm/yyyy) or " + form);
  };
  const auto day_first = in_order('d', DateOrder::day_first);
  const auto month_first = in_order('m', DateOrder::month_first);
  if (day_first && month_first && span(*day_first) != span(*month_first))
    fail("month", "(mm/dd/yyyy)");
  const auto usual = day_first ? day_first : month_first;
  const auto year_first = in_order('y', DateOrder::year_first);
  if (usual && year_first && std::abs(span(*year_first)) < std::abs(span(*usual)))
    fail("year", "(yy-mm-dd)");
  if (!usual && (!year_first || unit[0] != 'y'))
    throw InputError(table.name + ", " + table.label(column) + " has a date that does not exist");
  return usual ? *usual : *year_first;
}

/// They may be counted, too.
Seconds days_in(const InputTable &table, const Rows &rows, std::size_t column)
{
  if (holds_clock(table, column))
    return dates_in(table, rows, column);
  Seconds days;
  for (const TableRow *row : rows)
    days.push_back(row->cells[column].empty() && !days.empty()
                       ? days.back()
                       : seconds_in_day * std::floor(table.number(*row, column)));
  return days;
}

/// Of the first cell that is one.
std::smatch first_clock(const InputTable &table, std::size_t column)
{
  std::smatch fields;
  for (const TableRow &row : table.rows)
    if (!to_number(row.cells[column]) && match_clock(row.cells[column], fields))
      return fields;
  return {};
}

/// As a day's number or a spreadsheet's date does. Dates in words would be lost, unless there is only one.
bool counts_days(const InputTable &table, std::size_t column)
{
  if (!has_word_among(table.columns[column].name, {"day", "doy", "date", "datum"}))
    return false;
  if (table.holds_numbers(column))
    return true;
  for (const TableRow &row : table.rows)
    if (const std::string &cell = row.cells[column];
        !cell.empty() && cell != table.rows.front().cells[column])
      throw InputError(table.place(row.line) + ", " + table.label(column) + ": " + in_quotes(cell) +
                       " cannot be read as the day of the times beside it. Write it as 2025-06-16");
  return false;
}

bool is_named_stopwatch(const TableColumn &column)
{
  return boost::starts_with(folded(column.unit), "mm:") || folded(column.unit) == "min" ||
         has_word_among(column.name, {"elapsed", "duration", "stopwatch", "runtime"});
}
} // namespace

bool is_clock(const std::string &cell)
{
  std::smatch fields;
  return cell.find_first_of(":-/.") != std::string::npos && !to_number(cell) && match_clock(cell, fields);
}

bool holds_clock(const InputTable &table, std::size_t column)
{
  return !first_clock(table, column).empty();
}

void spell_out_dates(InputTable &table, std::size_t column)
{
  static const std::regex form(
      R"(((?:19|20)?\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:[T_]?([01]\d|2[0-4])(?:([0-5]\d)([0-5]\d)?)?)?)");
  static const std::regex said(R"((yy)?yymmdd.*)");
  const std::string unit = folded(table.columns[column].unit);
  const bool is_said = std::regex_match(unit, said);
  const std::size_t year_digits = is_said && unit[2] == 'm' ? 2 : 4;
  // Shorter ones might be seconds, and so might those of ten digits: they are the epoch's.
  const std::size_t fewest_digits = is_said || has_word_among(table.columns[column].name, {"date"}) ? 6 : 12;
  std::vector<std::string> dates;
  for (const TableRow &row : table.rows) {
    const std::string &cell = row.cells[column];
    const std::string full = (year_digits == 2 ? "20" : "") + cell;
    std::smatch parts;
    if ((!is_said && !unit.empty()) || cell.size() < fewest_digits || !std::regex_match(full, parts, form) ||
        parts[1].length() < 4)
      return;
    const auto part = [&](int i) { return parts[i].matched ? parts[i].str() : "00"; };
    dates.push_back(part(1) + "-" + part(2) + "-" + part(3) +
                    (parts[4].matched ? " " + part(4) + ":" + part(5) + ":" + part(6) : ""));
  }
  for (std::size_t i = 0; i < dates.size(); ++i)
    table.rows[i].cells[column] = dates[i];
}

std::optional<std::size_t> days_beside(const InputTable &table, std::size_t column)
{
  if (const std::smatch own = first_clock(table, column);
      own.empty() || own[date_first].matched || is_named_stopwatch(table.columns[column]))
    return std::nullopt;
  for (std::size_t other = 0; other < table.columns.size(); ++other)
    if (const std::smatch fields = first_clock(table, other);
        fields.empty() ? counts_days(table, other)
                       : fields[date_first].matched && !fields[clock_first].matched)
      return other;
  return std::nullopt;
}

double read_duration(const InputTable &table, const TableRow &row, std::size_t column)
{
  return time_in(table, row, column, folded(table.columns[column].unit));
}

ClockTimes read_clock(const InputTable &table, const Rows &rows, std::size_t column)
{
  constexpr double hour = 3600;
  const std::optional<std::size_t> beside = days_beside(table, column);
  const std::smatch first = first_clock(table, column);
  Seconds times;
  for (const TableRow *row : rows)
    times.push_back(time_in(table, *row, column, beside ? "h" : folded(table.columns[column].unit)));
  const bool starts_early = times.front() < hour && !first[half_day].matched;
  if (beside || first[date_first].matched) {
    const Seconds days = days_in(table, rows, beside.value_or(column));
    const bool only_rises =
        std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) == times.end();
    if (beside && starts_early && only_rises && days.back() != days.front())
      throw InputError(table.name + ": " + table.label(column) + " may be the time of day on " +
                       table.label(*beside) + ", or a stopwatch. Join the two, or remove the days");
    std::transform(times.begin(), times.end(), days.begin(), times.begin(), std::plus<>());
    return {ClockTimes::Kind::dated, times};
  }
  if (starts_early || is_named_stopwatch(table.columns[column]) || times.back() > seconds_in_day)
    return {ClockTimes::Kind::stopwatch, times};
  for (std::size_t i = 1; i < times.size(); ++i)
    while (times[i] < times[i - 1] - seconds_in_day / 2)
      times[i] += seconds_in_day;
  return {ClockTimes::Kind::time_of_day, times};
}
} // namespace imbibe
