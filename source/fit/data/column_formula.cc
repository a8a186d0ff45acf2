#include <imbibe/errors.h>
#include <imbibe/fit/data/column_formula.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <cmath>

#include <boost/algorithm/string/case_conv.hpp>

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
    // Capitals throughout say nothing about how the name is written.
    const bool is_in_capitals = heading == boost::to_upper_copy(heading);
    for (const std::string &term : {heading, squeezed(heading.substr(0, heading.find_first_of("([")))})
      if (const std::string typed = formula.substr(at, term.size());
          term.size() > longest.first && !to_number(term) &&
          (is_in_capitals && term.size() > 1 ? boost::to_upper_copy(typed) : typed) == term &&
          !is_in_word(formula, at + term.size()))
        longest = {term.size(), i};
  }
  return longest;
}

double only_value(const InputTable &table, const std::vector<const TableRow *> &rows, std::size_t column)
{
  std::optional<double> value;
  for (const TableRow *row : rows)
    if (!is_gap(row->cells[column])) {
      const double here = table.number(*row, column);
      if (value.value_or(here) != here)
        throw InputError(table.place(row->line) + ": " + table.label(column) +
                         " gives a parameter, so it must not change within a curve");
      value = here;
    }
  return value ? *value : table.number(*rows.front(), column);
}
} // namespace

ColumnFormula::ColumnFormula(const std::string &text, const InputTable &table) : pieces_{""}
{
  for (std::size_t at = 0; at < text.size();)
    if (const auto [size, column] = heading_at(text, at, table); size > 0) {
      columns_.push_back(column);
      pieces_.emplace_back();
      at += size;
    } else
      pieces_.back() += text[at++];
}

bool ColumnFormula::has_gap(const TableRow &row) const
{
  return std::any_of(columns_.begin(), columns_.end(),
                     [&](std::size_t column) { return is_gap(row.cells[column]); });
}

std::optional<double> ColumnFormula::si_factor(const InputTable &table, const Quantity &quantity) const
{
  std::optional<double> factor;
  for (const std::size_t column : columns_) {
    const std::optional<double> own = table.si_factor(column, quantity);
    if (own && factor.value_or(*own) != *own)
      throw InputError(table.name + ": a formula in Fit/Columns mixes the unit of " + table.label(column) +
                       " with another. Give its own unit after it, in brackets");
    factor = own ? own : factor;
  }
  return factor;
}

double ColumnFormula::value_in(const TableRow &row, const InputTable &table) const
{
  if (is_one_column())
    return table.number(row, columns_.front());
  std::vector<double> numbers(columns_.size());
  std::transform(columns_.begin(), columns_.end(), numbers.begin(),
                 [&](std::size_t column) { return table.number(row, column); });
  return value_of(numbers, table.place(row.line));
}

double ColumnFormula::constant_in(const std::vector<const TableRow *> &rows, const InputTable &table) const
{
  std::vector<double> numbers(columns_.size());
  std::transform(columns_.begin(), columns_.end(), numbers.begin(),
                 [&](std::size_t column) { return only_value(table, rows, column); });
  return value_of(numbers, table.place(rows.front()->line));
}

/// An Expression has two variables. Any further numbers are written into its text.
double ColumnFormula::value_of(const std::vector<double> &numbers, const std::string &place) const
{
  std::string text = pieces_.front();
  for (std::size_t i = 0; i < numbers.size(); ++i)
    text +=
        "(" + (i < 2 ? "column_" + std::to_string(i + 1) : to_text(numbers[i], 15)) + ")" + pieces_[i + 1];
  if (text != compiled_text_) {
    Settings holder({{"Formula", "", Pattern::expression(any_number, quantity::ratio), ""}});
    holder.set("Formula", text, {"Fit/Columns", {}});
    compiled_.emplace(holder, "Formula", "column_1,column_2");
    compiled_text_ = text;
  }
  try {
    return (*compiled_)(numbers.front(), numbers[numbers.size() > 1 ? 1 : 0]);
  } catch (const StageFailure &) {
    throw InputError(place + ": a formula in Fit/Columns gives no number");
  }
}
} // namespace imbibe
