#include <imbibe/io/checksum.h>

#include <array>

namespace imbibe
{
namespace
{
// A CRC is a polynomial in x, whose highest bit stands for 1.
constexpr std::uint32_t crc_one = 0x80000000;
constexpr std::uint32_t crc_modulus = 0xEDB88320;

constexpr std::uint32_t times_x(std::uint32_t crc)
{
  return crc >> 1 ^ ((crc & 1U) != 0 ? crc_modulus : 0);
}

constexpr std::uint32_t crc_product(std::uint32_t a, std::uint32_t b)
{
  std::uint32_t product = 0;
  for (; a != 0; a <<= 1, b = times_x(b))
    product ^= (a & crc_one) != 0 ? b : 0;
  return product;
}

constexpr std::uint32_t shift_by_byte = crc_one >> 8;

constexpr std::array<std::uint32_t, 256> shifted_bytes = [] {
  std::array<std::uint32_t, 256> shifted{};
  for (std::uint32_t byte = 0; byte < shifted.size(); ++byte)
    shifted[byte] = crc_product(byte, shift_by_byte);
  return shifted;
}();
} // namespace

std::uint32_t crc_of(std::string_view bytes, std::uint32_t before)
{
  std::uint32_t crc = ~before;
  for (const unsigned char byte : bytes)
    crc = crc >> 8 ^ shifted_bytes[(crc ^ byte) & 0xFFU];
  return ~crc;
}

std::uint32_t crc_in_whole(std::uint32_t of_part, std::uint64_t bytes_after)
{
  for (std::uint32_t shift = shift_by_byte; bytes_after > 0;
       bytes_after /= 2, shift = crc_product(shift, shift))
    of_part = bytes_after % 2 == 1 ? crc_product(of_part, shift) : of_part;
  return of_part;
}

std::string checksum(const std::string &bytes)
{
  return std::to_string(crc_of(bytes));
}
} // namespace imbibe
