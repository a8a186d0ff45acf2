#include <imbibe/collective.h>
#include <imbibe/run/ranks.h>

#include <filesystem>
#include <string>

namespace imbibe
{
Ranks::Ranks(MPI_Comm communicator) : communicator_(communicator)
{
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &size_);
}

void Ranks::together(const std::function<void()> &work) const
{
  constexpr char bad_input = 'i';
  constexpr char failure = 'f';
  std::string report; // the kind of error, then its message
  try {
    work();
  } catch (const InputError &error) {
    report = bad_input + std::string(error.what());
  } catch (const RunFailure &error) {
    report = failure + std::string(error.what());
  } catch (const std::filesystem::filesystem_error &error) {
    report = failure + ("cannot use '" + error.path1().string() + "': " + error.code().message());
  }

  report = first_report(report, communicator_);
  if (report.empty())
    return;
  if (report[0] == bad_input)
    throw InputError(report.substr(1));
  throw RunFailure(report.substr(1));
}

void Ranks::on_root(const std::function<void()> &work) const
{
  together([&] {
    if (is_root())
      work();
  });
}
} // namespace imbibe
