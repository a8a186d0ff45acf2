#pragma once

#include <imbibe/parameters/parameter.h>

// The one rule for lists, in a case file, in --set and in --sweep.
namespace imbibe
{
inline constexpr const char *decimal_comma_advice = "seems to have a decimal comma: write a point, as in 0.5";

/// For a text with a comma, where one number belongs.
std::string advice_on_comma(const std::string &text);

/// The entries, which commas or semicolons separate. Empty ones are dropped.
std::vector<std::string> list_items(const std::string &list);

/// The values of a sweep. A formula's own commas, and the semicolons within a list, do not separate them.
std::vector<std::string> sweep_values(const std::string &list, Pattern::Kind kind);

/// How a list of numbers could be misread, if it could. Completes "the list ...". A sweep has no use for one
/// value, so there 1,2 is two.
std::string doubt_about(const std::string &list, bool is_sweep = false);
} // namespace imbibe
