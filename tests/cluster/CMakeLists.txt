# deploy/setup unpacks one into the build folder, unless the system has it.
find_program(NATS_SERVER nats-server PATHS /usr/sbin ${PROJECT_BINARY_DIR}/tools/usr/sbin REQUIRED)

add_executable(cluster_tests
  ../server/store_contract_test.cc
  fault_test.cc
  nats_store_test.cc
  security_test.cc
  storage_test.cc
  sharing_test.cc
)
add_executable(cluster_benchmark benchmark.cc)

foreach(program cluster_tests cluster_benchmark)
  target_link_libraries(${program} PRIVATE roadmap_test_support roadmap::client)
  target_compile_definitions(${program} PRIVATE NATS_SERVER_PROGRAM="${NATS_SERVER}")
  target_compile_options(${program} PRIVATE -O0)
  add_dependencies(${program} roadmapd)
endforeach()

target_link_libraries(cluster_tests PRIVATE roadmap_cluster roadmap_cluster_proto PkgConfig::NATS GTest::gmock_main)
set_target_properties(cluster_tests PROPERTIES
  UNITY_BUILD ${ROADMAP_UNITY} RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
gtest_discover_tests(cluster_tests TEST_PREFIX Nats. DISCOVERY_TIMEOUT 60)
