#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// A parameter that each curve takes from its rows: a column, or a formula in the columns' headings.
class SettingColumn
{
public:
  /// The formula takes the numbers as they stand in the table. Its unit is the one stated, or that of its
  /// columns. Throws InputError where these disagree.
  SettingColumn(const Settings &settings, const std::string &path, const std::string &formula,
                const std::string &stated_unit, const InputTable &table);

  const std::string &path() const { return path_; }
  bool uses(std::size_t column) const;

  /// With its unit. Throws InputError, with the row.
  std::string value_for(const std::vector<const TableRow *> &rows, const InputTable &table) const;

private:
  void find_unit(const Settings &settings, const std::string &stated, const InputTable &table);

  std::string path_;
  std::vector<std::string> pieces_; ///< Of the formula, with a column between each two.
  std::vector<std::size_t> columns_;
  double scale_ = 1; ///< From the columns' unit to this one.
  std::string unit_;
};
} // namespace imbibe
