#pragma once

// These have a source of their own, so that a new commit compiles nothing else again.
namespace mhdbench {

extern const char* const built_commit;
extern const char* const built_compiler;

}  // namespace mhdbench
