#pragma once

#include <imbibe/parameters/parameter.h>
#include <imbibe/text/units.h>

#include <vector>

namespace imbibe
{
/// The unit of a column that says that it has none.
inline constexpr const char *no_unit = "-";

/// As a case file would spell a unit that a heading has in capitals, such as "MM".
std::string spelled_unit(const std::string &text);

/// As parse_unit(), but also in the capitals that headings come in, such as "MM". Nothing for an empty text.
std::optional<Unit> table_unit(const std::string &text);

bool has_dimension_of(const std::string &unit, const Quantity &quantity);
bool is_pixel(const std::string &text);

/// Such as "-", "1" or "dimensionless".
bool says_no_unit(const std::string &text);

/// Whether a text is recognised as a unit, even as one that cannot be converted, such as pixels.
bool is_unit(const std::string &text);

/// A unit in a title, a comment or a footer.
struct UnitMention
{
  std::size_t line = 0;
  std::string unit;
  std::string subject;       ///< The word that it is said of, in lower case, as "r" in "r in mm".
  bool is_statement = false; ///< As "in mm", "(mm)" or "units: mm" are, and "the mm data" is not.
};

/// Leaves out the unit of a single value, as in "3 mm disc" or "Radius (mm): 3".
std::vector<UnitMention> unit_mentions(const std::string &remark, std::size_t line);
} // namespace imbibe
