# Run by CPack: the package depends on the libraries that the program itself is linked with.
# CPack's own search would add those of the plugins, which are optional.
set(folder "${CPACK_RELSIM_BUILD_DIR}/shlibdeps")
file(WRITE "${folder}/debian/control" "")
execute_process(COMMAND dpkg-shlibdeps -O "${CPACK_RELSIM_BUILD_DIR}/relsim"
  WORKING_DIRECTORY "${folder}" RESULT_VARIABLE status ERROR_VARIABLE complaint
  OUTPUT_VARIABLE depends OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT status EQUAL 0 OR NOT depends MATCHES "^shlibs:Depends=(.+)$")
  message(FATAL_ERROR "dpkg-shlibdeps, of the package dpkg-dev, failed: ${status}\n${complaint}")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${CMAKE_MATCH_1}")

# CPack is about to write this anew, and could not if `sudo cmake --install` had left it to root.
file(REMOVE "${CPACK_RELSIM_BUILD_DIR}/install_manifest.txt")
