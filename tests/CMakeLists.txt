find_package(Catch2 2.13 REQUIRED)
include(Catch)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(relsim_tests ${test_sources})
target_link_libraries(relsim_tests PRIVATE relsim_cli Catch2::Catch2 rapidcheck)
# The time goes into the libraries under test; optimising Catch's macros only slows the build.
target_compile_options(relsim_tests PRIVATE -O0)
add_dependencies(relsim_tests relsim)

# Paths reach the tests through one file, so that the others stay in the compiler cache.
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS
  "RELSIM_PROGRAM=\"$<TARGET_FILE:relsim>\";RELSIM_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

catch_discover_tests(relsim_tests)
