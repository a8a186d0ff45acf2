#pragma once

#include <imbibe/collective.h>

#include <filesystem>
#include <functional>

namespace imbibe
{
/// The processes that work on one run.
class Ranks
{
public:
  explicit Ranks(MPI_Comm communicator)
      : communicator_(communicator), rank_(own_rank(communicator)), size_(count_of_ranks(communicator))
  {}

  MPI_Comm communicator() const { return communicator_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Does work that does not communicate. If it fails on any rank, all throw the same InputError or
  /// RunFailure.
  void together(const std::function<void()> &work) const;

  /// The same for work that only the root does, such as writing a file.
  void on_root(const std::function<void()> &work) const
  {
    together([&] { is_root() ? work() : void(); });
  }

  /// Of so many items, the first that this rank takes, and the first of the next.
  std::pair<std::size_t, std::size_t> even_share(std::size_t count) const
  {
    return {count * rank_ / size_, count * (rank_ + 1) / size_};
  }

  /// The root's answer, on every rank.
  bool root_says(bool answer) const { return on_any_rank(is_root() && answer, communicator_); }

private:
  MPI_Comm communicator_;
  int rank_;
  int size_;
};

inline void Ranks::together(const std::function<void()> &work) const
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
} // namespace imbibe
