#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// CRC-32, as in zlib.
namespace imbibe
{
/// It goes on from that of the bytes before them.
std::uint32_t crc_of(std::string_view bytes, std::uint32_t before = 0);

/// What a part adds to the CRC of a whole in which so many bytes follow it. The whole's is the exclusive or
/// of these, so each rank can do its own parts.
std::uint32_t crc_in_whole(std::uint32_t of_part, std::uint64_t bytes_after);

/// In decimal.
std::string checksum(const std::string &bytes);
} // namespace imbibe
