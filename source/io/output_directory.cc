#include <imbibe/errors.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/text/text.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path &path, const std::string &cause)
{
  throw InputError("Output/Directory = " + in_quotes(path.string()) + " cannot be written: " + cause);
}
} // namespace

void OutputDirectory::check_writable(const fs::path &path)
{
  std::error_code ignored;
  fs::path existing = fs::absolute(path);
  while (!fs::exists(existing, ignored) && existing.has_relative_path())
    existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored))
    refuse(path, in_quotes(existing.string()) + " is not a folder");
  if (access(existing.c_str(), W_OK | X_OK) != 0)
    refuse(path, std::strerror(errno));
}

OutputDirectory::OutputDirectory(fs::path path) : path_(std::move(path))
{
  std::error_code error;
  fs::create_directories(path_, error);
  if (error)
    refuse(path_, error.message());
  lock_ = open((path_ / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0)
    refuse(path_, std::strerror(errno));

  // The system drops the lock when its holder dies. A file system without locks leaves the run unguarded.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    refuse(path_, "another run is using it. Wait for that run, or choose another directory");
  }
}

OutputDirectory::~OutputDirectory()
{
  close(lock_);
}

std::optional<fs::path> OutputDirectory::set_results_aside(bool is_for_fit) const
{
  // The checkpoints go first, so that a kill in between cannot leave one without its results.
  std::vector<std::string> names{
      "checkpoint.previous", "checkpoint",       "statistics.csv", "front.csv", "errors.csv",
      "drops.csv",           "drop_pattern.csv", "solution.pvd",   "solution",  "parameters.prm",
      "initial_front.csv",   "log.txt",          "scales.csv",     "mark.csv",  "outline.csv",
      "schedule_steps.csv",  "profiles.csv"};
  const bool holds_fit = fs::exists(path_ / trials_folder / guess_file);
  if (holds_fit || is_for_fit)
    names.insert(names.end(), {trials_folder, "fit.csv", "fitted.prm", "residuals.csv", "correlations.csv",
                               "alternatives.csv"});
  if (holds_fit)
    names.insert(names.end(), {"prediction", "plots"});
  return set_aside(names);
}

std::optional<fs::path> OutputDirectory::set_aside(const std::vector<std::string> &names) const
{
  int number = 1;
  while (fs::exists(path_ / "previous" / std::to_string(number)))
    ++number;
  const fs::path aside = path_ / "previous" / std::to_string(number);
  for (const std::string &name : names)
    if (fs::exists(path_ / name)) {
      fs::create_directories(aside);
      fs::rename(path_ / name, aside / name);
    }
  return fs::exists(aside) ? std::optional(aside) : std::nullopt;
}
} // namespace imbibe
