find_library(TINYXML2_LIBRARY tinyxml2 REQUIRED)
find_library(YAML_CPP_LIBRARY yaml-cpp REQUIRED)
# assimp is loaded when a DAE file is read, under the name that goes with its headers.
find_library(ASSIMP_LIBRARY assimp REQUIRED)
file(REAL_PATH ${ASSIMP_LIBRARY} assimp_file)
string(REGEX MATCH "libassimp\\.so\\.([0-9]+)" assimp_name ${assimp_file})
set(ROADMAP_ASSIMP_PACKAGE libassimp${CMAKE_MATCH_1} PARENT_SCOPE)

add_library(roadmap_robot_files STATIC
  collada.cc
  input.cc
  mesh.cc
  plan_request.cc
  planning_scene.cc
  robot_files.cc
  srdf.cc
  trajectory.cc
  urdf.cc
  xml.cc
  yaml.cc
)
roadmap_compile_by_folder(roadmap_robot_files)
# The time goes into the parsers' libraries.
target_compile_options(roadmap_robot_files PRIVATE -O1)
target_compile_definitions(roadmap_robot_files PRIVATE ROADMAP_ASSIMP="${assimp_name}")
target_link_libraries(roadmap_robot_files
  PUBLIC roadmap::client
  PRIVATE roadmap::engine ${TINYXML2_LIBRARY} ${YAML_CPP_LIBRARY} ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:roadmap_flags>)
add_library(roadmap::robot_files ALIAS roadmap_robot_files)
