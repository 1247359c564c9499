cmake_minimum_required(VERSION 3.25)
project(mhdbench VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Verification and benchmarks for MHD schemes")

option(MHDBENCH_TESTS "Build the tests" OFF)
option(MHDBENCH_WERROR "Treat compiler warnings as errors" OFF)
option(MHDBENCH_PYTHON "Build the Python package" ${PROJECT_IS_TOP_LEVEL})
set(MHDBENCH_ARCH native CACHE STRING "Instruction set, as for -march; empty for the compiler's")
set(MHDBENCH_LEVELS "" CACHE STRING
  "Levels of x86-64 for which the kernels are built too; a program takes the best when it starts")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Units.cmake)
include(cmake/Targets.cmake)

# Ninja starts units in this order. The harness has the longest, and waits for the embedded cases.
add_subdirectory(cases)
add_subdirectory(reports)
add_subdirectory(harness)
add_subdirectory(exact)
add_subdirectory(solvers)
include(cmake/Library.cmake)
include(cmake/Python.cmake)
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
endif()

if(MHDBENCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
