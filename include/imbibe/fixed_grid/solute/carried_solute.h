#pragma once

#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
/// The model's solute as a process. The problem must have its probes.
std::shared_ptr<const Process> carried_solute(const GridProblem &problem);
} // namespace imbibe
