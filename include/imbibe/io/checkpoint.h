#pragma once

#include <imbibe/text/record.h>

#include <filesystem>
#include <optional>

// A checkpoint is text. Its first line is "imbibe checkpoint format 2", and its last is "crc32 N", the
// decimal CRC-32 of all before it. Between them are lines "name = value":
//
//   setting: ...       each setting that may not change
//   results: ...       the lengths of the two tables, and the frames' times
//   state: ...         the dimensionless state, with depths and volumes over sqrt(k_z / k_r)
//   state: field, reach, values: NAME  the grid's LeafKeys in base64, its box's reach, and each stored field
//   state: field, box  before version 1.3 in place of those; see former_checkpoints.cc
//   state: core, tiles, resting ...   its Rim or TileWindow and its Resting liquid, if it has any
//   companion: ...     how far the error estimate has got, if it has begun
//   progress           the share done that the run last showed, if it is there
//   columns, last row  of statistics.csv; a resumed run keeps these columns
//
// A fit's has the settings, and for each forward run a "key N" and its history as "trial N: ...". Format 1 is
// the same without a field. tests/data holds one of each, which the tests resume.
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
