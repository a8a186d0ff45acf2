cmake_minimum_required(VERSION 3.18)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
endif()
project(imbibe VERSION 1.3.0 LANGUAGES NONE
        DESCRIPTION "Wetting fronts in porous substrates")

option(IMBIBE_TESTS "Build the tests; needs GoogleTest" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one file, which halves the time of a first build" ON)
option(IMBIBE_WERROR "Treat the compiler's warnings as errors" OFF)
set(IMBIBE_MULTIGRID "" CACHE STRING "ML or MueLu; by default the first of them that Trilinos has")

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI TRILINOS P4EST MUPARSER)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "imbibe needs a deal.II built with DEAL_II_WITH_${feature}=ON; "
                        "the one in ${DEAL_II_PATH} is not.")
  endif()
endforeach()

# deal.II's compilers, unless the user names others: a deal.II built by mpicxx tells no other where mpi.h is.
macro(imbibe_enable_language language variable)
  if(NOT CMAKE_${language}_COMPILER AND "$ENV{${variable}}" STREQUAL "" AND EXISTS "${DEAL_II_${language}_COMPILER}")
    set(CMAKE_${language}_COMPILER "${DEAL_II_${language}_COMPILER}" CACHE FILEPATH "${language} compiler")
  endif()
  enable_language(${language})
endmacro()
imbibe_enable_language(CXX CXX)
imbibe_enable_language(C CC)

find_package(GSL 2.2)
if(NOT GSL_FOUND)
  message(FATAL_ERROR "imbibe needs the GNU Scientific Library, 2.2 or later, for its fits. Install it (libgsl-dev) or "
                      "load its module; -DGSL_ROOT_DIR=... names its folder.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Reading deal.II's headers takes longer than compiling most files.
function(imbibe_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(files ${target} SOURCES)
  foreach(file ${files})
    if(NOT file MATCHES /linear/multigrid/ AND file MATCHES ".*/(source|tests)/([a-z_]+)/")
      set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_2})
    endif()
  endforeach()
endfunction()

# Gives a target deal.II's flags and libraries. The flavour is DEBUG or RELEASE.
function(imbibe_setup_target target flavour)
  deal_ii_setup_target(${target} ${flavour})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  # deal.II's flags object to every std::array initialiser, and Debian's double the build time with -g.
  target_compile_options(${target} PRIVATE -Wno-missing-braces $<$<CONFIG:Release>:-g0>)
  # They also put -O2 after CMake's -O3, which is quicker on the grid and takes no longer to build.
  if(flavour STREQUAL RELEASE)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O3>)
  endif()
  # Unrolling every loop, as they also ask, costs a third of the build and gains nothing here.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-unroll-all-loops -fno-unroll-loops>)
  # With their -fPIC, no function could otherwise be inlined unless it is private or marked so.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
imbibe_compile_by_folder(${target})
  # To a wrapper, MPI's headers are not system headers, and their unused C++ bindings draw warnings in every file.
  if(CMAKE_CXX_COMPILER MATCHES "/mpi[^/]*$")
    target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  endif()
  if(IMBIBE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(flavour DEBUG)
else()
  set(flavour RELEASE)
endif()

file(GLOB sources CONFIGURE_DEPENDS source/*/*.cc source/*/*/*.cc)
list(FILTER sources EXCLUDE REGEX /linear/multigrid/) # requirements.cmake chooses one
add_library(imbibe_library STATIC ${sources})
set_target_properties(imbibe_library PROPERTIES OUTPUT_NAME imbibe)
target_compile_definitions(imbibe_library PRIVATE IMBIBE_VERSION="${PROJECT_VERSION}")
imbibe_setup_target(imbibe_library ${flavour})
target_include_directories(imbibe_library SYSTEM PRIVATE ${GSL_INCLUDE_DIRS})
target_link_libraries(imbibe_library ${GSL_LIBRARIES})
include(source/requirements.cmake) # here, where deal.II's targets are known

add_executable(imbibe source/main.cc)
target_link_libraries(imbibe imbibe_library)
imbibe_setup_target(imbibe ${flavour})

# Debian's python3-* packages belong to the system's Python, which need not be first on the PATH.
find_program(IMBIBE_PYTHON python3 HINTS /usr/bin DOC "The Python that has matplotlib, for imbibe-plot")
file(READ source/tools/imbibe-plot plot_script)
if(IMBIBE_PYTHON)
  string(REPLACE "/usr/bin/env python3" ${IMBIBE_PYTHON} plot_script "${plot_script}")
endif()
file(WRITE ${PROJECT_BINARY_DIR}/CMakeFiles/imbibe-plot "${plot_script}")
file(COPY ${PROJECT_BINARY_DIR}/CMakeFiles/imbibe-plot DESTINATION . FILE_PERMISSIONS
     OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
configure_file(source/tools/imbibe-paraview . COPYONLY)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/source/tools ${PROJECT_BINARY_DIR}/tools SYMBOLIC)

include(source/install.cmake)

if(IMBIBE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
