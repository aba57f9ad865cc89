# The plugin that the program loads under mpirun or srun. Without MPI there is simply none.
set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Use MPI's C interface only")
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  add_library(relsim_mpi MODULE cli/mpi/plugin/main.cpp)
  set_target_properties(relsim_mpi PROPERTIES PREFIX "" OUTPUT_NAME relsim-mpi)
  target_include_directories(relsim_mpi PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(relsim_mpi PRIVATE MPI::MPI_CXX)
  add_dependencies(relsim relsim_mpi)
  # Not the platform's library folder: the program looks in ../lib/relsim from where it lies.
  install(TARGETS relsim_mpi LIBRARY DESTINATION lib/relsim)
endif()
