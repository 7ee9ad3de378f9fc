// Runs what a command line names, in this process.
#pragma once

#include <functional>

#include "repl/command_line.h"

namespace graft::repl {

bool reads_script_from_input(const CommandLine& command);

// Throws Failure if the script cannot be read.
void check_script(const CommandLine& command);

// Returns the exit status. It is for one use, and leaves the interpreter for the system to free,
// which is much quicker for a large heap. So the process must end with finish().
int run(const CommandLine& command);

// Returns the status that `action` does, or reports what it throws and returns the status for that.
int status_of(const std::function<int()>& action);

[[noreturn]] void finish(int status);

}  // namespace graft::repl
