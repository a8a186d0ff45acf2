#pragma once

#include <imbibe/collective.h>

#include <functional>

namespace imbibe
{
/// The processes that work on one run.
class Ranks
{
public:
  explicit Ranks(MPI_Comm communicator);

  MPI_Comm communicator() const { return communicator_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Does work that does not communicate. If it fails on any rank, all throw the same InputError or
  /// RunFailure.
  void together(const std::function<void()> &work) const;

  /// The same for work that only the root does, such as writing a file.
  void on_root(const std::function<void()> &work) const;

  /// The root's answer, on every rank.
  bool root_says(bool answer) const { return on_any_rank(is_root() && answer, communicator_); }

private:
  MPI_Comm communicator_;
  int rank_ = 0;
  int size_ = 1;
};
} // namespace imbibe
