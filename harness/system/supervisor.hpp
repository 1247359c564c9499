#pragma once

#include <functional>
#include <string>

// Foreign code can end a rank by `exit`, `_exit` or a crash, and only another process sees them
// all.
namespace mhdbench {

/// Forks, and returns in the child, which is to be the rank. The parent passes on the signals that
/// stop a run, and ends as the child does. But if the child exits unannounced or crashes, the
/// parent exits with what `on_fault` makes of words such as "exited with code 0". Call it before
/// MPI starts.
void supervise(const std::function<int(const std::string&)>& on_fault);

/// Says that this process is about to end with a code of its own choice.
void announce_exit(int code);

}  // namespace mhdbench
