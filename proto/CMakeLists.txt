add_library(roadmap_proto STATIC roadmap/v1/roadmap.proto roadmap/v1/robot.proto)
target_include_directories(roadmap_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_link_libraries(roadmap_proto PUBLIC protobuf::libprotobuf gRPC::grpc++)
protobuf_generate(TARGET roadmap_proto LANGUAGE cpp)
protobuf_generate(TARGET roadmap_proto LANGUAGE grpc
  GENERATE_EXTENSIONS .grpc.pb.h .grpc.pb.cc
  PLUGIN "protoc-gen-grpc=\$<TARGET_FILE:gRPC::grpc_cpp_plugin>")
add_library(roadmap::proto ALIAS roadmap_proto)

if(ROADMAP_BUILD_PROGRAMS)
  add_library(roadmap_cluster_proto STATIC roadmap/cluster/records.proto)
  target_link_libraries(roadmap_cluster_proto PUBLIC roadmap_proto)
  protobuf_generate(TARGET roadmap_cluster_proto LANGUAGE cpp)

  add_library(roadmap_worker_proto STATIC roadmap/worker/messages.proto)
  target_link_libraries(roadmap_worker_proto PUBLIC roadmap_proto)
  protobuf_generate(TARGET roadmap_worker_proto LANGUAGE cpp)
endif()
