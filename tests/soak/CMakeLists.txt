add_executable(roadmap_soak clients.cc soak.cc)
roadmap_compile_by_folder(roadmap_soak)
target_link_libraries(roadmap_soak PRIVATE roadmap_test_support roadmap::client)
target_compile_definitions(roadmap_soak PRIVATE NATS_SERVER_PROGRAM="${NATS_SERVER}")
target_compile_options(roadmap_soak PRIVATE -O0)
add_dependencies(roadmap_soak roadmapd)

add_test(NAME soak.short COMMAND roadmap_soak 50 280)
add_test(NAME soak.nats COMMAND roadmap_soak 10 280 1)
