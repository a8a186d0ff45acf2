#pragma once

#include <imbibe/text/record.h>

#include <mpi.h>

#include <filesystem>
#include <optional>

// A checkpoint begins with a head of text. Its first line is "imbibe checkpoint format 3", and its last is
// "crc32 N", the decimal CRC-32 of all before it. Between them are lines "name = value":
//
//   setting: ...       each setting that may not change
//   results: ...       the lengths of the two tables, and the frames' times
//   state: ...         the dimensionless state, with depths and volumes over sqrt(k_z / k_r)
//   state: reach       of the grid's box
//   state: core, tiles, resting tiles   its Rim or TileWindow, and a summary of its Resting liquid, in base64
//   companion: ...     how far the error estimate has got, if it has begun
//   progress           the share done that the run last showed, if it is there
//   columns, last row  of statistics.csv; a resumed run keeps these columns
//   array: NAME        the number of an array's items, and the bytes in each
//
// If there are arrays, their plain bytes follow in that order. Then come a line's end, and another line
// "crc32 N" for all before it. A state, or the companion's, has these:
//
//   field, values: NAME   the grid's LeafKeys in the tree's order, and each stored field in them
//   resting leaves        each one's key and liquid
//   resting parts         the number of each one's summary
//   resting values: NAME  each field that rests
//
// A fit's has the settings, and for each forward run a "key N" and its history as "trial N: ...".
//
// Formats 1 and 2 are a head alone. In format 2 that can hold a grid; see former_checkpoints.cc. tests/data
// has some of each format, which the tests resume.
namespace imbibe
{
/// Each rank writes its shares of the arrays, and the root its text. The file is flushed and renamed into
/// place, and the previous one is kept. Collective.
void write_checkpoint(const std::filesystem::path &directory, const Record &record, MPI_Comm communicator);

struct FoundCheckpoint
{
  Record record;
  bool is_previous = false; ///< The newest was damaged or missing.
};

/// The newest sound head, or nothing if no checkpoint was written. Throws InputError if all are damaged, or
/// if it is of a later format.
std::optional<FoundCheckpoint> find_checkpoint(const std::filesystem::path &directory);

/// Likewise, but the whole file must be sound, and each rank gets an even share of the arrays. Collective.
std::optional<FoundCheckpoint> load_checkpoint(const std::filesystem::path &directory, MPI_Comm communicator);

/// Makes the previous checkpoint the newest again.
void reinstate_previous_checkpoint(const std::filesystem::path &directory);

/// A line with the format's number, the record's text, and a line with the CRC-32 of all that.
std::string encode_head(const Record &record);

/// From the start of a file. Nothing if it is damaged.
std::optional<Record> decode_head(std::istream &file);
} // namespace imbibe
