find_package(GTest REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

# What Open MPI needs as root, or with more ranks than cores, and what shortens its start.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1)

function(imbibe_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
      "${mpi_environment};IMBIBE_BUILD=${PROJECT_BINARY_DIR};MPIEXEC=${MPIEXEC_EXECUTABLE};PYTHONDONTWRITEBYTECODE=1")
endfunction()

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cc)
# No two headers may define the same name.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/include/*.h)
list(TRANSFORM headers REPLACE "(.+)" "#include <\\1>\n")
list(JOIN headers "" includes)
file(GENERATE OUTPUT all_headers.cc CONTENT "${includes}")
add_executable(unit_tests ${unit_sources} ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cc)
target_link_libraries(unit_tests imbibe_library GTest::gtest)
target_compile_definitions(unit_tests PRIVATE IMBIBE_EXAMPLES="${PROJECT_SOURCE_DIR}/prm")
imbibe_setup_target(unit_tests ${flavour})
imbibe_add_test(unit unit_tests)

# The quick tests again, whole runs and a fit among them,
# with the assertions of the Debug deal.II and of the standard library, and under
# AddressSanitizer and UBSan.
if(DEAL_II_BUILD_TYPE MATCHES Debug AND flavour STREQUAL RELEASE)
  set(quick_sources ${unit_sources})
  list(FILTER quick_sources EXCLUDE REGEX "test_(convergence|flow|handler|mesher)")
  add_executable(debug_tests ${sources} ${multigrid_source} ${quick_sources})
  target_include_directories(debug_tests SYSTEM PRIVATE ${GSL_INCLUDE_DIRS})
  target_link_libraries(debug_tests GTest::gtest ${GSL_LIBRARIES})
  target_compile_definitions(debug_tests PRIVATE _GLIBCXX_ASSERTIONS IMBIBE_VERSION="${PROJECT_VERSION}")
  imbibe_setup_target(debug_tests DEBUG)
  target_compile_options(debug_tests PRIVATE -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_link_options(debug_tests PRIVATE -fsanitize=address,undefined)
  set_target_properties(debug_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  # These would take over a minute there, and are run above.
  imbibe_add_test(debug debug_tests
    --gtest_filter=-Surrogate.PowerLaws*:Tables.NoisyFrontTables:GridParts.AFlatFront*:Polygon.AreasAndChords*)
  imbibe_add_test(debug_on_two_ranks ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:debug_tests> --gtest_filter=Quick*)
  set_tests_properties(debug PROPERTIES COST 100)
  # Open MPI leaks by design.
  set_property(TEST debug debug_on_two_ranks APPEND PROPERTY ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endif()

# The program with the other multigrid, whose object the linker takes in place of the library's.
list(REMOVE_ITEM multigrids ${multigrid})
foreach(other ${multigrids})
  string(TOLOWER ${other} name)
  add_executable(imbibe_other_multigrid ../source/main.cc ../source/linear/multigrid/${name}.cc)
  target_link_libraries(imbibe_other_multigrid imbibe_library)
  imbibe_setup_target(imbibe_other_multigrid ${flavour})
endforeach()

file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(script ${program_tests})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "" name ${name})
  imbibe_add_test(${name} ${IMBIBE_PYTHON} -m pytest -q -p no:cacheprovider -m "not long" ${script})
endforeach()
imbibe_add_test(marked_long ${IMBIBE_PYTHON} -m pytest -q -p no:cacheprovider -m long ${CMAKE_CURRENT_SOURCE_DIR}/program)

imbibe_add_test(seeds ${IMBIBE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/benchmark/seeds.py 0 49
  ordinary laboratory combinations samples)
imbibe_add_test(histories ${IMBIBE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/benchmark/seeds.py 0 99 histories --only-finish)
imbibe_add_test(solute_seeds ${IMBIBE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/benchmark/seeds.py 0 99 solutes --only-finish)
imbibe_add_test(sheet_seeds ${IMBIBE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/benchmark/seeds.py 0 99 sheets --only-finish)
set_tests_properties(seeds histories marked_long sheet_seeds solute_seeds PROPERTIES TIMEOUT 7200 PROCESSORS 2)
set_tests_properties(configure fit_intervals histories install instruments marked_long range seeds sheet_seeds
  solute_seeds tensiometers PROPERTIES LABELS long)

# The longest start first, so that no core is idle at the end.
set_tests_properties(cases drops examples hard_cases properties PROPERTIES COST 100)
set_tests_properties(checkpoints field fit_input fits sessile soils PROPERTIES COST 50)
