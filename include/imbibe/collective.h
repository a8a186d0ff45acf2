#pragma once

#include <imbibe/errors.h>

#include <mpi.h>

#include <numeric>
#include <string>
#include <type_traits>
#include <vector>

namespace imbibe
{
inline int own_rank(MPI_Comm communicator)
{
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

inline int count_of_ranks(MPI_Comm communicator)
{
  int count = 0;
  MPI_Comm_size(communicator, &count);
  return count;
}

/// Gives every rank the report of the lowest rank whose report is not empty.
inline std::string first_report(std::string report, MPI_Comm communicator)
{
  const int size = count_of_ranks(communicator);
  int first = report.empty() ? size : own_rank(communicator);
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
template <typename Values, typename = std::enable_if_t<std::is_same_v<typename Values::value_type, double>>>
void sum_over_ranks(Values &values, MPI_Comm communicator)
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

/// MPI's type for so many bytes. With it the counts stay within an int.
struct PlainType
{
  explicit PlainType(std::size_t bytes)
  {
    MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &handle);
    MPI_Type_commit(&handle);
  }
  PlainType(const PlainType &) = delete;
  PlainType &operator=(const PlainType &) = delete;
  ~PlainType() { MPI_Type_free(&handle); }

  MPI_Datatype handle = MPI_DATATYPE_NULL;
};

/// The last is their sum.
inline std::vector<int> starts_of(const std::vector<int> &counts)
{
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  return starts;
}

/// Joins the ranks' shares of an array of plain values, in their order, on every rank.
class Gathering
{
public:
  Gathering(int own_count, MPI_Comm communicator)
      : communicator_(communicator), rank_(own_rank(communicator)), own_count_(own_count),
        counts_(count_of_ranks(communicator))
  {
    MPI_Allgather(&own_count, 1, MPI_INT, counts_.data(), 1, MPI_INT, communicator);
    starts_ = starts_of(counts_);
  }

  int total() const { return starts_.back(); }

  int own_start() const { return starts_[rank_]; }

  /// The other ranks get nothing if it is for the root alone.
  template <typename Value>
  void operator()(const Value *own, std::vector<Value> &all, bool for_root_alone = false) const
  {
    if (counts_.size() == 1)
      return all.assign(own, own + own_count_);
    const PlainType type(sizeof(Value));
    all.resize(for_root_alone && rank_ > 0 ? 0 : total());
    if (for_root_alone)
      MPI_Gatherv(own, own_count_, type.handle, all.data(), counts_.data(), starts_.data(), type.handle, 0,
                  communicator_);
    else
      MPI_Allgatherv(own, own_count_, type.handle, all.data(), counts_.data(), starts_.data(), type.handle,
                     communicator_);
  }

private:
  MPI_Comm communicator_;
  int rank_;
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

/// Does work that does not communicate. Such a failure on some ranks becomes the same one on all.
template <typename Failure = StageFailure, typename Work>
void together_or_fail(MPI_Comm communicator, const Work &work)
{
  std::string failure;
  try {
    work();
  } catch (const Failure &error) {
    failure = error.what();
  }
  if (const std::string first = first_report(failure, communicator); !first.empty())
    throw Failure(first);
}
} // namespace imbibe
