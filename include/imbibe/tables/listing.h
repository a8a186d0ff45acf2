#pragma once

#include <imbibe/tables/header.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/input_table.h>

#include <functional>

namespace imbibe
{
/// The parts of a table whose cells may all be words.
struct Listing
{
  Dialect dialect;
  TableHeader header;
  std::vector<TableRow> rows;
};

/// Its header is the first line with a known heading, even as a comment. Throws InputError.
Listing split_listing(const std::vector<std::string> &file_lines, const std::string &name,
                      const std::function<bool(const std::string &heading)> &is_known);

/// Its name is a parameter's path as it was typed, perhaps with an entry, as in "Layers/Depths[2] (cm)".
Heading read_path_heading(const std::string &text);
} // namespace imbibe
