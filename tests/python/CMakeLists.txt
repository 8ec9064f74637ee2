# Debian's packages serve its own interpreter, which need not be the first on the PATH.
find_program(ROADMAP_PYTHON python3 HINTS /usr/bin)

set(modules client completion manual pictures robot_commands robot_files setup)
if(TARGET ompl_benchmark)
  list(APPEND modules ompl)
endif()
foreach(module IN LISTS modules)
  add_test(NAME python.${module} COMMAND ${ROADMAP_PYTHON} -B -m unittest test_${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python.${module} PROPERTIES ENVIRONMENT ROADMAP_BUILD=${PROJECT_BINARY_DIR})
endforeach()
