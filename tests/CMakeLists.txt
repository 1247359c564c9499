find_package(GTest REQUIRED)
include(GoogleTest)

mhdbench_library(test_support LIGHT FOLDERS support)
target_link_libraries(mhdbench_test_support PUBLIC GTest::gmock_main mhdbench::state
  nlohmann_json::nlohmann_json)
target_compile_definitions(mhdbench_test_support PRIVATE
  MHDBENCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MHDBENCH_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# One program per folder that holds *_test.cpp files: solvers/flux becomes test_solvers_flux.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
if(NOT MHDBENCH_PRODUCTION)
  list(REMOVE_ITEM folders harness/production)
endif()
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" target "test_${folder}")
  string(REGEX MATCH "^[a-z]+" library "${folder}")
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  add_executable(${target} ${sources})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  mhdbench_options(${target} LIGHT)
  if(folder STREQUAL "harness/production")
    set(library statistics)
    add_dependencies(${target} mhd3d mhdbench)
  elseif(library STREQUAL "harness")
    set(library verification)
    add_dependencies(${target} mhdbench)
  elseif(library MATCHES "cases|reports")
    set(library common)
  endif()
  target_link_libraries(${target} PRIVATE mhdbench::${library} mhdbench::test_support)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)
endforeach()

find_package(rapidcheck REQUIRED)
target_sources(test_solvers_properties PRIVATE solvers/flux/flux_checks.cpp)
target_link_libraries(test_solvers_properties PRIVATE rapidcheck)

# The Riemann solver on tens of thousands of problems; built only on request (docs/results/exact-solver.md).
add_executable(exact_stress EXCLUDE_FROM_ALL exact/stress/main.cpp exact/comparison.cpp
  exact/forward_problems.cpp exact/random_problems.cpp exact/symmetries.cpp exact/trial.cpp)
set_target_properties(exact_stress PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
mhdbench_options(exact_stress LIGHT)
target_link_libraries(exact_stress PRIVATE mhdbench::exact fmt::fmt)

# Codes that share nothing with the bench; each meets one case here (outside_codes/README.md).
file(GLOB sources CONFIGURE_DEPENDS outside_codes/program/*.cpp)
add_executable(outside_code ${sources})
set_target_properties(outside_code PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
mhdbench_options(outside_code)
target_link_libraries(outside_code PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
foreach(list correct faults independent-faults)
  add_test(NAME OutsideCodes.${list}
    COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/outside_codes/run.py" ${list} --spot --jobs 1
      --mhdbench $<TARGET_FILE:mhdbench> --program $<TARGET_FILE:outside_code>)
endforeach()

# A program whose equations can be changed term by term, for `mhdbench diagnose`.
add_executable(terms_code outside_codes/terms/terms.c)
set_target_properties(terms_code PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(terms_code PRIVATE m)
add_dependencies(test_harness_diagnose terms_code)
add_test(NAME OutsideCodes.diagnosed
  COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/outside_codes/diagnose.py" faults independent-faults
    --only "no-sign|no-flow|undamped|weno-weights|rk4" --jobs 1 --dimensions 1
    --mhdbench $<TARGET_FILE:mhdbench> --program $<TARGET_FILE:outside_code>)

# A program with faults that were chosen without sight of `mhdbench diagnose`.
file(GLOB sources CONFIGURE_DEPENDS outside_codes/student/*.c)
add_executable(student_code ${sources})
set_target_properties(student_code PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(student_code PRIVATE m)
add_test(NAME OutsideCodes.student
  COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/outside_codes/diagnose.py" student
    --only "none|fencepost|neighbours" --jobs 1 --dimensions 1
    --mhdbench $<TARGET_FILE:mhdbench> --student $<TARGET_FILE:student_code>)

# It builds the library's example as this build was made.
target_compile_definitions(test_harness_apps_mhdbench PRIVATE MHDBENCH_CXX="${CMAKE_CXX_COMPILER}"
  MHDBENCH_CXX_FLAGS="${CMAKE_CXX_FLAGS}")

# Tests in Python: files that numpy and h5py write, and whatever needs a shared library of ours.
set(folders harness/io/readers harness/export)
if(TARGET mhdbench_python)
  list(APPEND folders harness/apps/python harness/apps/c ci_recipes)
endif()
foreach(folder IN LISTS folders)
  add_test(NAME pytest.${folder} COMMAND "${Python3_EXECUTABLE}" -m pytest -q -p no:cacheprovider
    "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
  set_tests_properties(pytest.${folder} PROPERTIES ENVIRONMENT "MHDBENCH_BUILD=${PROJECT_BINARY_DIR}")
endforeach()

add_test(NAME Docs.LinksHold COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/doc_links.py")

foreach(list mutants independent)
  add_test(NAME MutantsApply.${list} COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/mutants/run.py"
    --mutants "${CMAKE_CURRENT_SOURCE_DIR}/mutants/${list}.json")
endforeach()

# Each fault of mutants/mutants.json against the gate; run only on request (docs/results/detection.md).
add_custom_target(mutants USES_TERMINAL VERBATIM
  COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/mutants/run.py"
    --scratch "${PROJECT_BINARY_DIR}/mutants-copy" "--cmake=-DMHDBENCH_ARCH=${MHDBENCH_ARCH}"
    "--cmake=-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}")
