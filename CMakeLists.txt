cmake_minimum_required(VERSION 3.25)
project(roadmap VERSION 0.1.0 LANGUAGES C CXX)

option(ROADMAP_BUILD_PROGRAMS "Build roadmap and roadmapd beside the libraries" ${PROJECT_IS_TOP_LEVEL})
option(ROADMAP_BUILD_TESTS "Build the tests" ${ROADMAP_BUILD_PROGRAMS})
option(ROADMAP_SANITIZE "Build with ASan, UBSan and the fuzzer; needs Clang" OFF)
option(ROADMAP_UNITY "Compile the files of a folder together, which is faster" ON)
option(ROADMAP_WARNINGS_AS_ERRORS "Fail on any compiler warning" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)
include(GNUInstallDirs)

if(ROADMAP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -gline-tables-only)
  add_link_options(-fsanitize=address,undefined)
  # Debian's gRPC and Protocol Buffers are built without assertions, and their headers must agree.
  add_compile_definitions(NDEBUG)
endif()

# What every hand-written target is compiled with.
add_library(roadmap_flags INTERFACE)
target_compile_options(roadmap_flags INTERFACE -Wall -Wextra -Wshadow
                       $<$<BOOL:${ROADMAP_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC bug 105329: this warning fires on plain std::string concatenation.
  target_compile_options(roadmap_flags INTERFACE -Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  # It would fire inside libstdc++ 12's stable_sort.
  target_compile_options(roadmap_flags INTERFACE -Wno-deprecated-declarations)
endif()
target_compile_definitions(roadmap_flags INTERFACE ROADMAP_VERSION="${PROJECT_VERSION}")

include(cmake/units.cmake)

find_package(Threads REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

add_subdirectory(engine)
add_subdirectory(proto)
add_subdirectory(client)
if(ROADMAP_BUILD_PROGRAMS)
  find_package(CLI11 REQUIRED)
  add_subdirectory(server)
  add_subdirectory(client/cli)
  if(NOT ROADMAP_SANITIZE)
    add_subdirectory(examples/ompl)
  endif()
  include(cmake/packaging.cmake)
endif()
if(ROADMAP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
