#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
/// The front in Initial front/File. Gives the case its copy of the table, and the table's warnings. Throws
/// InputError unless the front can be meshed.
Front read_tabulated_front(Settings &settings, Case &input);
} // namespace imbibe
