#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tables/declared_table.h>

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace imbibe
{
/// The table that a parameter names.
struct TableKind
{
  std::string path;
  std::string content; ///< Completes "it must name a table of ...".
  std::vector<ColumnKind> columns;
  std::size_t most_rows;
  std::string name_of_rows = "rows";
  std::set<std::size_t> bare_counts = {}; ///< See DeclaredTable.
  bool may_be_abridged = true;
};

/// Keeps the last table of each kind, since each of many cases reads the same few files.
class TableShelf
{
public:
  /// A case that is skimmed gets only the first and last few rows of one that has been opened before. Throws
  /// InputError.
  DeclaredTable open(Settings &settings, const TableKind &kind);

private:
  struct Kept
  {
    std::filesystem::path file;
    InputTable whole;
    InputTable abridged;
  };

  std::map<std::string, Kept> kept_;
};
} // namespace imbibe
