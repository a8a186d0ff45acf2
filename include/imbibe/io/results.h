#pragma once

#include <imbibe/io/output_file.h>
#include <imbibe/text/record.h>
#include <imbibe/text/rows.h>

#include <optional>

namespace imbibe
{
/// In place of the extension of a frame whose fields are not written.
inline constexpr const char *no_fields = "none";

/// Where a frame goes, relative to the output directory and without an extension.
std::string frame_name(std::size_t index);

/// The tables and the list of frames in an output directory. One rank holds it.
class Results
{
public:
  /// Given a mark, it drops whatever was written after it.
  explicit Results(std::filesystem::path directory, const std::optional<Record> &mark);

  /// Throws InputError if the directory no longer holds all that was written up to the mark.
  static void check_complete(const std::filesystem::path &directory, const Record &mark);

  void add_statistics(const Row &row);
  /// To front.csv or profiles.csv, which is made with its first rows.
  void add_rows(const std::string &name, const std::vector<Row> &rows);

  /// Lists the next frame in solution.pvd, once it is written.
  void add_frame(double time, const std::string &extension);

  /// Flushes everything to the disk, and says how much there is.
  Record mark();

private:
  void write_pvd() const;

  std::filesystem::path directory_;
  OutputFile statistics_;
  std::map<std::string, OutputFile> by_frame_;
  std::vector<double> frame_times_;
  std::vector<std::string> extensions_;
};
} // namespace imbibe
