# A project of its own, since libFuzzer needs clang. `./dev fuzz` builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(relsim_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link ${sanitizers})
add_link_options(-fsanitize=fuzzer ${sanitizers})
include_directories(${root})

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(yaml-cpp REQUIRED)
include(${root}/cli/cmake/minizip.cmake)
include(${root}/cli/cmake/xxhash.cmake)
link_libraries(fmt::fmt minizip pugixml::pugixml xxhash_headers yaml-cpp)

# The arguments are patterns of files, from the root of the source tree.
function(fuzz_library name)
  list(TRANSFORM ARGN PREPEND ${root})
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
endfunction()

function(fuzzer name)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  # The readers share files with code that simulates and solves, which is never called and so is
  # not compiled. A call that does get there crashes.
  target_link_options(${name} PRIVATE -no-pie LINKER:--unresolved-symbols=ignore-all)
endfunction()

fuzz_library(arithmetic sim/base/encoding.cpp sim/base/error.cpp sim/input/*expression.cpp
             sim/input/tokens.cpp sim/input/units.cpp)
fuzz_library(tables sim/input/csv/*.cpp sim/input/life/*.cpp sim/input/lists.cpp
             sim/input/text_file.cpp sim/diagnosis/fault_table.cpp)
fuzz_library(parts_table models/system/read/parts_table.cpp)
fuzz_library(workbooks sim/input/workbook/*.cpp)
fuzz_library(traces sim/input/trace/*.cpp)
set_target_properties(tables workbooks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
fuzz_library(scenarios sim/input/descriptions.cpp sim/input/field.cpp sim/input/*law*.cpp
             sim/input/named_table.cpp sim/input/yaml*.cpp sim/diagnosis/read_circuit.cpp
             sim/random/law.cpp sim/random/families.cpp
             sim/study/design.cpp sim/study/*measure*.cpp sim/study/parameter_values.cpp
             sim/study/read_run.cpp sim/study/scenario.cpp sim/study/sweep.cpp
             sim/sizing/axis.cpp sim/sizing/formula.cpp sim/sizing/*goal.cpp
             sim/sizing/varying_parameters.cpp sim/sizing/*problem.cpp
             sim/sizing/range_arithmetic.cpp sim/sizing/structure.cpp
             models/*/read.cpp models/*/read/*.cpp models/*/monotonicity.cpp
             models/*/monotonicity/*.cpp models/markov/measures.cpp models/markov/reachability.cpp
             models/*/spec.cpp models/system/qualitative_analysis.cpp)
target_link_libraries(scenarios PRIVATE Eigen3::Eigen)
fuzz_library(store sim/store/bytes.cpp sim/store/checkpoint.cpp sim/base/digest.cpp
             sim/store/snapshot.cpp sim/stats/histogram.cpp sim/stats/tally.cpp)

fuzzer(checkpoint store)
fuzzer(expression arithmetic)
fuzzer(csv arithmetic tables parts_table)
fuzzer(life arithmetic tables)
fuzzer(trace arithmetic tables traces)
fuzzer(workbook arithmetic tables workbooks)
fuzzer(scenario arithmetic tables scenarios)
# What else a scenario's reader calls comes from the program's own libraries, with no sanitizer. Of
# two definitions the first counts, which is the fuzzer's.
find_package(TBB REQUIRED)
target_link_libraries(scenario PRIVATE ${root}/build/release/librelsim_models.a
                                       ${root}/build/release/librelsim_sim.a TBB::tbb)
target_link_options(scenario PRIVATE LINKER:--allow-multiple-definition)
