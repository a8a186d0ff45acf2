#pragma once

#include <imbibe/io/output_file.h>

#include <string>

namespace imbibe
{
/// What a run says: to log.txt and, unless it is quiet, to the standard output. One rank holds it.
class Log
{
public:
  /// Appends to the file.
  Log(const std::filesystem::path &path, bool quiet);
  Log(const Log &) = delete;
  Log &operator=(const Log &) = delete;
  ~Log();

  void line(const std::string &text);

  /// Shown even when the log is quiet.
  void warning(const std::string &text);

  /// To the file alone, if it can still be written; the caller reports the error itself.
  void error(const std::string &text) noexcept;

  /// A terminal gets one line that is redrawn in place. A batch log gets a plain line now and then.
  void progress(const std::string &status, double seconds_spent, double seconds_left);

private:
  void clear_status();

  OutputFile file_;
  bool quiet_;
  bool on_terminal_;
  bool status_shown_ = false;
  double last_redraw_ = 0;
  double last_progress_line_ = 0;
};

/// Such as "42 s", "7 min" or "3.5 h".
std::string duration_text(double seconds);
} // namespace imbibe
