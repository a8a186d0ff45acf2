#pragma once

#include <string>
#include <vector>

namespace imbibe
{
/// Puts quotes round each cell of a row that would pass for the start of a comment, such as "#4" or
/// "10 % biochar", and so lose the numbers after it.
std::vector<std::string> with_marks_quoted(std::vector<std::string> lines);
} // namespace imbibe
