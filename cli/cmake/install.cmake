# What `cmake --install` puts in place, and the Debian package of the same files.
include(GNUInstallDirs)

# The program writes these from its own table of commands, so they cannot fall behind it.
add_custom_command(TARGET relsim POST_BUILD VERBATIM
  COMMAND relsim help --completion > relsim.bash
  COMMAND relsim help --man > relsim.1
  COMMAND gzip -9nf relsim.1
  BYPRODUCTS relsim.bash relsim.1.gz)

install(TARGETS relsim)
install(FILES "${PROJECT_BINARY_DIR}/relsim.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/relsim.bash" RENAME relsim
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES cli/scenario.schema.json DESTINATION "${CMAKE_INSTALL_DATADIR}/relsim")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The relsim project" CACHE STRING "Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "\
From a YAML scenario, relsim simulates failures, repairs, standby switching,
buffers, queues and spare stocks. It solves the same model exactly where it
can, and says whether the two agree.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, graphviz, openmpi-bin")
set(CPACK_RELSIM_BUILD_DIR "${PROJECT_BINARY_DIR}")
set(CPACK_PROJECT_CONFIG_FILE "${CMAKE_CURRENT_LIST_DIR}/package_depends.cmake")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/package_modes.cmake")
include(CPack)
