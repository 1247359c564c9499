mhdbench_library(judge LIGHT FOLDERS .)
target_link_libraries(mhdbench_judge PUBLIC mhdbench::cases mhdbench::reports)
