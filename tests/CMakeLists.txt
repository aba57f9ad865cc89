find_package(Catch2 2.13 REQUIRED)
include(Catch)

# Starts the built program, for the tests and the benchmark.
add_library(relsim_harness STATIC support/program.cpp)
target_link_libraries(relsim_harness PUBLIC relsim_cli)
target_compile_definitions(relsim_harness PRIVATE
  RELSIM_PROGRAM="$<TARGET_FILE:relsim>" RELSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER test_sources EXCLUDE REGEX "/tests/(support/program\\.cpp$|fuzz/)")
add_executable(relsim_tests ${test_sources})
relsim_unite_folders(relsim_tests)
# Catch's own code, which this file asks for, must be compiled apart.
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(relsim_tests PRIVATE relsim_harness Catch2::Catch2 rapidcheck)
# The time goes into the libraries under test; optimising Catch's macros only slows the build.
target_compile_options(relsim_tests PRIVATE -O0)
add_dependencies(relsim_tests relsim)

# `./dev fuzz` links and runs these. Compiling them here keeps them in step with the readers.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(relsim_fuzzers OBJECT ${fuzz_sources})
target_link_libraries(relsim_fuzzers PRIVATE relsim_models)
target_compile_options(relsim_fuzzers PRIVATE -O0)
add_dependencies(relsim_tests relsim_fuzzers)

catch_discover_tests(relsim_tests)
add_subdirectory(races)

# Debian's own Python, since another on the path would not see its packages.
find_program(RELSIM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME "The JSON Schema is in step with the reader"
         COMMAND "${RELSIM_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/cli/schema/schema_test.py"
                 $<TARGET_FILE:relsim>)
add_test(NAME "Two ways to write or run one model agree"
         COMMAND "${RELSIM_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/trust/metamorphic_test.py"
                 $<TARGET_FILE:relsim>)
add_test(NAME "Stiff random models are covered by their intervals"
         COMMAND "${RELSIM_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/trust/stiff_test.py"
                 $<TARGET_FILE:relsim> 64)
