# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/roadmap)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/roadmap)
foreach(library engine proto client robot_files)
  set_target_properties(roadmap_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS roadmap_${library} EXPORT roadmap-targets INCLUDES DESTINATION ${headers})
endforeach()
install(EXPORT roadmap-targets NAMESPACE roadmap:: DESTINATION ${package})
write_basic_package_version_file(roadmap-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/roadmap-config.cmake ${PROJECT_BINARY_DIR}/roadmap-config-version.cmake
  DESTINATION ${package})

# These are all of the public headers.
install(FILES engine/api/engine.h engine/api/robot.h DESTINATION ${headers}/engine/api)
install(FILES engine/answers/answers.h engine/answers/choices.h engine/answers/options.h
  engine/answers/robot_answers.h engine/answers/robot_model.h
  DESTINATION ${headers}/engine/answers)
install(FILES engine/runtime/error.h engine/runtime/limits.h engine/runtime/recursion_shape.h
  DESTINATION ${headers}/engine/runtime)
install(FILES client/client.h DESTINATION ${headers}/client)
install(FILES client/robot_files/robot_files.h DESTINATION ${headers}/client/robot_files)
install(FILES
  proto/roadmap/v1/roadmap.proto
  proto/roadmap/v1/robot.proto
  ${PROJECT_BINARY_DIR}/proto/roadmap/v1/robot.pb.h
  ${PROJECT_BINARY_DIR}/proto/roadmap/v1/roadmap.pb.h
  ${PROJECT_BINARY_DIR}/proto/roadmap/v1/roadmap.grpc.pb.h
  DESTINATION ${headers}/roadmap/v1)

install(TARGETS roadmap roadmapd)
set(completion ${PROJECT_BINARY_DIR}/client/cli/roadmap)
install(FILES ${completion}.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME roadmap)
install(FILES ${completion}.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _roadmap)
install(FILES ${completion}.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES deploy/roadmapd.service DESTINATION lib/systemd/system)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN run EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The roadmap developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Decides connectivity in real algebraic sets")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A gRPC service, a command line and C++ libraries.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# It is loaded on demand, so no program names it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS ${ROADMAP_ASSIMP_PACKAGE})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc, libflint-dev, libflint-arb-dev, libssl-dev, libtinyxml2-dev, libyaml-cpp-dev")
include(CPack)
