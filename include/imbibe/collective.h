#pragma once

#include <imbibe/errors.h>

#include <mpi.h>

#include <string>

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
