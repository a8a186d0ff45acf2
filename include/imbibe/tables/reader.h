#pragma once

#include <imbibe/tables/input_table.h>

namespace imbibe
{
inline constexpr std::size_t most_table_megabytes = 256;

/// Reads a table of two or more columns as people and their programs write it; doc/tables.md lists the forms.
/// The expected names are all that the caller may look for: they tell the header from titles and comments.
/// Throws InputError.
InputTable parse_table(const std::vector<std::string> &file_lines, const std::string &name,
                       const std::vector<std::string> &expected_names);
} // namespace imbibe
