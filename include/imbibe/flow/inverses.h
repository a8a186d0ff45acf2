#pragma once

#include <imbibe/flow/sparse.h>

namespace imbibe
{
/// Applies the inverse of a symmetric positive definite block, which must outlive it.
class Inverse
{
public:
  virtual ~Inverse() = default;
  virtual void vmult(NodalVector &solution, const NodalVector &load) const = 0;
};

/// Sparse LU factors from Amesos.
std::unique_ptr<Inverse> factorise(const Block &block);
} // namespace imbibe
