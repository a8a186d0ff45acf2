# Stops now, saying what to do, where the build would fail minutes later with a compiler's message.
include(CheckCXXSourceCompiles)

# Sets IMBIBE_HAS_<name>: whether the code compiles as imbibe's sources do.
function(imbibe_check name code)
  if(NOT IMBIBE_HAS_${name})
    unset(IMBIBE_HAS_${name} CACHE) # so that each attempt looks again
  endif()
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_REQUIRED_FLAGS "${DEAL_II_CXX_FLAGS} -w")
  set(CMAKE_REQUIRED_INCLUDES ${DEAL_II_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${DEAL_II_TARGET}) # from 9.5, the target carries the include paths
  check_cxx_source_compiles("${code}" IMBIBE_HAS_${name})
endfunction()

# What follows the code is the message.
function(imbibe_require name code)
  imbibe_check(${name} "${code}")
  if(NOT IMBIBE_HAS_${name})
    message(FATAL_ERROR ${ARGN})
  endif()
endfunction()

function(imbibe_require_header name header)
  imbibe_require(${name} "#if !__has_include(<${header}>)\n#error\n#endif" ${ARGN})
endfunction()

imbibe_require(FROM_CHARS "#include <charconv>
  void convert(char *text, double x) { std::from_chars(text, text + 1, x); std::to_chars(text, text + 1, x); }"
  "The compiler ${CMAKE_CXX_COMPILER} (${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}) is too old: its "
  "library has no std::from_chars for floating-point numbers. Load GCC 11 or later, or a compiler that uses its "
  "library, and a deal.II built with that; then configure in a new build folder.")

imbibe_require_header(MPI mpi.h
  "The compiler ${CMAKE_CXX_COMPILER} does not find mpi.h. deal.II was built with ${DEAL_II_CXX_COMPILER}. Load the "
  "MPI that deal.II was built with, and configure in a new build folder with -DCMAKE_CXX_COMPILER=mpicxx.")

imbibe_require_header(KLU trilinos_klu_decl.h
  "deal.II's Trilinos has no KLU. Use a deal.II built on a Trilinos with Trilinos_ENABLE_TrilinosSS=ON.")

# ML comes first, as it is the quicker. Trilinos 17 has only MueLu.
imbibe_check(ML "#if !__has_include(<Epetra_CrsMatrix.h>) || !__has_include(<ml_MultiLevelPreconditioner.h>)\n#error\n#endif")
imbibe_check(MueLu "#if !__has_include(<MueLu_CreateTpetraPreconditioner.hpp>)\n#error\n#endif")
set(multigrids)
if(IMBIBE_HAS_ML AND (DEAL_II_TRILINOS_WITH_EPETRA OR NOT DEFINED DEAL_II_TRILINOS_WITH_EPETRA))
  list(APPEND multigrids ML)
endif()
if(IMBIBE_HAS_MueLu)
  list(APPEND multigrids MueLu)
endif()
if(NOT multigrids)
  message(FATAL_ERROR "deal.II's Trilinos has no multigrid. Use a deal.II built on a Trilinos with "
    "Trilinos_ENABLE_Tpetra and Trilinos_ENABLE_MueLu both ON, or Trilinos_ENABLE_Epetra and Trilinos_ENABLE_ML.")
endif()
list(GET multigrids 0 multigrid)
if(IMBIBE_MULTIGRID IN_LIST multigrids)
  set(multigrid ${IMBIBE_MULTIGRID})
elseif(IMBIBE_MULTIGRID)
  list(JOIN multigrids " and " found)
  message(FATAL_ERROR "IMBIBE_MULTIGRID is ${IMBIBE_MULTIGRID}, but deal.II's Trilinos has only ${found}.")
endif()
message(STATUS "Multigrid: ${multigrid}")

string(TOLOWER ${multigrid} multigrid_name)
set(multigrid_source ${PROJECT_SOURCE_DIR}/source/linear/multigrid/${multigrid_name}.cc)
target_sources(imbibe_library PRIVATE ${multigrid_source})

# deal.II bundles only part of Boost, and does not use this itself.
imbibe_require_header(BOOST boost/math/quadrature/gauss.hpp
  "deal.II's Boost lacks boost/math/quadrature/gauss.hpp. Unpack the whole of Boost "
  "${DEAL_II_BOOST_VERSION}, the version that deal.II has, and configure with -DCMAKE_CXX_FLAGS=-idirafter/its/folder.")
