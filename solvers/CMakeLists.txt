mhdbench_library(state LIGHT FOLDERS state)
target_link_libraries(mhdbench_state PUBLIC fmt::fmt)

# mhdbench_kernels(NAME ARCH [DYNAMIC]) builds the numerics for one instruction set.
function(mhdbench_kernels name MHDBENCH_ARCH)
  mhdbench_library(${name} ${ARGN} FOLDERS
    physics mesh flux reconstruct time divergence sources driving engine methods)
  set(target mhdbench_${name})
  target_link_libraries(${target} PUBLIC mhdbench::state xsimd
    PRIVATE OpenMP::OpenMP_CXX Eigen3::Eigen Boost::headers)
  # gcc otherwise leaves a kernel's long chains of operations one after another, and the core waits.
  target_compile_options(${target} PRIVATE
    "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:-fschedule-insns;-fsched-pressure>")
  target_include_directories(${target} SYSTEM PRIVATE "${RANDOM123_INCLUDE_DIR}")
  # Joining their folders would change what gcc inlines, so the kernels only share parsed headers.
  if(CMAKE_UNITY_BUILD AND MHDBENCH_LARGE_UNITS)
    target_precompile_headers(${target} PRIVATE physics/simd.hpp <functional> <map> <memory>
      <optional> <set> <span> <fmt/core.h>)
    # A precompiled header loses the pragmas with which simd.hpp hides gcc 12's false warnings.
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      target_compile_options(${target} PRIVATE -Wno-uninitialized -Wno-maybe-uninitialized)
    endif()
  endif()
  if("DYNAMIC" IN_LIST ARGN)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME mhdbench_solvers
      SOVERSION ${PROJECT_VERSION} LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
    # A program's copy of an inline function is for other vectors, and must not replace ours.
    target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions)
  endif()
endfunction()

if(NOT MHDBENCH_LEVELS)
  mhdbench_kernels(solvers "${MHDBENCH_ARCH}")
  return()
endif()

# glibc's loader takes a shared library from the best folder of glibc-hwcaps that the processor can
# run, and else the one beside that folder.
mhdbench_kernels(solvers "${MHDBENCH_ARCH}" DYNAMIC)
foreach(level IN LISTS MHDBENCH_LEVELS)
  mhdbench_kernels(solvers_${level} ${level} DYNAMIC)
  set_target_properties(mhdbench_solvers_${level} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/glibc-hwcaps/${level}")
  add_dependencies(mhdbench_solvers mhdbench_solvers_${level})
  install(TARGETS mhdbench_solvers_${level} LIBRARY COMPONENT library NAMELINK_SKIP
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/${level}")
endforeach()
