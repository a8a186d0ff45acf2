#include <imbibe/io/checkpoint.h>
#include <imbibe/io/checksum.h>
#include <imbibe/io/output_file.h>
#include <imbibe/io/shared_file.h>
#include <imbibe/ranks.h>
#include <imbibe/text/text.h>

#include <fstream>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

constexpr std::string_view signature = "imbibe checkpoint format ";
constexpr char format = '3';
constexpr std::string_view crc_word = "crc32 ";

constexpr const char *newest = "checkpoint";
constexpr const char *previous = "checkpoint.previous";

std::string crc_line(std::uint32_t crc)
{
  return std::string(crc_word) + std::to_string(crc) + '\n';
}

/// What follows the arrays. Together the ranks' pieces must be all that stands before it.
std::string tail_after(const std::vector<FilePiece> &own, std::uint64_t end, MPI_Comm communicator)
{
  std::uint32_t crc = 0;
  for (const auto &[start, bytes] : own)
    crc ^= crc_in_whole(crc_of(bytes), end - start - bytes.size());
  MPI_Allreduce(MPI_IN_PLACE, &crc, 1, MPI_UINT32_T, MPI_BXOR, communicator);
  return '\n' + crc_line(crc_of("\n", crc));
}

std::ifstream opened(const fs::path &path)
{
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("cannot read " + in_quotes(path.string()) + ": " + std::strerror(errno));
  return file;
}

/// Fewer where the file ends.
std::string bytes_at(std::ifstream &file, std::uint64_t start, std::size_t count)
{
  std::string bytes(count, 0);
  file.clear();
  file.seekg(static_cast<std::streamoff>(start));
  bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(count)).gcount());
  return bytes;
}

/// The file has just given its head. Returns whether it is sound.
bool add_arrays(std::ifstream &file, Record &record, MPI_Comm communicator)
{
  const Ranks ranks(communicator);
  const Record listed = record.part("array");
  std::uint64_t end = file.tellg();
  const std::string head = bytes_at(file, 0, ranks.is_root() && !listed.values().empty() ? end : 0);
  std::vector<FilePiece> own{{0, head}};
  for (const auto &[name, text] : listed.values()) {
    const auto count = static_cast<std::uint64_t>(listed.numbers(name).at(0));
    const auto item_size = static_cast<std::size_t>(listed.numbers(name).at(1));
    const auto [first, last] = ranks.even_share(count);
    const std::uint64_t start = end + first * item_size;
    record.set_share(name, {item_size, bytes_at(file, start, (last - first) * item_size)});
    own.push_back({start, record.arrays().at(name)->bytes});
    end += count * item_size;
  }
  const std::string tail = listed.values().empty() ? "" : tail_after(own, end, communicator);
  return !on_any_rank(bytes_at(file, end, tail.size() + 1) != tail, communicator);
}

template <typename Exists, typename Read>
std::optional<FoundCheckpoint> newest_sound(const fs::path &directory, const Exists &exists, const Read &read)
{
  bool any = false;
  for (const char *name : {newest, previous})
    if (exists(directory / name)) {
      any = true;
      if (std::optional<Record> record = read(directory / name))
        return FoundCheckpoint{std::move(*record), name == previous};
    }
  if (any)
    throw InputError("every checkpoint in " + in_quotes(directory.string()) +
                     " is damaged. Set Resume = false to start again; the results there will be kept");
  return std::nullopt;
}
} // namespace

std::string encode_head(const Record &record)
{
  const std::string checked = std::string(signature) + format + '\n' + record.text();
  return checked + crc_line(crc_of(checked));
}

std::optional<Record> decode_head(std::istream &file)
{
  std::string checked;
  std::string line;
  while (std::getline(file, line) && line.rfind(crc_word, 0) != 0)
    checked.append(line) += '\n';
  if (!file.good() || line + '\n' != crc_line(crc_of(checked)) || checked.rfind(signature, 0) != 0)
    return std::nullopt;
  const std::size_t end = checked.find('\n');
  if (const std::string found = checked.substr(signature.size(), end - signature.size());
      found.size() != 1 || found[0] > format)
    throw InputError("the checkpoint has format " + found + ", which needs a later version of imbibe");
  return Record::parse(checked.erase(0, end + 1));
}

void write_checkpoint(const fs::path &directory, const Record &record, MPI_Comm communicator)
{
  const Ranks ranks(communicator);
  Record listed = record;
  std::vector<FilePiece> own{{}};
  std::uint64_t end = 0;
  for (const auto &[name, share] : record.arrays()) {
    const std::vector<std::uint64_t> sizes = gathered<std::uint64_t>({share->bytes.size()}, communicator);
    own.push_back({std::accumulate(sizes.begin(), sizes.begin() + ranks.rank(), end), share->bytes});
    const std::uint64_t size = std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0});
    listed.set_text("array: " + name,
                    std::to_string(size / share->item_size) + " " + std::to_string(share->item_size));
    end += size;
  }
  const std::string head = ranks.is_root() ? encode_head(listed) : "";
  std::uint64_t head_size = head.size();
  MPI_Bcast(&head_size, 1, MPI_UINT64_T, 0, communicator);
  for (FilePiece &piece : own)
    piece.start += head_size;
  own.front() = {0, head};
  const std::string tail = record.arrays().empty() ? "" : tail_after(own, head_size + end, communicator);
  if (ranks.is_root())
    own.push_back({head_size + end, tail});

  const fs::path next = directory / "checkpoint.next";
  replace_shared_file(next, own, communicator);
  ranks.on_root([&] {
    if (fs::exists(directory / newest))
      rename_file(directory / newest, directory / previous);
    rename_file(next, directory / newest);
    sync_folder(directory);
  });
}

std::optional<FoundCheckpoint> find_checkpoint(const fs::path &directory)
{
  return newest_sound(
      directory, [](const fs::path &path) { return fs::exists(path); },
      [](const fs::path &path) {
        std::ifstream file = opened(path);
        return decode_head(file);
      });
}

std::optional<FoundCheckpoint> load_checkpoint(const fs::path &directory, MPI_Comm communicator)
{
  const auto exists = [&](const fs::path &path) {
    std::error_code ignored;
    return on_any_rank(fs::exists(path, ignored), communicator);
  };
  return newest_sound(directory, exists, [&](const fs::path &path) {
    std::ifstream file;
    std::optional<Record> record;
    together_or_fail<InputError>(communicator, [&] { record = decode_head(file = opened(path)); });
    if (on_any_rank(!record, communicator) || !record || !add_arrays(file, *record, communicator))
      record.reset();
    return record;
  });
}

void reinstate_previous_checkpoint(const fs::path &directory)
{
  rename_file(directory / previous, directory / newest);
}
} // namespace imbibe
