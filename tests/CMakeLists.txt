find_package(GTest REQUIRED)
include(GoogleTest)

add_library(roadmap_test_support STATIC support/problems.cc support/process.cc)
target_link_libraries(roadmap_test_support PUBLIC roadmap::engine roadmap_flags)
target_compile_definitions(roadmap_test_support PUBLIC
  ROADMAP_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/roadmap"
  ROADMAPD_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/roadmapd"
  ROADMAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
roadmap_compile_by_folder(roadmap_test_support)

# One program of all the tests in a folder. Further arguments name subfolders that compile as one.
function(roadmap_add_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cc)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE roadmap_test_support GTest::gmock_main)
  roadmap_compile_by_folder(${name} ${ARGN})
  # The time goes into the code under test, and tests compile twice as fast this way.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_TIMEOUT 60)
endfunction()

roadmap_add_tests(engine_tests engine "runtime|arithmetic|polynomials|groebner|certify|homotopy"
                  "solve|determinantal|varieties|geometry" "steps|points|descent|gluing|cones|recursion|picture|scene|api"
                  "terrain|contact|cells|cells_check" "problem|lowering|unions"
                  "cylinders|reduction|deciding|structure"
                  "robot|robot_task|robot_plan|robot_check")

roadmap_add_tests(service_tests server)
target_link_libraries(service_tests PRIVATE roadmap_server roadmap::robot_files)

add_library(roadmap_fuzz_target OBJECT fuzz/readers_fuzzer.cc)
target_link_libraries(roadmap_fuzz_target PUBLIC roadmap::engine roadmap_flags)
if(ROADMAP_SANITIZE)
  add_executable(readers_fuzzer)
  target_link_libraries(readers_fuzzer PRIVATE roadmap_fuzz_target -fsanitize=fuzzer)
  return()
endif()

roadmap_add_tests(end_to_end_tests end_to_end)
target_link_libraries(end_to_end_tests PRIVATE roadmap::client roadmap_drawing)
add_dependencies(end_to_end_tests roadmap roadmapd)

add_test(NAME Units.JoiningFilesChangesNothing COMMAND ${CMAKE_CTEST_COMMAND}
  --build-and-test ${CMAKE_CURRENT_SOURCE_DIR}/units ${CMAKE_CURRENT_BINARY_DIR}/units
  --build-generator ${CMAKE_GENERATOR} --test-command ./units)

add_subdirectory(peers)
add_subdirectory(python)
add_subdirectory(cluster)
add_subdirectory(soak)

add_executable(roadmap_benchmark benchmark/benchmark.cc benchmark/cases.cc benchmark/comparison.cc
  benchmark/count_threads.cc benchmark/latency.cc benchmark/peer_input.cc)
roadmap_compile_by_folder(roadmap_benchmark)
target_link_libraries(roadmap_benchmark PRIVATE roadmap_test_support roadmap::robot_files CLI11::CLI11)
target_compile_options(roadmap_benchmark PRIVATE -O0)
add_dependencies(roadmap_benchmark roadmap roadmapd)

add_executable(planner_benchmark benchmark/planner_benchmark.cc)
target_link_libraries(planner_benchmark PRIVATE roadmap::engine roadmap_flags)
target_compile_options(planner_benchmark PRIVATE -O0)
