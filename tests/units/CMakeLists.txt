# A project of its own, to test cmake/units.cmake. Each pair of files below would fail to compile as
# one unit, or would compute something else there.
cmake_minimum_required(VERSION 3.25)
project(units CXX)
set(CMAKE_CXX_STANDARD 20)
set(ROADMAP_UNITY ON)
include(../../cmake/units.cmake)

# In each file, `value` must come out as 1. The pair has a folder to itself.
function(add_pair name first first_value second second_value)
  foreach(part first second)
    set(path ${CMAKE_CURRENT_BINARY_DIR}/${name}/${part}.cc)
    file(WRITE ${path} "#include \"public.h\"\n\nnamespace {\n\n${${part}}\n\n}  // namespace\n\n"
                       "int ${name}_${part}() { return ${${part}_value}; }\n")
    target_sources(units PRIVATE ${path})
    file(APPEND ${main} "  extern int ${name}_${part}();\n"
                        "  if (${name}_${part}() != 1) return std::puts(\"wrong: ${name}\"), 1;\n")
  endforeach()
endfunction()

set(main ${CMAKE_CURRENT_BINARY_DIR}/main.cc)
file(WRITE ${main} "#include <cstdio>\nint main() {\n")
add_executable(units ${main})
target_include_directories(units PRIVATE .)

add_pair(function "int Own() { return 1; }" "Own()" "int Own() { return 2; }" "Own() - 1")
add_pair(variable "int count = 1;" "count" "const int\n    count{2};" "count - 1")
add_pair(pointer "int (*hook)() = nullptr;" "!hook" "int (*hook)(int) = nullptr;" "!hook")
add_pair(class "struct Step final : Pair {};" "Step().one"
               "template <class T = int>\nclass Step {};" "sizeof(Step<>)")
add_pair(alias "using Word = char;" "sizeof(Word)" "using Word = long;" "sizeof(Word) / sizeof(long)")
add_pair(enumerator "enum Side { kLeft, kRight };" "kRight" "constexpr int kLeft = 1;" "kLeft")
add_pair(overload "int Weight(int) { return 2; }" "Weight(0) - 1" "" "Weight(0)")
add_pair(operation "int operator+(Pair, int) { return 2; }" "(Pair() + 0) - 1" "" "Pair() + 0")
add_pair(macro "#define one 2" "one - 1" "" "Pair().one")
add_pair(directive "using namespace heavy;" "Weight(0) - 1" "" "Weight(0)")
add_pair(plain "using Word = char;\nint Left() { return 1; }" "Left()"
               "using Word = char;\nint Right() { return 1; }" "Right()")
file(APPEND ${main} "}\n")
roadmap_compile_by_folder(units)

get_source_file_property(first ${CMAKE_CURRENT_BINARY_DIR}/plain/first.cc UNITY_GROUP)
get_source_file_property(second ${CMAKE_CURRENT_BINARY_DIR}/plain/second.cc UNITY_GROUP)
if(NOT first OR NOT first STREQUAL second)
  message(FATAL_ERROR "files that do not disturb each other must share a unit")
endif()
