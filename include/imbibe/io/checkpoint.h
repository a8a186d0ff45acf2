#pragma once

#include <imbibe/text/record.h>

#include <filesystem>
#include <optional>

namespace imbibe
{
/// A line with the format's number, the record, and a line with the CRC-32 of all that.
std::string encode_checkpoint(const Record &record);

/// Nothing if it is damaged. Throws InputError if it is sound but from a later format.
std::optional<Record> decode_checkpoint(const std::string &bytes);

/// Flushes it and renames it into place, keeping the previous one.
void write_checkpoint(const std::filesystem::path &directory, const Record &record);

struct FoundCheckpoint
{
  Record record;
  bool is_previous = false; ///< The newest was damaged or missing.
};

/// The newest sound checkpoint, or nothing if none was written. Throws InputError if all are damaged.
std::optional<FoundCheckpoint> find_checkpoint(const std::filesystem::path &directory);

/// Makes the previous checkpoint the newest again.
void reinstate_previous_checkpoint(const std::filesystem::path &directory);

std::string checksum(const std::string &bytes);
} // namespace imbibe
