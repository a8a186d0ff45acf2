#include <imbibe/errors.h>
#include <imbibe/tables/clock.h>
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

/// Nothing if there is no such day.
std::optional<double> date_seconds(const std::smatch &fields, bool has_month_first)
{
  if (!fields[date_first].matched)
    return 0;
  std::array parts{field_value(fields[date_first]), field_value(fields[date_second]),
                   field_value(fields[date_third])};
  if (fields[date_first].length() < 4)
    parts = {parts[2] + (fields[date_third].length() < 4 ? 2000 : 0), parts[has_month_first ? 0 : 1],
             parts[has_month_first ? 1 : 0]};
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

/// Nothing if a date does not exist in this order.
std::optional<std::vector<double>> seconds_in_order(const InputTable &table,
                                                    const std::vector<const TableRow *> &rows,
                                                    std::size_t column, bool has_month_first)
{
  std::vector<double> all;
  double days_passed = 0;
  for (const TableRow *row : rows) {
    const std::string place =
        table.place(row->line) + ", " + table.label(column) + ": " + in_quotes(row->cells[column]);
    std::smatch fields;
    if (!match_clock(row->cells[column], fields))
      throw InputError(place + " is no clock time or date, as others in the column are");
    const std::optional<double> date = date_seconds(fields, has_month_first && fields[date_mark] != ".");
    const std::optional<double> time = time_seconds(fields, folded(table.columns[column].unit));
    if (!time)
      throw InputError(
          place + " may be hours and minutes, or minutes and seconds. Give the unit as (hh:mm) or (mm:ss)");
    if (!date)
      return std::nullopt;
    if (!fields[date_first].matched && !all.empty() && *time + days_passed < all.back() - seconds_in_day / 2)
      days_passed += seconds_in_day;
    all.push_back(*date + *time + days_passed);
  }
  return all;
}
} // namespace

bool is_clock(const std::string &cell)
{
  std::smatch fields;
  return !to_number(cell) && match_clock(cell, fields);
}

std::vector<double> clock_seconds(const InputTable &table, const std::vector<const TableRow *> &rows,
                                  std::size_t column)
{
  const std::string unit = folded(table.columns[column].unit);
  const auto day_first =
      boost::starts_with(unit, "mm/") ? std::nullopt : seconds_in_order(table, rows, column, false);
  const auto month_first =
      boost::starts_with(unit, "dd/") ? std::nullopt : seconds_in_order(table, rows, column, true);
  const auto span = [](const std::vector<double> &times) { return times.back() - times.front(); };
  if (!day_first && !month_first)
    throw InputError(table.name + ", " + table.label(column) + " has a date that does not exist");
  if (day_first && month_first && span(*day_first) != span(*month_first))
    throw InputError(table.place(rows.back()->line) + ", " + table.label(column) +
                     ": it is not clear whether the day or the month comes first. Give the unit as "
                     "(dd/mm/yyyy) or (mm/dd/yyyy)");
  return day_first ? *day_first : *month_first;
}
} // namespace imbibe
