// One run of a program in a child process, with its output captured.
#pragma once

#include <functional>
#include <string>

#include "repl/explore/pipes.h"

namespace graft::repl {

// Our own standard input, which every trial is given from its start. It is read only as fast as a
// trial takes it, since it may never end. A terminal counts as empty.
struct RecordedInput {
  RecordedInput();

  std::string bytes;
  bool has_ended;
};

// `program` does not return. At the `limit`, or if a signal asks this process to stop, the child is
// killed.
Outcome run_trial(const std::function<void()>& program, RecordedInput& input, Seconds limit);

}  // namespace graft::repl
