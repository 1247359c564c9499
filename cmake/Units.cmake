# How a unity build divides the code into units. docs/performance.md has the times.

# Most of a folder's time goes to the same headers and templates as the next folder's, so a first
# build on few cores is quickest in a few large units. Two of those at once need 6 GB, though, and
# any edit costs a whole unit, which a compiler cache would have spared.
function(mhdbench_suits_large_units result)
  include(ProcessorCount)
  ProcessorCount(cores)
  cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
  math(EXPR needed "4500 + 1250 * ${cores}")
  # A container may have less than its machine.
  foreach(file /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes)
    if(EXISTS ${file})
      file(STRINGS ${file} bytes REGEX "^[0-9]+$")
      if(bytes AND bytes LESS ${needed}000000)
        set(megabytes 0)
      endif()
    endif()
  endforeach()
  set(${result} OFF PARENT_SCOPE)
  if(cores LESS_EQUAL 4 AND megabytes GREATER needed AND CMAKE_BUILD_TYPE STREQUAL "Release"
     AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(${result} ON PARENT_SCOPE)
  endif()
endfunction()

mhdbench_suits_large_units(suits_large_units)
option(MHDBENCH_LARGE_UNITS "In a unity build, compile whole libraries at once rather than folders"
  ${suits_large_units})

if(MHDBENCH_LARGE_UNITS AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # gcc collects its garbage less often. That changes no code.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:--param=ggc-min-heapsize=1000000>)
  # These passes of -O1 take a tenth of the time of code that parses and prints, and gain it little.
  set(MHDBENCH_LIGHT_OPTIONS -fno-dse -fno-forward-propagate -fno-ipa-modref -fno-ipa-reference
    -fno-ivopts -fno-lifetime-dse -fno-thread-jumps -fno-tree-bit-ccp -fno-tree-dominator-opts
    -fno-tree-dse -fno-tree-pta -fno-tree-sink
    -Wno-maybe-uninitialized)  # Without them that warning cannot follow a std::optional.
endif()

# Makes each folder of the target one unit. With WHOLE, a build in large units joins them all.
function(mhdbench_group_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # gcc takes the unit's sources for headers.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "[.]cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    if(MHDBENCH_LARGE_UNITS AND "WHOLE" IN_LIST ARGN)
      set(group ${target})
    endif()
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
