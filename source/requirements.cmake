# Stops now, saying what to do, where the build would fail minutes later with a compiler's message.
include(CheckCXXSourceCompiles)

# The code must compile as imbibe's sources do. What follows it is the message.
function(imbibe_require name code)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_REQUIRED_FLAGS "${DEAL_II_CXX_FLAGS} -w")
  set(CMAKE_REQUIRED_INCLUDES ${DEAL_II_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${DEAL_II_TARGET}) # from 9.5, the target carries the include paths
  check_cxx_source_compiles("${code}" IMBIBE_HAS_${name})
  if(NOT IMBIBE_HAS_${name})
    unset(IMBIBE_HAS_${name} CACHE) # so that the next attempt looks again
    message(FATAL_ERROR ${ARGN})
  endif()
endfunction()

function(imbibe_require_headers name headers)
  list(TRANSFORM headers REPLACE "(.+)" "#if !__has_include(<\\1>)\n#error no \\1\n#endif\n")
  list(JOIN headers "" code)
  imbibe_require(${name} "${code}" ${ARGN})
endfunction()

imbibe_require(FROM_CHARS "#include <charconv>
  void convert(char *text, double x) { std::from_chars(text, text + 1, x); std::to_chars(text, text + 1, x); }"
  "The compiler ${CMAKE_CXX_COMPILER} (${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}) is too old: its "
  "library has no std::from_chars for floating-point numbers. Load GCC 11 or later, or a compiler that uses its "
  "library, and a deal.II built with that; then configure in a new build folder.")

imbibe_require_headers(MPI mpi.h
  "The compiler ${CMAKE_CXX_COMPILER} does not find mpi.h. deal.II was built with ${DEAL_II_CXX_COMPILER}. Load the "
  "MPI that deal.II was built with, and configure in a new build folder with -DCMAKE_CXX_COMPILER=mpicxx.")

set(trilinos_advice "Use a deal.II built on Trilinos 16 or earlier, with Trilinos_ENABLE_Epetra, "
                    "Trilinos_ENABLE_Amesos and Trilinos_ENABLE_ML all ON.")
if(DEFINED DEAL_II_TRILINOS_WITH_EPETRA AND NOT DEAL_II_TRILINOS_WITH_EPETRA)
  message(FATAL_ERROR "deal.II's Trilinos has no Epetra. " ${trilinos_advice})
endif()
imbibe_require_headers(EPETRA Epetra_CrsMatrix.h "deal.II's Trilinos has no Epetra. " ${trilinos_advice})
imbibe_require_headers(AMESOS trilinos_klu_decl.h "deal.II's Trilinos has no Amesos with KLU. " ${trilinos_advice})
imbibe_require_headers(ML ml_MultiLevelPreconditioner.h "deal.II's Trilinos has no ML. " ${trilinos_advice})

# deal.II bundles only part of Boost, and does not use this itself.
imbibe_require_headers(BOOST boost/math/quadrature/gauss.hpp
  "deal.II's Boost lacks boost/math/quadrature/gauss.hpp. Unpack the whole of Boost "
  "${DEAL_II_BOOST_VERSION}, the version that deal.II has, and configure with -DCMAKE_CXX_FLAGS=-idirafter/its/folder.")
