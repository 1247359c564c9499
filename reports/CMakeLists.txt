# The code of this folder is part of mhdbench::common (harness/CMakeLists.txt). These are the pages'
# styles and scripts.

# Sets a variable to the text of the files, one after the other.
function(read_assets variable)
  set(all "")
  foreach(file IN LISTS ARGN)
    file(READ "${file}" text)
    string(APPEND all "${text}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

read_assets(page_style page/style/base.css)
read_assets(explorer_style page/style/explorer.css page/style/figures.css)
# The scripts share one scope. Only main.js calls the others as it loads, so it comes last.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS page/script/*.js)
list(FILTER scripts EXCLUDE REGEX "/main[.]js$")
read_assets(page_script ${scripts} page/script/main.js)

find_file(MHDBENCH_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js NO_DEFAULT_PATH
  DOC "Chart.js 3, which draws the figures of a page")
find_file(MHDBENCH_CHART_LICENCE copyright PATHS /usr/share/doc/libjs-chart.js NO_DEFAULT_PATH
  DOC "The licence of Chart.js, which each page carries")
if(MHDBENCH_CHART_JS)
  read_assets(chart_library "${MHDBENCH_CHART_JS}")
  if(MHDBENCH_CHART_LICENCE)
    read_assets(chart_licence "${MHDBENCH_CHART_LICENCE}")
  endif()
else()
  message(NOTICE "Pages will have tables but no figures: Chart.js (libjs-chart.js) was not found.")
endif()

configure_file(page/assets.cpp.in assets.cpp @ONLY)
mhdbench_data_library(assets "${CMAKE_CURRENT_BINARY_DIR}/assets.cpp")
