#pragma once

#include <string>

namespace imbibe
{
/// Where muParser would read a formula otherwise than a person does, with the spelling that works; or
/// nothing. Completes "the formula ...".
std::string find_trap(const std::string &formula);

/// The same for habits from other languages, to go with muParser's own complaint.
std::string advice_on_syntax(const std::string &formula);
} // namespace imbibe
