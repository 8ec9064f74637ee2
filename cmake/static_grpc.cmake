# Links a program with the archives of gRPC, Protocol Buffers and Abseil, where they are installed.
#
# As shared libraries these are some fifty files, and loading them takes a fifth of the time of a
# small command. Further arguments name the project's libraries that the program uses, which have to
# come before the archives. The shared libraries still follow, and the linker drops them as unneeded.
include(CheckCXXSourceCompiles)

function(roadmap_link_grpc_statically program)
  get_target_property(shared gRPC::grpc++ LOCATION)
  cmake_path(GET shared PARENT_PATH folder)
  file(GLOB archives ${folder}/libabsl_*.a)
  foreach(name grpc++ grpc gpr protobuf upb re2 cares address_sorting)
    list(APPEND archives ${folder}/lib${name}.a)
  endforeach()
  set(CMAKE_REQUIRED_LIBRARIES -Wl,--start-group ${archives} -Wl,--end-group ssl crypto z pthread)
  check_cxx_source_compiles("extern \"C\" void grpc_init(); int main() { grpc_init(); }"
                            ROADMAP_HAS_STATIC_GRPC)
  if(NOT ROADMAP_HAS_STATIC_GRPC)
    return()
  endif()
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE own)
  target_link_options(${program} PRIVATE -Wl,--as-needed)
  target_link_libraries(${program} PRIVATE -Wl,--start-group ${own} ${archives} -Wl,--end-group)
endfunction()
