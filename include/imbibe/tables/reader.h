#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tables/input_table.h>

#include <functional>

namespace imbibe
{
/// The file of a table.
struct TableFile
{
  /// That which a parameter names. `content` completes "it must name a table of ...". Throws InputError.
  TableFile(Settings &settings, const std::string &path, const std::string &content);

  /// Before the rows are read, which takes far longer. Throws InputError.
  void check_size(std::size_t most_rows, const std::string &what) const;

  std::string name; ///< For messages.
  std::string bytes;
  std::vector<std::string> lines;
};

/// Reads a table of two or more columns as people and their programs write it; doc/tables.md lists the forms.
/// The expected names only tell the header from titles and comments. Throws InputError.
InputTable parse_table(const std::vector<std::string> &file_lines, const std::string &name,
                       const std::vector<std::string> &expected_names);

/// The same for one whose cells may all be words, so that only a known heading shows where it begins. It may
/// have a single column. A cell keeps what might be a comment.
InputTable parse_listing(const std::vector<std::string> &file_lines, const std::string &name,
                         const std::function<bool(const std::string &heading)> &is_known);
} // namespace imbibe
