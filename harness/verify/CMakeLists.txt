mhdbench_library(verify LIGHT FOLDERS .)
target_link_libraries(mhdbench_verify PUBLIC mhdbench::cases mhdbench::cli mhdbench::exact mhdbench::io
  mhdbench::judge mhdbench::reports mhdbench::solvers OpenMP::OpenMP_CXX PRIVATE ${CMAKE_DL_LIBS})
include("${PROJECT_SOURCE_DIR}/cmake/Commit.cmake")
set_source_files_properties(machine.cpp PROPERTIES COMPILE_DEFINITIONS
  "MHDBENCH_COMMIT=\"${commit}\";MHDBENCH_VERSION=\"${PROJECT_VERSION}\";MHDBENCH_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")
