#include <imbibe/errors.h>
#include <imbibe/fit/data/setting_column.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <cmath>

namespace imbibe
{
namespace
{
bool is_in_word(const std::string &text, std::size_t at)
{
  return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
}

/// The longest heading, with or without its unit, that stands here as a word of its own: its length and
/// column.
std::pair<std::size_t, std::size_t> heading_at(const std::string &formula, std::size_t at,
                                               const InputTable &table)
{
  std::pair<std::size_t, std::size_t> longest{0, 0};
  for (std::size_t i = 0; i < table.columns.size() && !is_in_word(formula, at - 1); ++i) {
    const std::string &heading = table.columns[i].heading;
    for (const std::string &term : {heading, squeezed(heading.substr(0, heading.find_first_of("([")))})
      if (term.size() > longest.first && !to_number(term) && formula.compare(at, term.size(), term) == 0 &&
          !is_in_word(formula, at + term.size()))
        longest = {term.size(), i};
  }
  return longest;
}

/// It may be given in one row, or in all alike.
double constant_in(const InputTable &table, const std::vector<const TableRow *> &rows, std::size_t column)
{
  std::optional<double> value;
  for (const TableRow *row : rows)
    if (!row->cells[column].empty()) {
      const double here = table.number(*row, column);
      if (value.value_or(here) != here)
        throw InputError(table.place(row->line) + ": " + table.label(column) +
                         " gives a parameter, so it must not change within a curve");
      value = here;
    }
  return value ? *value : table.number(*rows.front(), column);
}
} // namespace

SettingColumn::SettingColumn(const Settings &settings, const std::string &path, const std::string &formula,
                             const std::string &stated_unit, const InputTable &table)
    : path_(path), pieces_{""}
{
  for (std::size_t at = 0; at < formula.size();)
    if (const auto [size, column] = heading_at(formula, at, table); size > 0) {
      columns_.push_back(column);
      pieces_.emplace_back();
      at += size;
    } else
      pieces_.back() += formula[at++];
  if (columns_.empty())
    settings.reject("Fit/Columns", "gives " + path + " by no column's heading; " + table.listed_columns());
  find_unit(settings, stated_unit, table);
}

void SettingColumn::find_unit(const Settings &settings, const std::string &stated, const InputTable &table)
{
  const Quantity &quantity = settings.pattern(path_).quantity;
  const bool is_alone = pieces_ == std::vector<std::string>(2);
  unit_ = stated;
  if (*quantity.unit == 0 && !is_alone)
    return;
  std::optional<double> factor = stated.empty() ? std::nullopt : std::optional(table_unit(stated)->factor);
  for (const std::size_t column : columns_) {
    const std::optional<Unit> own = table_unit(table.columns[column].unit);
    if (!is_alone && !stated.empty() && own && own->powers != parse_unit(quantity.unit)->powers)
      continue;
    const std::optional<double> found = table.si_factor(column, quantity);
    if (found && factor.value_or(*found) != *found)
      settings.reject("Fit/Columns",
                      "gives " + path_ + " in another unit than that of " + table.label(column));
    factor = found ? found : factor;
  }
  if (stated.empty() && factor) {
    scale_ = *factor;
    unit_ = quantity.unit;
  }
}

bool SettingColumn::uses(std::size_t column) const
{
  return std::count(columns_.begin(), columns_.end(), column) > 0;
}

std::string SettingColumn::value_for(const std::vector<const TableRow *> &rows, const InputTable &table) const
{
  std::string formula = pieces_.front();
  for (std::size_t i = 0; i < columns_.size(); ++i)
    formula += "(" + to_text(constant_in(table, rows, columns_[i]), 15) + ")" + pieces_[i + 1];
  Settings holder({{path_, "", Pattern::expression(any_number, quantity::ratio), ""}});
  holder.set(path_, formula, {"Fit/Columns", {}});
  try {
    return to_text(scale_ * Expression(holder, path_, "columns")(std::nan("")), 15) + " " + unit_;
  } catch (const StageFailure &) {
    holder.reject(path_, "gives no number");
  }
}
} // namespace imbibe
