#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace imbibe
{
/// Text as editors and spreadsheets save it (UTF-8, UTF-16 or Latin-1, any line ends) to lines of UTF-8, with
/// typographic spaces and minus signs made plain. Throws InputError for binary data.
std::vector<std::string> decode_lines(const std::string &bytes, const std::string &name);

/// Throws InputError if the file is missing, unreadable, a folder or too large.
std::string read_bytes(const std::filesystem::path &path, std::size_t most_megabytes);
} // namespace imbibe
