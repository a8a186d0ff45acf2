#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace imbibe
{
/// Within a fit's directory: its checkpoint, its first guess, and the copies of tables that its trial runs
/// read.
inline constexpr const char *trials_folder = "trials";
inline constexpr const char *guess_file = "guess.prm";

/// A directory that this process alone writes to, for as long as the object lives.
class OutputDirectory
{
public:
  /// Creates and locks it. Throws InputError if it cannot be written or another run holds it.
  explicit OutputDirectory(std::filesystem::path path);
  OutputDirectory(const OutputDirectory &) = delete;
  OutputDirectory &operator=(const OutputDirectory &) = delete;
  ~OutputDirectory();

  /// The same check of the path, without creating anything.
  static void check_writable(const std::filesystem::path &path);

  const std::filesystem::path &path() const { return path_; }

  /// Moves those of these files that exist to a new folder under previous/, and returns that folder.
  std::optional<std::filesystem::path> set_aside(const std::vector<std::string> &names) const;

  /// The same for all that a run writes, and that a fit has written or is about to.
  std::optional<std::filesystem::path> set_results_aside(bool is_for_fit = false) const;

private:
  std::filesystem::path path_;
  int lock_ = -1;
};
} // namespace imbibe
