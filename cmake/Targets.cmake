# Gives a target the project's compiler options. Contraction is off because a multiply-add that the
# compiler fuses breaks mirror symmetry; solvers/physics/fused.hpp has those that keep it.
function(mhdbench_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-psabi
    -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno
    $<$<BOOL:${MHDBENCH_ARCH}>:-march=${MHDBENCH_ARCH}>
    $<$<BOOL:${MHDBENCH_WERROR}>:-Werror>)
  # Code that only parses and prints builds twice as fast at -O1 and runs no slower that matters.
  if("LIGHT" IN_LIST ARGN)
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-O1;${MHDBENCH_LIGHT_OPTIONS}>")
  endif()
  # A shared library shows only its own entry points, so it cannot clash with its user's code.
  if("SHARED" IN_LIST ARGN)
    set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
  mhdbench_group_sources(${target} ${ARGN})
endfunction()

# mhdbench_library(NAME [LIGHT] [WHOLE] [FLAT] [DYNAMIC] FOLDERS ...) makes mhdbench::NAME from every
# source in the folders and, without FLAT, in those within them. It is static unless DYNAMIC.
function(mhdbench_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "FLAT;DYNAMIC" "" "FOLDERS")
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
  set(search GLOB_RECURSE)
  if(arg_FLAT)
    set(search GLOB)
  endif()
  file(${search} sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  set(kind STATIC)
  if(arg_DYNAMIC)
    set(kind SHARED)
  endif()
  add_library(mhdbench_${name} ${kind} ${sources} "${PROJECT_SOURCE_DIR}/solvers/state/variables.hpp")
  add_library(mhdbench::${name} ALIAS mhdbench_${name})
  # The programs, the Python module and the C library are all linked from these objects. Without
  # interposition, position-independent code is inlined just as a program's is.
  set_target_properties(mhdbench_${name} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX
    POSITION_INDEPENDENT_CODE ON)
  target_compile_options(mhdbench_${name} PRIVATE -fno-semantic-interposition)
  target_compile_features(mhdbench_${name} PUBLIC cxx_std_20)
  target_include_directories(mhdbench_${name} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mhdbench>")
  mhdbench_options(mhdbench_${name} ${arg_UNPARSED_ARGUMENTS})
endfunction()

# Makes mhdbench::NAME from one generated source, which holds files as long strings.
function(mhdbench_data_library name source)
  add_library(mhdbench_${name} STATIC "${source}")
  add_library(mhdbench::${name} ALIAS mhdbench_${name})
  set_target_properties(mhdbench_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  target_include_directories(mhdbench_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  mhdbench_options(mhdbench_${name} LIGHT)
  target_compile_options(mhdbench_${name} PRIVATE -Wno-overlength-strings)
endfunction()
