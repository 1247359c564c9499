mhdbench_library(reports LIGHT FOLDERS .)
target_link_libraries(mhdbench_reports PUBLIC mhdbench::state nlohmann_json::nlohmann_json
  PRIVATE Boost::iostreams Boost::filesystem pugixml::pugixml)

# The page's style sheet and script are compiled in, so that the program needs no files.
file(READ page/report.css page_style)
file(READ page/report.js page_script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/report.css page/report.js)
configure_file(page/assets.cpp.in assets.cpp @ONLY)
target_sources(mhdbench_reports PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/assets.cpp")
