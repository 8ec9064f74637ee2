find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp REQUIRED)
# The CMake package of libnats names a static library that Debian does not ship.
find_package(PkgConfig REQUIRED)
pkg_check_modules(NATS REQUIRED IMPORTED_TARGET GLOBAL libnats)

add_library(roadmap_server STATIC
  store/database.cc
  store/job_rules.cc
  store/job_table.cc
  store/pieces.cc
  store/schema.cc
  store/sqlite_job_store.cc
  store/store_file.cc
  store/tally.cc
  store/turns.cc
  store/value_reader.cc
  compute/answers.cc
  compute/child_process.cc
  compute/execute.cc
  compute/link.cc
  compute/overseer.cc
  compute/perform.cc
  compute/problem_text.cc
  compute/process_runner.cc
  compute/ready_robots.cc
  compute/robot_values.cc
  compute/task_relay.cc
  compute/thread_runner.cc
  compute/worker_main.cc
  access.cc
  memory_budget.cc
  queries.cc
  query_pool.cc
  quota.cc
  server.cc
  service.cc
  telemetry.cc
  twin_waits.cc
  workers.cc
)
roadmap_compile_by_folder(roadmap_server)
target_link_libraries(roadmap_server
  PUBLIC roadmap::proto roadmap_worker_proto roadmap::engine
  PRIVATE spdlog::spdlog SQLite::SQLite3 OpenSSL::Crypto roadmap_flags)

# Apart from the rest, so that the command line starts without loading libnats.
add_library(roadmap_cluster STATIC
  cluster/blobs.cc
  cluster/claims.cc
  cluster/collector.cc
  cluster/deletion.cc
  cluster/holding.cc
  cluster/job_record.cc
  cluster/keyed_stream.cc
  cluster/ledger.cc
  cluster/mirror.cc
  cluster/nats_connection.cc
  cluster/nats_job_store.cc
  cluster/node_probe.cc
  cluster/reserve.cc
  cluster/room.cc
  cluster/shared_tasks.cc
  cluster/twins.cc
)
roadmap_compile_by_folder(roadmap_cluster)
target_link_libraries(roadmap_cluster
  PUBLIC roadmap_server
  PRIVATE roadmap_cluster_proto PkgConfig::NATS roadmap_flags)

add_executable(roadmapd
  daemon/counted_memory.cc
  daemon/descriptors.cc
  daemon/library_logs.cc
  daemon/metrics_page.cc
  daemon/roadmapd.cc
  daemon/settings.cc
)
roadmap_compile_by_folder(roadmapd)
# No time is spent in this code, and CLI11 is slow to optimize. Only the allocator is hot.
target_compile_options(roadmapd PRIVATE -O0)
set_source_files_properties(daemon/counted_memory.cc PROPERTIES COMPILE_OPTIONS -O2)
target_link_libraries(roadmapd
  PRIVATE roadmap_cluster prometheus-cpp::pull gRPC::grpc++_reflection CLI11::CLI11 roadmap_flags)
