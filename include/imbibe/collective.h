#pragma once

#include <imbibe/errors.h>

#include <mpi.h>

#include <numeric>
#include <string>
#include <vector>

namespace imbibe
{
/// Gives every rank the report of the lowest rank whose report is not empty.
inline std::string first_report(std::string report, MPI_Comm communicator)
{
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &size);
  int first = report.empty() ? size : rank;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, communicator);
  if (first == size)
    return "";
  int length = static_cast<int>(report.size());
  MPI_Bcast(&length, 1, MPI_INT, first, communicator);
  report.resize(length);
  MPI_Bcast(report.data(), length, MPI_CHAR, first, communicator);
  return report;
}

inline double sum_over_ranks(double value, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, communicator);
  return value;
}

inline double max_over_ranks(double value, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator);
  return value;
}

/// These two take each value by itself, in place.
inline void sum_over_ranks(std::vector<double> &values, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                communicator);
}

inline void max_over_ranks(std::vector<double> &values, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                communicator);
}

inline bool on_any_rank(bool holds, MPI_Comm communicator)
{
  return max_over_ranks(holds ? 1 : 0, communicator) > 0;
}

/// Joins the ranks' shares of an array of plain values, in their order, on every rank.
class Gathering
{
public:
  Gathering(int own_count, MPI_Comm communicator) : communicator_(communicator), own_count_(own_count)
  {
    int size = 0;
    MPI_Comm_size(communicator, &size);
    MPI_Comm_rank(communicator, &rank_);
    counts_.resize(size);
    starts_.resize(size + 1);
    MPI_Allgather(&own_count, 1, MPI_INT, counts_.data(), 1, MPI_INT, communicator);
    std::partial_sum(counts_.begin(), counts_.end(), starts_.begin() + 1);
  }

  int total() const { return starts_.back(); }

  int own_start() const { return starts_[rank_]; }

  /// The other ranks get nothing if it is for the root alone.
  template <typename Value>
  void operator()(const Value *own, std::vector<Value> &all, bool for_root_alone = false) const
  {
    if (counts_.size() == 1)
      return all.assign(own, own + own_count_);
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(sizeof(Value), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    all.resize(for_root_alone && rank_ > 0 ? 0 : total());
    if (for_root_alone)
      MPI_Gatherv(own, own_count_, type, all.data(), counts_.data(), starts_.data(), type, 0, communicator_);
    else
      MPI_Allgatherv(own, own_count_, type, all.data(), counts_.data(), starts_.data(), type, communicator_);
    MPI_Type_free(&type);
  }

private:
  MPI_Comm communicator_;
  int rank_ = 0;
  int own_count_;
  std::vector<int> counts_;
  std::vector<int> starts_;
};

template <typename Value>
std::vector<Value> gathered(const std::vector<Value> &own, MPI_Comm communicator)
{
  std::vector<Value> all;
  Gathering(static_cast<int>(own.size()), communicator)(own.data(), all);
  return all;
}

template <typename Value>
std::vector<Value> gathered_on_root(const std::vector<Value> &own, MPI_Comm communicator)
{
  std::vector<Value> all;
  Gathering(static_cast<int>(own.size()), communicator)(own.data(), all, true);
  return all;
}

/// Does work that does not communicate. A StageFailure on some ranks becomes the same one on all.
template <typename Work>
void together_or_fail(MPI_Comm communicator, const Work &work)
{
  std::string failure;
  try {
    work();
  } catch (const StageFailure &error) {
    failure = error.what();
  }
  if (const std::string first = first_report(failure, communicator); !first.empty())
    throw StageFailure(first);
}
} // namespace imbibe
