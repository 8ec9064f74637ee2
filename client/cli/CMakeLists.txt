# The pages that `roadmap plot` writes are compiled in.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS drawing/page.html drawing/robot_page.html)
file(READ drawing/page.html page)
file(READ drawing/robot_page.html robot_page)
configure_file(drawing/page_template.h.in drawing/page_template.h @ONLY)

# Apart from the program, so that the tests can draw too.
add_library(roadmap_drawing STATIC drawing/layout.cc drawing/robot_page.cc drawing/svg.cc)
roadmap_compile_by_folder(roadmap_drawing)
target_compile_options(roadmap_drawing PRIVATE -O1)
target_include_directories(roadmap_drawing PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(roadmap_drawing PUBLIC roadmap::client PRIVATE roadmap_flags)

add_executable(roadmap
  arguments.cc
  completion.cc
  files.cc
  interruption.cc
  main.cc
  output.cc
  progress_line.cc
  robot_arguments.cc
  robot_commands.cc
  robot_text.cc
  table.cc
  text.cc
  trajectory.cc
)
roadmap_compile_by_folder(roadmap)
# CLI11 is slow to optimize.
target_compile_options(roadmap PRIVATE -O1)
if(ROADMAP_STATIC_GRPC AND NOT ROADMAP_SANITIZE)
  include(${PROJECT_SOURCE_DIR}/cmake/static_grpc.cmake)
  roadmap_link_grpc_statically(roadmap
    roadmap_drawing roadmap_robot_files roadmap_server roadmap_client roadmap_worker_proto roadmap_proto)
endif()
target_link_libraries(roadmap PRIVATE
  roadmap_drawing roadmap::robot_files roadmap_server CLI11::CLI11 roadmap_flags)

foreach(shell bash zsh fish)
  add_custom_command(TARGET roadmap POST_BUILD COMMAND roadmap completion ${shell} > roadmap.${shell})
endforeach()
