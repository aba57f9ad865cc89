# The program once more, with the folders whose state threads share under ThreadSanitizer. Their
# objects take the place of those in the libraries. A model's state belongs to one thread.
set(shared_state sim/base sim/run sim/simulator sim/store sim/study cli/batch)
list(TRANSFORM shared_state REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0/*.cpp")
file(GLOB sources CONFIGURE_DEPENDS ${shared_state})

add_executable(relsim_sanitized ${sources})
relsim_unite_folders(relsim_sanitized)
# Main comes after them, so that the linker keeps their copies of what is inline.
target_link_libraries(relsim_sanitized PRIVATE $<TARGET_OBJECTS:relsim> relsim_cli TBB::tbb
                                               xxhash_headers)
add_dependencies(relsim_sanitized relsim)
target_compile_options(relsim_sanitized PRIVATE -fsanitize=thread -O0 -g1)
target_link_options(relsim_sanitized PRIVATE -fsanitize=thread)
set_target_properties(relsim_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_dependencies(relsim_tests relsim_sanitized)

add_test(NAME "Threads do not race" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:relsim_sanitized>)
