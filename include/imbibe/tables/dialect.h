#pragma once

#include <imbibe/tables/lines.h>

#include <optional>

namespace imbibe
{
using RowCells = std::vector<std::string>;

/// How the lines of a file divide into cells.
struct Dialect
{
  std::string separators = ",";
  bool quotes_whole_lines = false; ///< As a spreadsheet does that holds each line in one cell.

  /// Then a run of separators counts as one, and no cell can be empty.
  bool is_spaced() const { return separators.find(' ') != std::string::npos; }
};

/// By a first line such as "sep=;".
std::optional<Dialect> declared_dialect(const std::vector<TableLine> &lines);

/// The declared one, or else the first that makes sense of the lines with numbers.
Dialect decide_dialect(const std::vector<TableLine> &lines);

RowCells split_cells(const std::string &text, const Dialect &dialect);
} // namespace imbibe
