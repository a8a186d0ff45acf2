#include <imbibe/io/output_file.h>
#include <imbibe/io/shared_file.h>
#include <imbibe/ranks.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

/// MPI counts in ints.
constexpr std::size_t most_bytes_at_once = 1 << 30;

/// MPI is given a bare name: Open MPI 4 overruns a buffer on a long path, and MPICH takes what stands before
/// a colon for a file system.
class WithinFolder
{
public:
  explicit WithinFolder(const fs::path &folder) : before_(fs::current_path(error))
  {
    fs::current_path(folder, error);
  }
  WithinFolder(const WithinFolder &) = delete;
  WithinFolder &operator=(const WithinFolder &) = delete;
  ~WithinFolder() { fs::current_path(before_, error); }

  std::error_code error;

private:
  fs::path before_;
};

/// Nothing if the call went well. MPI's own words seldom name the cause.
std::string fault_of(int status)
{
  if (status == MPI_SUCCESS)
    return "";
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EACCES)
    return std::strerror(errno);
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  return text.data();
}

std::string write_pieces(MPI_File file, const std::vector<FilePiece> &pieces)
{
  for (const auto &[start, bytes] : pieces)
    for (std::size_t done = 0; done < bytes.size(); done += most_bytes_at_once) {
      const int count = static_cast<int>(std::min(bytes.size() - done, most_bytes_at_once));
      MPI_Status status{};
      int written = 0;
      const std::uint64_t at = start + done;
      const int result =
          MPI_File_write_at(file, static_cast<MPI_Offset>(at), bytes.data() + done, count, MPI_BYTE, &status);
      MPI_Get_count(&status, MPI_BYTE, &written);
      if (result != MPI_SUCCESS || written != count)
        return fault_of(result != MPI_SUCCESS ? result : MPI_ERR_IO);
    }
  return "";
}

/// Into a file that is there. Returns the first fault of any rank.
std::string write_together(const fs::path &path, const std::vector<FilePiece> &own, MPI_Comm communicator)
{
  const WithinFolder folder(path.parent_path());
  std::string fault = first_report(folder.error ? folder.error.message() : "", communicator);
  if (!fault.empty())
    return fault;
  MPI_File file = MPI_FILE_NULL;
  errno = 0;
  fault = first_report(
      fault_of(MPI_File_open(communicator, path.filename().c_str(), MPI_MODE_WRONLY, MPI_INFO_NULL, &file)),
      communicator);
  if (!fault.empty())
    return fault;
  fault = write_pieces(file, own);
  for (const int status : {MPI_File_sync(file), MPI_File_close(&file)})
    fault = fault.empty() ? fault_of(status) : fault;
  return first_report(fault, communicator);
}
} // namespace

void replace_shared_file(const fs::path &path, const std::vector<FilePiece> &own, MPI_Comm communicator)
{
  const Ranks ranks(communicator);
  const bool has_bytes =
      std::any_of(own.begin(), own.end(), [](const FilePiece &piece) { return !piece.bytes.empty(); });
  if (!on_any_rank(has_bytes && !ranks.is_root(), communicator))
    return ranks.on_root([&] {
      replace_file(path, [&](OutputFile &file) {
        for (const FilePiece &piece : own)
          file.write(piece.bytes);
      });
    });

  const fs::path draft = draft_of(path);
  ranks.on_root([&] { const OutputFile emptied(draft); });
  const std::string fault = write_together(draft, own, communicator);
  ranks.on_root([&] {
    if (fault.empty())
      return rename_file(draft, path);
    std::error_code ignored;
    fs::remove(draft, ignored);
    throw RunFailure("cannot write " + in_quotes(draft.string()) + ": " + fault);
  });
}
} // namespace imbibe
