#include <imbibe/errors.h>
#include <imbibe/io/output_file.h>
#include <imbibe/text/text.h>

#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <cstring>

namespace imbibe
{
namespace
{
std::chrono::steady_clock::time_point next_sync;

bool skips_sync()
{
  return std::chrono::steady_clock::now() < next_sync;
}
} // namespace

void skip_syncs_for(double seconds)
{
  next_sync = std::chrono::steady_clock::now() + std::chrono::milliseconds(static_cast<int>(1000 * seconds));
}

OutputFile::OutputFile(std::filesystem::path path, std::uint64_t kept_bytes)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)), size_(kept_bytes)
{
  if (descriptor_ < 0)
    fail(errno);
  // On ext4 a file that has been cut to nothing is flushed as it is closed, even if it was empty.
  const auto size = static_cast<off_t>(size_);
  if (lseek(descriptor_, 0, SEEK_END) != size && ftruncate(descriptor_, size) != 0 &&
      errno != EINVAL) { // EINVAL: a device
    const int error = errno;
    close(descriptor_);
    fail(error);
  }
}

OutputFile::~OutputFile()
{
  close(descriptor_);
}

void OutputFile::write(std::string_view bytes)
{
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t written = ::write(descriptor_, bytes.data() + done, bytes.size() - done);
    if (written >= 0)
      done += written;
    else if (const int error = errno; error != EINTR) {
      [[maybe_unused]] const int ignored = ftruncate(descriptor_, static_cast<off_t>(size_));
      fail(error);
    }
  }
  size_ += bytes.size();
}

void OutputFile::sync()
{
  if (!skips_sync() && fdatasync(descriptor_) != 0 && errno != EINVAL)
    fail(errno);
}

void OutputFile::fail(int error) const
{
  throw RunFailure("cannot write " + in_quotes(path_.string()) + ": " + std::strerror(error));
}

void sync_folder(const std::filesystem::path &path)
{
  if (skips_sync())
    return;
  if (const int descriptor = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

std::filesystem::path draft_of(const std::filesystem::path &path)
{
  return path.string() + ".part";
}

void rename_file(const std::filesystem::path &from, const std::filesystem::path &to)
{
  std::error_code error;
  std::filesystem::rename(from, to, error);
  if (error)
    throw RunFailure("cannot write " + in_quotes(to.string()) + ": " + error.message());
}

void replace_file(const std::filesystem::path &path, const std::function<void(OutputFile &)> &write)
{
  const std::filesystem::path draft = draft_of(path);
  try {
    OutputFile file(draft);
    write(file);
    file.sync();
  } catch (const RunFailure &) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw;
  }
  rename_file(draft, path);
}

void replace_file(const std::filesystem::path &path, const std::string &content)
{
  replace_file(path, [&](OutputFile &file) { file.write(content); });
}
} // namespace imbibe
