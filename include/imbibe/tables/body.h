#pragma once

#include <imbibe/tables/header.h>

namespace imbibe
{
/// Where the rows of a table stand among its lines.
struct TableBody
{
  TableShape shape;
  std::size_t begin = 0; ///< The lines before are titles and the header,
  std::size_t end = 0;   ///< and those from here on are footers.
};

/// Throws InputError if there are no rows of numbers, or if text interrupts them.
TableBody find_body(const std::vector<TableLine> &lines, const Dialect &dialect,
                    const std::string &table_name);
} // namespace imbibe
