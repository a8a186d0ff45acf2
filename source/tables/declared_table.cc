#include <imbibe/errors.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/declared_table.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <cmath>

namespace imbibe
{
namespace
{
/// Those of a table without a header, less an index. None unless their count is one of these.
std::vector<std::size_t> bare_columns(const InputTable &table, const std::set<std::size_t> &counts)
{
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (!table.columns[i].name.empty())
      return {};
    if (std::any_of(table.rows.begin(), table.rows.end(),
                    [&](const TableRow &row) { return !row.cells[i].empty(); }))
      columns.push_back(i);
  }
  if (counts.count(columns.size()) == 0 && table.is_index(0))
    columns.erase(columns.begin());
  return counts.count(columns.size()) > 0 ? columns : std::vector<std::size_t>();
}
} // namespace

DeclaredTable::DeclaredTable(InputTable parsed, std::vector<ColumnKind> kinds, bool is_si,
                             const std::set<std::size_t> &bare_counts)
    : table(std::move(parsed)), kinds_(std::move(kinds)), is_si_(is_si)
{
  const std::vector<std::size_t> bare = bare_columns(table, bare_counts);
  for (std::size_t i = 0; i < kinds_.size(); ++i)
    if (const auto column = i < bare.size() ? bare[i] : table.find(kinds_[i].names))
      columns_[kinds_[i].names.front()] = *column;
}

bool DeclaredTable::has_unit(const std::string &name) const
{
  return std::any_of(scaled_.begin(), scaled_.end(), [&](const InputTable::Scaled &one) {
    return one.has_unit && one.column == columns_.at(name);
  });
}

const ColumnKind &DeclaredTable::kind_of(const std::string &name) const
{
  return *std::find_if(kinds_.begin(), kinds_.end(),
                       [&](const ColumnKind &one) { return one.names.front() == name; });
}

bool DeclaredTable::is_pressure(const std::string &name) const
{
  return has(name) && kind_of(name).quantity.head_power == 1 &&
         has_dimension_of(table.columns[columns_.at(name)].unit, quantity::pressure);
}

std::vector<double> DeclaredTable::clock_times(std::size_t column, const ColumnKind &kind)
{
  std::vector<const TableRow *> rows;
  std::vector<double> durations;
  for (const TableRow &row : table.rows)
    if (kind.is_moment)
      rows.push_back(&row);
    else
      durations.push_back(read_duration(table, row, column));
  if (!kind.is_moment)
    return durations;
  ClockTimes times = read_clock(table, rows, column);
  if (const std::optional<std::size_t> days = days_beside(table, column))
    used_.insert(*days);
  if (!origin_)
    origin_ = times.kind == ClockTimes::Kind::stopwatch
                  ? 0
                  : *std::min_element(times.seconds.begin(), times.seconds.end());
  return std::move(times.seconds);
}

std::vector<double> DeclaredTable::read(const std::string &name)
{
  const ColumnKind &kind = kind_of(name);
  const std::size_t column = has(name) ? columns_.at(name) : table.require(kind.names);
  const bool has_clock = has_dimension_of("s", kind.quantity) && holds_clock(table, column);
  const std::optional<double> factor =
      has_clock ? 1 : table.si_factor(column, is_pressure(name) ? quantity::pressure : kind.quantity);
  if (factor && !is_si_ && kind.quantity.is_scaled)
    throw InputError(table.name + " gives a unit for " + table.label(column) + ", which needs Units = SI");
  used_.insert(column);
  scaled_.push_back({column, kind.quantity, factor.has_value()});

  const bool had_origin = origin_.has_value();
  std::vector<double> values = has_clock ? clock_times(column, kind) : std::vector<double>();
  for (std::size_t i = values.size(); i < table.rows.size(); ++i)
    values.push_back(kind.may_have_gaps && is_gap(table.rows[i].cells[column])
                         ? std::nan("")
                         : table.number(table.rows[i], column) * factor.value_or(1));
  const auto first = std::min_element(values.begin(), values.end());
  if (kind.is_moment && !origin_)
    origin_ = is_si_ && *first >= least_epoch ? *first : 0;
  if (kind.is_moment && !had_origin && *origin_ != 0)
    table.notes.push_back(table.name + ": the times count from " +
                          table.rows[first - values.begin()].cells[column]);
  for (std::size_t i = 0; i < values.size(); ++i)
    if (values[i] -= kind.is_moment ? *origin_ : 0; !std::isnan(values[i]) && !kind.range.contains(values[i]))
      throw InputError(place(i) + ", " + table.label(column) + ": the number must be" +
                       kind.range.describe());
  return values;
}

std::vector<std::size_t> DeclaredTable::unknown_columns() const
{
  std::vector<std::size_t> unknown;
  for (const std::size_t column : table.other_columns(used_))
    if (!is_label(table.columns[column].name) && (table.holds_numbers(column) || holds_clock(table, column)))
      unknown.push_back(column);
  return unknown;
}

void DeclaredTable::finish()
{
  for (const std::size_t column : unknown_columns()) {
    table.warnings.push_back(table.name + ": " + table.label(column) + " is not understood, and so not used");
    used_.insert(column);
  }
  table.note_unused(table.other_columns(used_));
  table.warn_of_bare(scaled_);
}
} // namespace imbibe
