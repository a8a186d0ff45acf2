#pragma once

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

namespace imbibe
{
struct FilePiece
{
  std::uint64_t start;
  std::string_view bytes;
};

/// replace_file() for a file of which each rank has some pieces, in order. Collective. A fault is the same
/// RunFailure on all.
void replace_shared_file(const std::filesystem::path &path, const std::vector<FilePiece> &own,
                         MPI_Comm communicator);
} // namespace imbibe
