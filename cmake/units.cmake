# Sorts the source files of a folder into compile units, so that joining them changes nothing.
#
# A file's *private* names are those that it declares at namespace scope for itself: in an unnamed
# namespace, or elsewhere without a header that declares them. Its *known* names are those that it
# writes, and those that its headers declare. Two files share a unit only if neither knows a private
# name of the other. So if a.cc and b.cc each have their own `Step`, or a.cc has its own overload of
# a function that b.cc calls, they compile apart.
#
# The text is read as clang-format lays it out: a declaration at namespace scope starts its line.
# A doubt parts two files, which costs only time.

set(ROADMAP_IDENTIFIER "[A-Za-z_][A-Za-z0-9_]*")

# The file without comments and literals, and without the characters that CMake's lists treat apart.
function(roadmap_read_code path code_out includes_out)
  file(READ ${path} code)
  string(REGEX MATCHALL "#include \"[^\"]+" includes "${code}")
  list(TRANSFORM includes REPLACE "#include \"" "")
  string(REGEX REPLACE "//[^\n]*|'\\\\?\"'|R\"\\(([^)]+|\\)+[^)\"])*\\)+\"|\"([^\"\\\\\n]+|\\\\.)*\"" ""
         code "\n${code}")
  string(REGEX REPLACE "\\[\\[[^]]*\\]\\] ?|[]\\\\]" "" code "${code}")
  string(REGEX REPLACE "[;[]" "=" code "${code}")
  set(${code_out} "${code}" PARENT_SCOPE)
  set(${includes_out} ${includes} PARENT_SCOPE)
endfunction()

function(roadmap_declared_names code names_out)
  # Members that are defined outside their class, and macros such as TEST, declare no such name.
  string(REGEX REPLACE "\n(namespace|[A-Z_]+\\()[^\n]*" "" code "${code}")
  foreach(depth RANGE 3)
    string(REGEX REPLACE "<[^<>{}]*>" "" code "${code}")
  endforeach()
  string(REGEX REPLACE "\\([*&](${ROADMAP_IDENTIFIER})\\)" " \\1" code "${code}")
  string(REGEX MATCHALL "\n[A-Za-z_][^(={]*" names "${code}")
  list(TRANSFORM names REPLACE "( final)? :[ \n].*| final *$" "")
  list(FILTER names INCLUDE REGEX "[ \n*&]${ROADMAP_IDENTIFIER} *$")
  list(TRANSFORM names REPLACE "^.*[ \n*&](${ROADMAP_IDENTIFIER}) *$" "\\1")
  list(REMOVE_ITEM names static_assert extern new delete)
  set(${names_out} ${names} PARENT_SCOPE)
endfunction()

# What these headers declare, with all that they include. Each is read once.
function(roadmap_names_of_headers root headers names_out)
  set(all "")
  foreach(header IN LISTS headers)
    get_property(is_read GLOBAL PROPERTY roadmap_names_${header} SET)
    if(NOT is_read AND EXISTS ${root}/${header})
      set_property(GLOBAL PROPERTY roadmap_names_${header} "")
      roadmap_read_code(${root}/${header} code includes)
      roadmap_declared_names("${code}" own)
      roadmap_names_of_headers(${root} "${includes}" below)
      set_property(GLOBAL PROPERTY roadmap_names_${header} ${own} ${below})
    endif()
    get_property(names GLOBAL PROPERTY roadmap_names_${header})
    list(APPEND all ${names})
  endforeach()
  list(REMOVE_DUPLICATES all)
  set(${names_out} ${all} PARENT_SCOPE)
endfunction()

# `Trials` for "using testing::Trials", and `Points` for "using Points = ...".
function(roadmap_borrowed_names lines names_out)
  list(TRANSFORM lines REPLACE " ?=.*" "")
  list(TRANSFORM lines REPLACE ".*[ :]" "")
  set(${names_out} ${lines} PARENT_SCOPE)
endfunction()

