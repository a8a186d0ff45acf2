#pragma once

#include <imbibe/io/output_directory.h>
#include <imbibe/io/output_file.h>
#include <imbibe/io/table.h>

namespace imbibe
{
/// The tables and the list of frames in an output directory. One rank holds it.
class Results
{
public:
  explicit Results(const OutputDirectory &directory);

  void add_statistics(const Row &row);
  void add_front(const std::vector<Row> &rows);

  /// Where the next frame goes, relative to the directory and without an extension.
  std::string next_frame_name() const;

  /// Lists that frame in solution.pvd, once it is written.
  void add_frame(double time, const std::string &extension);

  void sync();

private:
  std::filesystem::path path_;
  OutputFile statistics_;
  OutputFile front_;
  std::vector<std::pair<double, std::string>> frames_;
};
} // namespace imbibe
