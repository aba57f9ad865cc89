file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
add_executable(relsim_bench ${bench_sources})
relsim_unite_folders(relsim_bench)
target_link_libraries(relsim_bench PRIVATE relsim_harness)
set_source_files_properties(plain_loop.cpp PROPERTIES COMPILE_OPTIONS -O3)
set_source_files_properties(speed.cpp PROPERTIES COMPILE_DEFINITIONS
  RELSIM_SYSTEMC_MODELS="${CMAKE_CURRENT_BINARY_DIR}/systemc_models")
add_dependencies(relsim_bench relsim)

# Only `./dev bench` installs SystemC and builds this. The standard must be that of the library.
add_executable(systemc_models EXCLUDE_FROM_ALL peers/systemc_models.cpp)
target_link_libraries(systemc_models PRIVATE systemc)
target_compile_options(systemc_models PRIVATE -O3)
set_target_properties(systemc_models PROPERTIES CXX_STANDARD 17)

# The benchmark of the coordinator is an MPI job itself, and looks for the plugin beside it.
file(CREATE_LINK ../relsim-mpi.so ${CMAKE_CURRENT_BINARY_DIR}/relsim-mpi.so SYMBOLIC)
