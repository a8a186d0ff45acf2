#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

namespace imbibe
{
/// A file written without a buffer. Any fault, such as a full disk, is a RunFailure that names the file.
class OutputFile
{
public:
  /// Appends after the first `kept_bytes` of what is there.
  explicit OutputFile(std::filesystem::path path, std::uint64_t kept_bytes = 0);
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;
  ~OutputFile();

  /// Writes all of it or none.
  void write(std::string_view bytes);

  /// Returns when the disk holds what was written.
  void sync();

  std::uint64_t size() const { return size_; }

private:
  [[noreturn]] void fail(int error) const;

  std::filesystem::path path_;
  int descriptor_;
  std::uint64_t size_;
};

/// Returns when the disk holds the folder's list of files, as far as the file system can tell.
void sync_folder(const std::filesystem::path &path);

/// Where a file is written before it is renamed into place.
std::filesystem::path draft_of(const std::filesystem::path &path);

/// Throws RunFailure.
void rename_file(const std::filesystem::path &from, const std::filesystem::path &to);

/// Writes beside the file and renames into place, so that a kill leaves the old content or the new.
void replace_file(const std::filesystem::path &path, const std::function<void(OutputFile &)> &write);
void replace_file(const std::filesystem::path &path, const std::string &content);

/// For so many seconds from now, nothing waits for the disk. That would take longer than a small case does,
/// and a power cut then costs only such cases.
void skip_syncs_for(double seconds);
} // namespace imbibe
