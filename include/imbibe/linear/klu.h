#pragma once

#include <imbibe/errors.h>

#include <trilinos_klu_decl.h>

#include <new>

namespace imbibe
{
/// Our matrices are positive definite or diagonally dominant: they need no search for pivots or blocks, and
/// no scaling.
inline trilinos_klu_common klu_settings()
{
  trilinos_klu_common settings;
  trilinos_klu_defaults(&settings);
  settings.tol = 0;
  settings.btf = 0;
  settings.scale = -1;
  return settings;
}

inline void check_klu(const trilinos_klu_common &settings)
{
  if (settings.status == TRILINOS_KLU_OUT_OF_MEMORY)
    throw std::bad_alloc();
  if (settings.status != TRILINOS_KLU_OK)
    throw StageFailure("the flow's matrix is singular");
}
} // namespace imbibe
