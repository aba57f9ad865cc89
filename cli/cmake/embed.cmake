# relsim_embed(TARGET FUNCTION BASE FOLDER FILES FILE...)
#
# Builds files into TARGET, byte for byte. A relative FILE is below FOLDER. The code that wants them
# includes cli/embedded_file.hpp and declares, in namespace relsim::cli:
#
#   std::span<const EmbeddedFile> FUNCTION();  // In the order of FILES.
function(relsim_embed target function)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" BASE FILES)
  if(NOT arg_BASE OR NOT arg_FILES OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: relsim_embed(TARGET FUNCTION BASE FOLDER FILES FILE...)")
  endif()
  cmake_path(ABSOLUTE_PATH arg_BASE OUTPUT_VARIABLE base)
  set(paths)
  foreach(file IN LISTS arg_FILES)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${base}")
    list(APPEND paths "${file}")
  endforeach()

  set(source "${CMAKE_CURRENT_BINARY_DIR}/embedded/${function}.cpp")
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_embedded.cmake")
  add_custom_command(OUTPUT "${source}" DEPENDS ${paths} "${script}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-Dfunction=${function}" "-Dbase=${base}" "-Dpaths=${paths}"
            "-Dsource=${source}" -P "${script}"
    COMMENT "Embedding ${function}")
  target_sources(${target} PRIVATE "${source}")
  set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
