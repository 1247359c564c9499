#include "harness/system/build_facts.hpp"

const char* const mhdbench::built_commit = MHDBENCH_COMMIT;
const char* const mhdbench::built_compiler = MHDBENCH_COMPILER;
