cmake_minimum_required(VERSION 3.22)
project(relsim VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Reliability and queueing simulator that checks itself against exact values")

option(RELSIM_TESTS "Build the tests and the benchmark" OFF)
option(RELSIM_WERROR "Treat compiler warnings as errors" OFF)
option(RELSIM_UNITY "Compile the files of each folder as one unit" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# A fused multiply-add rounds differently, and a seed must give the same digits everywhere.
add_compile_options(-ffp-contract=off -fno-math-errno
                    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(RELSIM_WERROR)
  add_compile_options(-Werror)
endif()

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
include(cli/cmake/minizip.cmake)
include(cli/cmake/xxhash.cmake)

include(cli/cmake/embed.cmake)
include(cli/cmake/unite.cmake)

function(relsim_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(relsim_${folder} STATIC ${sources})
  relsim_unite_folders(relsim_${folder})
endfunction()

# These files have loops for the compiler to vectorise. Neither flag changes a result.
set_source_files_properties(sim/random/batch.cpp models/queue/simulate/lanes/buffers.cpp
                            PROPERTIES COMPILE_OPTIONS "-fopenmp-simd;-fno-trapping-math")

relsim_library(sim)
target_include_directories(relsim_sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(relsim_sim PUBLIC Boost::headers fmt::fmt
                                 PRIVATE Eigen3::Eigen minizip pugixml::pugixml TBB::tbb
                                         xxhash_headers yaml-cpp)

relsim_library(models)
target_link_libraries(relsim_models PUBLIC relsim_sim)

relsim_library(cli)
target_link_libraries(relsim_cli PUBLIC relsim_models nlohmann_json::nlohmann_json
                                 PRIVATE ${CMAKE_DL_LIBS})
relsim_embed(relsim_cli page_styles BASE cli/report/html FILES page.css figures.css)
target_compile_definitions(relsim_cli PUBLIC RELSIM_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE examples CONFIGURE_DEPENDS scenarios/*.yaml scenarios/*.csv scenarios/*.circuit)
relsim_embed(relsim_cli example_files BASE scenarios FILES ${examples})
relsim_embed(relsim_cli schema_files BASE cli FILES scenario.schema.json)

add_executable(relsim cli/main.cpp)
target_link_libraries(relsim PRIVATE relsim_cli CLI11::CLI11)
include(cli/cmake/mpi.cmake)
include(cli/cmake/install.cmake)

if(RELSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
