# What both programs need. mhd3d links nothing that measures or judges. What reads a run's folder
# needs no MPI, so `mhdbench plot` is always there.
mhdbench_library(common LIGHT WHOLE FLAT FOLDERS
  "${PROJECT_SOURCE_DIR}/cases/*" "${PROJECT_SOURCE_DIR}/reports/*"
  system io io/readers io/readers/* production/folder production/comparison setup outside apps)
target_link_libraries(mhdbench_common
  PUBLIC mhdbench::solvers mhdbench::exact nlohmann_json::nlohmann_json PkgConfig::hdf5
  PRIVATE mhdbench::catalogue mhdbench::assets Boost::filesystem Boost::iostreams
    Boost::program_options OpenMP::OpenMP_CXX PkgConfig::muparser PkgConfig::unpacking
    pugixml::pugixml ${CMAKE_DL_LIBS})
target_compile_definitions(mhdbench_common PRIVATE MHDBENCH_VERSION="${PROJECT_VERSION}"
  OMPI_SKIP_MPICXX)
include("${PROJECT_SOURCE_DIR}/cmake/Commit.cmake")
set_source_files_properties(system/build_facts.cpp PROPERTIES COMPILE_DEFINITIONS
  "MHDBENCH_COMMIT=\"${commit}\";MHDBENCH_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")

# The bench and its commands, for the program mhdbench and the Python package.
mhdbench_library(verification LIGHT WHOLE FLAT FOLDERS
  io/fit measure judge run diagnose diagnose/* papers pipeline regression export apps/mhdbench)
target_link_libraries(mhdbench_verification PUBLIC mhdbench::common OpenMP::OpenMP_CXX
  PRIVATE Eigen3::Eigen)

function(mhdbench_program name library)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${library})
  mhdbench_options(${name} LIGHT WHOLE)
endfunction()

mhdbench_program(mhdbench mhdbench::verification apps/mhdbench/program)

# The exact solver for C, Fortran and Julia.
add_library(mhdbench_riemann SHARED apps/c/riemann.cpp)
add_library(mhdbench::riemann ALIAS mhdbench_riemann)
set_target_properties(mhdbench_riemann PROPERTIES EXPORT_NAME riemann SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
target_include_directories(mhdbench_riemann PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/outside>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(mhdbench_riemann PRIVATE mhdbench::exact)
mhdbench_options(mhdbench_riemann LIGHT SHARED)

if(NOT MHDBENCH_PRODUCTION)
  return()
endif()

mhdbench_library(statistics WHOLE FOLDERS production/parallel production/statistics)
target_link_libraries(mhdbench_statistics PUBLIC mhdbench::common MPI::MPI_CXX
  PRIVATE "${FFTW_MPI_LIBRARY}" PkgConfig::fftw3)

mhdbench_program(mhd3d mhdbench::statistics production production/start apps/mhd3d)
