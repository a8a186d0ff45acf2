#pragma once

#include <string>
#include <vector>

namespace imbibe
{
/// A line of a file, or several that a quoted cell joins.
struct TableLine
{
  std::size_t number = 0;
  std::string text;    ///< What stands before any comment.
  std::string comment; ///< Without its mark.
};

/// Parts text from comments, and leaves out blank lines and rules.
std::vector<TableLine> table_lines(const std::vector<std::string> &lines);

/// "NAME, row 3".
std::string place_in(const std::string &name, std::size_t line);
} // namespace imbibe
