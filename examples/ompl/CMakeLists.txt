# Debian's omplConfig.cmake names Boost libraries that libompl-dev does not install.
find_path(OMPL_HEADERS ompl/base/Planner.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7)
find_library(OMPL_LIBRARY ompl)
if(NOT OMPL_HEADERS OR NOT OMPL_LIBRARY)
  message(STATUS "OMPL was not found, so examples/ompl is left out")
  return()
endif()
find_package(Eigen3 REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

add_executable(ompl_benchmark benchmark.cc passage.cc roadmap_planner.cc)
roadmap_compile_by_folder(ompl_benchmark)
# The time goes into OMPL's library and the server, and the headers are slow to optimize.
target_compile_options(ompl_benchmark PRIVATE -O1)
target_include_directories(ompl_benchmark SYSTEM PRIVATE ${OMPL_HEADERS})
target_link_libraries(ompl_benchmark PRIVATE
  roadmap::client ${OMPL_LIBRARY} Eigen3::Eigen ${GMPXX_LIBRARY} ${GMP_LIBRARY} roadmap_flags)

add_executable(ompl_robot plan_robot.cc roadmap_planner.cc robot_planner.cc)
roadmap_compile_by_folder(ompl_robot)
target_compile_options(ompl_robot PRIVATE -O0)
target_include_directories(ompl_robot SYSTEM PRIVATE ${OMPL_HEADERS})
target_link_libraries(ompl_robot PRIVATE roadmap::robot_files ${OMPL_LIBRARY} Eigen3::Eigen roadmap_flags)
