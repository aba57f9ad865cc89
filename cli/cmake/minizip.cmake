# The minizip of zlib has no CMake package.
find_path(MINIZIP_INCLUDE_DIR minizip/unzip.h REQUIRED)
find_library(MINIZIP_LIBRARY minizip REQUIRED)
add_library(minizip UNKNOWN IMPORTED)
set_target_properties(minizip PROPERTIES IMPORTED_LOCATION "${MINIZIP_LIBRARY}"
                                         INTERFACE_INCLUDE_DIRECTORIES "${MINIZIP_INCLUDE_DIR}")
