#pragma once

#include <imbibe/parameters/expression.h>
#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// One column, or a formula in the columns' headings. It takes the numbers as they stand in the table.
class ColumnFormula
{
public:
  explicit ColumnFormula(std::size_t column) : pieces_(2), columns_{column} {}

  /// It has no columns if the text names none.
  ColumnFormula(const std::string &text, const InputTable &table);

  const std::vector<std::size_t> &columns() const { return columns_; }
  bool is_one_column() const { return pieces_ == std::vector<std::string>(2); }
  bool has_gap(const TableRow &row) const;

  /// What takes its values to SI, by the units of its columns. Throws InputError where these disagree.
  std::optional<double> si_factor(const InputTable &table, const Quantity &quantity) const;

  /// Both throw InputError, with the row.
  double value_in(const TableRow &row, const InputTable &table) const;

  /// Each column may have its value in one of the rows, or in all alike.
  double constant_in(const std::vector<const TableRow *> &rows, const InputTable &table) const;

private:
  double value_of(const std::vector<double> &numbers, const std::string &place) const;

  std::vector<std::string> pieces_; ///< With a column between each two.
  std::vector<std::size_t> columns_;
  mutable std::string compiled_text_;
  mutable std::optional<Expression> compiled_;
};
} // namespace imbibe
