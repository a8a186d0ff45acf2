#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// The table that a parameter names.
struct TableFile
{
  /// `content` completes "it must name a table of ...". Throws InputError.
  TableFile(Settings &settings, const std::string &path, const std::string &content);

  std::string name; ///< For messages.
  std::string bytes;
  std::vector<std::string> lines;
};

/// Reads a table of two or more columns as people and their programs write it; doc/tables.md lists the forms.
/// The expected names are all that the caller may look for: they tell the header from titles and comments.
/// A column with one of the identifiers as its name holds names. Throws InputError.
InputTable parse_table(const std::vector<std::string> &file_lines, const std::string &name,
                       const std::vector<std::string> &expected_names,
                       const std::vector<std::string> &identifiers = {});

/// Reads a table whose first line is its header, and whose cells may be words as well as numbers. It may have
/// a single column. A heading's unit is what ends it in brackets. Throws InputError.
InputTable parse_listing(const std::vector<std::string> &file_lines, const std::string &name);
} // namespace imbibe
