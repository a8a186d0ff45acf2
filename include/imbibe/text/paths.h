#pragma once

#include <filesystem>
#include <string>

namespace imbibe
{
/// Expands ~, ~name, $NAME and ${NAME} as a shell does; \$ is a plain $. For what is not defined it throws an
/// InputError that completes "the path ...", unless the path exists as it is typed.
std::filesystem::path expanded_path(const std::string &typed);
} // namespace imbibe
