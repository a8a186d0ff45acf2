#pragma once

#include <imbibe/tables/dialect.h>

namespace imbibe
{
/// What the rows of a table look like.
struct TableShape
{
  Dialect dialect;
  std::vector<bool> is_numeric;   ///< For each column, whether most rows have a number in it.
  std::vector<bool> is_filled;    ///< Whether any row has anything in it.
  bool begins_with_index = false; ///< The first column counts or names the rows.
};

/// What the lines above the rows say.
struct TableHeader
{
  RowCells headings; ///< One for each column, or more if the rows leave the last ones empty. Or none.
  RowCells units;    ///< From a row of units, likewise.
  std::vector<TableLine> remarks;       ///< All the other text, as comments.
  std::vector<std::size_t> titles = {}; ///< The numbers of the other lines that are no comments.
  std::vector<TableLine> skipped;       ///< The lines between header and rows that are no comments.
};

/// Of the lines that fit the rows, the header is one with the expected names, rather than one without; then
/// one that is no comment; then the last. Throws InputError if a line has such names but does not fit.
TableHeader read_header(const std::vector<TableLine> &preamble, const TableShape &shape,
                        const std::vector<std::string> &expected_names, const std::string &table_name);
} // namespace imbibe
