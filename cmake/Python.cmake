# The Python package, in build/python. Its module is linked from the programs' own libraries.

# Of several Pythons on the path, the one with numpy is the one in use.
function(mhdbench_has_numpy result program)
  execute_process(COMMAND "${program}" -c "import numpy" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(NOT Python3_EXECUTABLE)
  find_program(MHDBENCH_NUMPY_PYTHON python3 VALIDATOR mhdbench_has_numpy)
  if(MHDBENCH_NUMPY_PYTHON)
    set(Python3_EXECUTABLE "${MHDBENCH_NUMPY_PYTHON}")
  endif()
endif()
find_package(Python3 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT MHDBENCH_PYTHON)
  return()
endif()
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)
if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  message(NOTICE "The Python package is left out: it needs python3-dev (3.11) and pybind11-dev.")
  return()
endif()

set(source "${PROJECT_SOURCE_DIR}/harness/apps/python")
set(package "${PROJECT_BINARY_DIR}/python/mhdbench")
file(GLOB sources CONFIGURE_DEPENDS "${source}/*.cpp")
Python3_add_library(mhdbench_python MODULE WITH_SOABI ${sources})
set_target_properties(mhdbench_python PROPERTIES OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY "${package}")
target_include_directories(mhdbench_python SYSTEM PRIVATE "${PYBIND11_INCLUDE_DIR}")
target_link_libraries(mhdbench_python PRIVATE mhdbench::verification)
mhdbench_options(mhdbench_python LIGHT SHARED)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${source}/mhdbench"
  "${source}/mhdbench/*.py" "${source}/mhdbench/*.pyi" "${source}/mhdbench/py.typed")
set(copies "")
foreach(script IN LISTS scripts)
  add_custom_command(OUTPUT "${package}/${script}" DEPENDS "${source}/mhdbench/${script}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${source}/mhdbench/${script}" "${package}/${script}" VERBATIM)
  list(APPEND copies "${package}/${script}")
endforeach()
add_custom_target(mhdbench_python_scripts DEPENDS ${copies})
add_dependencies(mhdbench_python mhdbench_python_scripts)

set(MHDBENCH_PYTHON_DIR "lib/python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR}/site-packages"
  CACHE STRING "Where the Python package is installed, under the prefix")
install(TARGETS mhdbench_python DESTINATION "${MHDBENCH_PYTHON_DIR}/mhdbench" COMPONENT python)
install(FILES ${copies} DESTINATION "${MHDBENCH_PYTHON_DIR}/mhdbench" COMPONENT python)
