#pragma once

#include <imbibe/fixed_grid/problem.h>

// What a sample's faces and layers ask of the cells, wherever the liquid is.
namespace imbibe
{
/// To the nearest face that the weather or a covering supply acts on; infinite if there is none.
double distance_to_weather(const GridCell &cell, const GridProblem &problem);

/// In a bounded sample, where it is wet.
double size_near_faces(const GridCell &cell, const GridProblem &problem);

/// On the lattice. A column's cells grow with the depth, as a front does, and never change.
double size_in_column(const Leaf &leaf, const GridProblem &problem);
} // namespace imbibe
