#pragma once

#include <string>
#include <vector>

namespace imbibe
{
/// What the command line asks for.
struct Request
{
  std::string case_file;
  std::vector<std::string> assignments;
  bool validate = false;
  std::vector<std::string> sweeps;
  std::string case_table;
  std::string manifest;
  int levels = 0; ///< Of a convergence study.

  /// If not empty, the answer to a question such as --help; nothing is to be run.
  std::string answer;
};

/// Throws InputError.
Request parse_command_line(const std::vector<std::string> &arguments);
} // namespace imbibe
