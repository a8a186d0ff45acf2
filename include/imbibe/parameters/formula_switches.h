#pragma once

#include <string>

// What makes a formula jump. Its numbers must have no units.
namespace imbibe
{
/// With floor() in place of mod(a, b) and a % b, which the parser lacks.
std::string without_remainders(std::string formula);

/// A formula whose value changes just where one of this one's comparisons or roundings does. It is empty if
/// there are none.
std::string switches_of(const std::string &formula);
} // namespace imbibe
