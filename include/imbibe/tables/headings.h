#pragma once

#include <string>
#include <vector>

namespace imbibe
{
/// What names of columns are compared by: words in lower case, joined by underscores, as in "drop_volume".
std::string plain_name(const std::string &text);

struct Heading
{
  std::string name; ///< Plain.
  std::string unit;
};

/// Reads such as "r (mm)", "r [mm]", "r/mm", "r in mm", "r_mm" or "minutes". What stands where a unit belongs
/// is kept as one even if it is unknown, so that it cannot be lost.
Heading read_heading(const std::string &text);

/// Whether a plain name has one of the words, as "r_front" and "r2" have "r".
bool has_word_among(const std::string &name, const std::vector<std::string> &words);

/// Whether it is that of a column which names or describes its rows.
bool is_label(const std::string &name);

/// The unit in a cell of a row of units, such as "mm", "[mm]" or "in mm".
std::string bare_unit(const std::string &cell);
} // namespace imbibe
