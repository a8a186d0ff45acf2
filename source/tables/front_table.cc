#include <imbibe/errors.h>
#include <imbibe/front/spline.h>
#include <imbibe/tables/front_columns.h>
#include <imbibe/tables/front_outline.h>
#include <imbibe/tables/front_table.h>
#include <imbibe/tables/reader.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// To metres, if the file gives units.
std::optional<Point> unit_factors(const InputTable &table, const FrontColumns &columns)
{
  const std::optional<double> r = table.si_factor(columns.r, quantity::length);
  const std::optional<double> z = table.si_factor(columns.z, quantity::length);
  if (r && z)
    return Point{*r, *z};
  if (r || z)
    throw InputError(table.name + ": " + table.label(r ? columns.r : columns.z) + " has a unit, but " +
                     table.label(r ? columns.z : columns.r) + " has none. Give both a unit");
  return std::nullopt;
}

/// Those of the last time, each once.
ListedCurve listed_points(const InputTable &table, const FrontColumns &columns, Point factors)
{
  ListedCurve outline;
  double time = 0;
  for (const TableRow &row : table.rows) {
    if (row.cells[columns.r].empty() && row.cells[columns.z].empty())
      continue;
    if (const double now = columns.time ? table.number(row, *columns.time) : 0; now != time) {
      outline.clear();
      time = now;
    }
    const Point point{table.number(row, columns.r) * factors.r, table.number(row, columns.z) * factors.z};
    if (outline.empty() || distance(point, outline.back().point) != 0)
      outline.push_back({point, row.line});
    if (outline.size() > most_front_rows)
      throw InputError(table.place(row.line) + ": the front passes the limit of " +
                       std::to_string(most_front_rows) + " rows");
  }
  if (outline.size() < SplineBasis::fewest_sites)
    throw InputError(table.name + " lists " + std::to_string(outline.size()) + " points" +
                     (columns.time ? " at the last time in " + table.label(*columns.time) : "") +
                     "; a front needs at least " + std::to_string(SplineBasis::fewest_sites) +
                     " rows of r and z");
  return outline;
}

/// Negative r and positive z make a front too, but more likely they are z and r.
void check_order_of_columns(const InputTable &table, const ListedCurve &outline)
{
  const BoundingBox box = bounds_of(outline);
  if (box.high.r < -box.low.r / 2 && -box.low.z < box.high.z / 2)
    throw InputError(table.name +
                     ": the first column is negative and the second positive, as if z came before r. "
                     "Name the columns 'r' and 'z' in a header");
}
} // namespace

FrontTable parse_front_table(const std::vector<std::string> &lines, const std::string &name)
{
  InputTable table = parse_table(lines, name, front_column_names());
  const FrontColumns columns = find_front_columns(table);
  const std::optional<Point> factors = unit_factors(table, columns);
  const ListedCurve listed = listed_points(table, columns, factors.value_or(Point{1, 1}));
  if (!columns.are_named)
    check_order_of_columns(table, listed);

  FrontTable front;
  front.has_units = factors.has_value();
  front.is_dimensionless =
      table.columns[columns.r].unit == no_unit || table.columns[columns.z].unit == no_unit;
  table.note_unused(table.other_columns({columns.r, columns.z, columns.time.value_or(columns.r)}));
  front.notes = table.notes;
  front.warnings = table.warnings;
  front.warnings.insert(front.warnings.end(), columns.warnings.begin(), columns.warnings.end());
  for (const ListedPoint &marker :
       as_front(listed, {name, front.has_units, columns.is_depth}, front.warnings)) {
    front.points.push_back(marker.point);
    front.rows.push_back(marker.line);
  }
  return front;
}
} // namespace imbibe
