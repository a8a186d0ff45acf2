#include <imbibe/errors.h>
#include <imbibe/io/checkpoint.h>
#include <imbibe/io/output_file.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <array>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

constexpr std::string_view signature = "imbibe checkpoint format ";
constexpr int format = 2;
constexpr std::size_t most_megabytes = 2000;

constexpr const char *newest = "checkpoint";
constexpr const char *previous = "checkpoint.previous";
} // namespace

std::string checksum(const std::string &bytes)
{
  constexpr std::uint32_t polynomial = 0xEDB88320; // CRC-32, as in zlib
  std::array<std::uint32_t, 256> of_byte{};
  for (std::uint32_t byte = 0; byte < of_byte.size(); ++byte) {
    of_byte[byte] = byte;
    for (int bit = 0; bit < 8; ++bit)
      of_byte[byte] = of_byte[byte] >> 1 ^ ((of_byte[byte] & 1U) != 0 ? polynomial : 0);
  }
  std::uint32_t crc = ~0U;
  for (const unsigned char byte : bytes)
    crc = crc >> 8 ^ of_byte[(crc ^ byte) & 0xFFU];
  return std::to_string(~crc);
}

std::string encode_checkpoint(const Record &record)
{
  const std::string checked = std::string(signature) + std::to_string(format) + '\n' + record.text();
  return checked + "crc32 " + checksum(checked) + '\n';
}

std::optional<Record> decode_checkpoint(const std::string &bytes)
{
  const std::string checked = bytes.substr(0, bytes.rfind("\ncrc32 ") + 1);
  if (bytes != checked + "crc32 " + checksum(checked) + '\n' || checked.rfind(signature, 0) != 0)
    return std::nullopt;
  const std::size_t end = checked.find('\n');
  if (const std::string found = checked.substr(signature.size(), end - signature.size());
      found != "1" && found != std::to_string(format))
    throw InputError("the checkpoint has format " + found + ", which needs a later version of imbibe");
  return Record::parse(checked.substr(end + 1));
}

void write_checkpoint(const fs::path &directory, const Record &record)
{
  const fs::path next = directory / "checkpoint.next";
  replace_file(next, encode_checkpoint(record));
  if (fs::exists(directory / newest))
    fs::rename(directory / newest, directory / previous);
  fs::rename(next, directory / newest);
  sync_folder(directory);
}

std::optional<FoundCheckpoint> find_checkpoint(const fs::path &directory)
{
  bool any = false;
  for (const char *name : {newest, previous})
    if (fs::exists(directory / name)) {
      any = true;
      if (const auto record = decode_checkpoint(read_bytes(directory / name, most_megabytes)))
        return FoundCheckpoint{*record, name == previous};
    }
  if (any)
    throw InputError("every checkpoint in " + in_quotes(directory.string()) +
                     " is damaged. Set Resume = false to start again; the results there will be kept");
  return std::nullopt;
}

void reinstate_previous_checkpoint(const fs::path &directory)
{
  replace_file(directory / newest, read_bytes(directory / previous, most_megabytes));
}
} // namespace imbibe
