# Gives roadmap::engine, roadmap::client and roadmap::robot_files.
include(CMakeFindDependencyMacro)
enable_language(C)
find_dependency(Threads)
find_dependency(OpenSSL COMPONENTS Crypto)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)
include("${CMAKE_CURRENT_LIST_DIR}/roadmap-targets.cmake")
