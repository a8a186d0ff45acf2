#include <imbibe/errors.h>
#include <imbibe/io/log.h>
#include <imbibe/text/text.h>

#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <set>

namespace imbibe
{
namespace
{
/// Open MPI gives its ranks a pseudo-terminal even when mpirun's own output goes to a file.
bool writes_to_terminal()
{
  return isatty(STDOUT_FILENO) != 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr;
}

std::uint64_t size_if_present(const std::filesystem::path &path)
{
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  return error ? 0 : size;
}
} // namespace

Log::Log(const std::filesystem::path &path, bool quiet)
    : file_(path, size_if_present(path)), quiet_(quiet), on_terminal_(!quiet && writes_to_terminal())
{}

Log::~Log()
{
  clear_status();
}

void Log::clear_status()
{
  if (status_shown_)
    std::cout << "\r\033[K" << std::flush;
  status_shown_ = false;
}

void Log::line(const std::string &text)
{
  clear_status();
  if (!quiet_)
    std::cout << text + '\n' << std::flush;
  file_.write(text + '\n');
}

void Log::warning(const std::string &text)
{
  static std::set<std::string> shown; // by the quiet logs of many cases
  if (quiet_ && !shown.insert(text).second)
    return file_.write("Warning: " + text + '\n');
  clear_status();
  std::cerr << "Warning: " + text + '\n';
  file_.write("Warning: " + text + '\n');
}

void Log::error(const std::string &text) noexcept
{
  try {
    file_.write("Error: " + text + '\n');
  } catch (const std::exception &) { // The disk may be what failed.
  }
}

void Log::progress(const std::string &status, double seconds_spent, double seconds_left)
{
  const auto text = [&] { return status + ", about " + duration_text(seconds_left) + " left"; };
  if (on_terminal_ && seconds_spent > last_redraw_ + 0.1) {
    std::cout << "\r\033[K" << text() << std::flush;
    status_shown_ = true;
    last_redraw_ = seconds_spent;
  } else if (!on_terminal_ && seconds_spent > 1.1 * last_progress_line_ + 10) {
    line(text());
    last_progress_line_ = seconds_spent;
  }
}

std::string duration_text(double seconds)
{
  if (seconds < 120)
    return to_text(std::ceil(seconds)) + " s";
  return seconds < 7200 ? to_text(std::round(seconds / 60)) + " min" : to_text(seconds / 3600, 3) + " h";
}
} // namespace imbibe
