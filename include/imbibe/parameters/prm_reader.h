#pragma once

#include <imbibe/errors.h>
#include <imbibe/parameters/settings.h>

namespace imbibe
{
inline constexpr std::size_t most_case_megabytes = 1;

InputError empty_case(const std::filesystem::path &path);

/// Reads a file in the syntax of deal.II's ParameterHandler, and returns its warnings. Throws InputError.
std::vector<std::string> read_prm(const std::filesystem::path &path, Settings &settings);

/// Splits "Section/Name=value", as given on the command line.
std::pair<std::string, std::string> split_assignment(const std::string &assignment,
                                                     const std::string &option);
} // namespace imbibe
