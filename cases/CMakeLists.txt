# The code of this folder is part of mhdbench::common (harness/CMakeLists.txt). This is its data.
file(GLOB catalogue CONFIGURE_DEPENDS catalogue/*.json suites/*.json references/*.json)
# The list changes, and so the source is written again, when a case is removed.
file(CONFIGURE OUTPUT catalogue.txt CONTENT "${catalogue}" @ONLY)
set(embedded "${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp")
add_custom_command(OUTPUT "${embedded}"
  COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${embedded}" -P "${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake"
  DEPENDS embed.cmake ${catalogue} "${CMAKE_CURRENT_BINARY_DIR}/catalogue.txt"
  COMMENT "Embedding the case catalogue" VERBATIM)
mhdbench_data_library(catalogue "${embedded}")
