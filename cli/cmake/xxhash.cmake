# xxHash is compiled from its header, and Debian's package has no CMake configuration.
find_path(XXHASH_INCLUDE_DIR xxhash.h DOC "The folder that holds xxhash.h")
if(NOT EXISTS "${XXHASH_INCLUDE_DIR}/xxhash.h")
  message(FATAL_ERROR "xxhash.h was not found. Install xxHash (Debian: libxxhash-dev), "
                      "or name its folder with -DXXHASH_INCLUDE_DIR=FOLDER.")
endif()
add_library(xxhash_headers INTERFACE)
target_include_directories(xxhash_headers SYSTEM INTERFACE "${XXHASH_INCLUDE_DIR}")
