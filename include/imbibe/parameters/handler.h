#pragma once

#include <imbibe/parameters/settings.h>

namespace dealii
{
class ParameterHandler;
}

// The parameters as deal.II's ParameterHandler knows them. It is the authority on the formats.
namespace imbibe
{
void declare_parameters(const Settings &settings, dealii::ParameterHandler &handler);

enum class TreeFormat { json, xml };

/// Every parameter with its default and its documentation.
std::string print_tree(const Settings &settings, TreeFormat format);

/// Reads a case in either format, and returns its warnings. Throws InputError.
std::vector<std::string> read_tree(const std::filesystem::path &path, TreeFormat format, Settings &settings);
} // namespace imbibe
