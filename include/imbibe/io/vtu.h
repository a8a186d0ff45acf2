#pragma once

#include <imbibe/io/output_file.h>
#include <imbibe/mesh/mesh.h>

#include <string>

namespace imbibe
{
/// Fields on six-node triangles, in the run's units.
struct Frame
{
  double time = 0;
  std::vector<Point> nodes;
  std::vector<Mesh::Cell> cells;
  std::vector<double> pressure;
  std::vector<Point> velocity;
};

/// Quadratic triangles in the x-y plane, with x = r and y = z. deal.II's DataOut writes single precision, in
/// which the smallest cells collapse; this writes double.
void write_vtu(OutputFile &file, const Frame &frame);

/// ParaView's list of the frames' times and files.
std::string pvd_text(const std::vector<std::pair<double, std::string>> &frames);
} // namespace imbibe