# Sets `private` and `known`; `borrowed` to the aliases and using-declarations; and `manner` to what
# acts on code that does not name it, such as a macro or an operator, which all files of a unit must
# have alike.
function(roadmap_scan_source root path)
  roadmap_read_code(${path} code includes)
  roadmap_names_of_headers(${root} "${includes}" public)
  string(REGEX MATCHALL "\nusing namespace [^=]*" manner "${code}")
  set(using "\nusing (${ROADMAP_IDENTIFIER} =[^=]*|[A-Za-z0-9_:]+)=")
  string(REGEX MATCHALL "${using}" borrowed "${code}")
  string(REGEX REPLACE "${using}" "" own "${code}")
  roadmap_declared_names("${own}" private)
  list(REMOVE_ITEM private "" ${public})
  string(REPLACE "\n}  \n" "\n@" marked "${own}")
  string(REGEX MATCHALL "\nnamespace {[^@]*" unnamed "${marked}")
  roadmap_declared_names("${unnamed}" hidden)

  if(code MATCHES "\n#(define|undef|pragma)|\nenum ([A-Z{:]|[a-z_0-9]+ [{:])"
     OR "${unnamed}" MATCHES "\n([A-Za-z][^\n(]*)?operator[^A-Za-z0-9_]"
     OR code MATCHES "\nstatic [^\n(]*operator[^A-Za-z0-9_]")
    set(manner ${path})
  endif()

  string(REGEX REPLACE "(\\.|->|::)${ROADMAP_IDENTIFIER}|#include[^\n]*" " " code "${code}")
  string(REGEX MATCHALL "${ROADMAP_IDENTIFIER}" known "${code}")
  roadmap_borrowed_names("${borrowed}" names)
  list(APPEND known ${public} ${names} ${private} ${hidden})
  list(REMOVE_DUPLICATES known)
  set(private ${private} ${hidden} PARENT_SCOPE)
  set(known ${known} PARENT_SCOPE)
  set(borrowed ${borrowed} PARENT_SCOPE)
  set(manner "${manner}" PARENT_SCOPE)
endfunction()

# The names of one file or unit that would disturb another. An alias that both spell alike does
# not.
function(roadmap_disturbing from to names_out)
  set(borrowed ${${from}_borrowed})
  list(REMOVE_ITEM borrowed "" ${${to}_borrowed})
  roadmap_borrowed_names("${borrowed}" borrowed)
  set(names ${${from}_private} ${borrowed})
  set(harmless ${names})
  list(REMOVE_ITEM harmless "" ${${to}_known})
  list(REMOVE_ITEM names "" ${harmless})
  set(${names_out} ${names} PARENT_SCOPE)
endfunction()

# For each of `paths`, the number from 1 of the first unit that it fits. Includes start at `root`.
function(roadmap_sort_into_units root paths numbers_out)
  set(numbers "")
  foreach(path IN LISTS paths)
    roadmap_scan_source(${root} ${path})
    foreach(part private known borrowed)
      set(file_${part} ${${part}})
    endforeach()
    set(number 1)
    while(number IN_LIST numbers)
      roadmap_disturbing(file unit${number} mine)
      roadmap_disturbing(unit${number} file theirs)
      if("${mine}${theirs}" STREQUAL "" AND "${manner}" STREQUAL "${unit${number}_manner}")
        break()
      endif()
      message(VERBOSE "${path} stays out of unit ${number}: ${mine} ${theirs} ${manner}")
      math(EXPR number "${number} + 1")
    endwhile()
    list(APPEND numbers ${number})
    set(unit${number}_manner "${manner}")
    foreach(part private known borrowed)
      list(APPEND unit${number}_${part} ${${part}})
      list(REMOVE_DUPLICATES unit${number}_${part})
    endforeach()
  endforeach()
  set(${numbers_out} ${numbers} PARENT_SCOPE)
endfunction()

# Compiles each folder of a target as one unit, or as few as its names allow. Most of the compiler's
# and the linter's time goes into the headers of FLINT, gRPC and GoogleTest, which are then read
# once for each folder. Each further argument, such as "a|b", names folders that count as one.
function(roadmap_compile_by_folder target)
  if(NOT ROADMAP_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cc$")
  # Kernels have flags of their own.
  list(FILTER sources EXCLUDE REGEX "_(portable|avx2|avx512)\\.cc$")
  set(groups "")
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    foreach(joined IN LISTS ARGN)
      if(folder MATCHES "(^|/)(${joined})$")
        set(folder ${joined})
      endif()
    endforeach()
    string(MAKE_C_IDENTIFIER "${target}_${folder}" group)
    get_filename_component(path ${source} ABSOLUTE)
    list(APPEND groups ${group})
    list(APPEND paths_of_${group} ${path})
    # An edit may bring in a name.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  list(REMOVE_DUPLICATES groups)
  foreach(group IN LISTS groups)
    roadmap_sort_into_units(${PROJECT_SOURCE_DIR} "${paths_of_${group}}" numbers)
    list(TRANSFORM numbers PREPEND _)
    list(TRANSFORM numbers REPLACE "^_1$" "")
    foreach(path number IN ZIP_LISTS paths_of_${group} numbers)
      set_source_files_properties(${path} PROPERTIES UNITY_GROUP ${group}${number})
    endforeach()
  endforeach()
endfunction()
