// Running a program under many schedules. All of these fork, so this process must have no other
// thread at work. The first two return 0 if no run failed, and otherwise 1.
#pragma once

#include "repl/command_line.h"

namespace graft::repl {

// --explore N
int explore_seeds(const CommandLine& command);
// --explore all
int explore_all(const CommandLine& command);
// --schedule TOKEN
[[noreturn]] void replay(const CommandLine& command);

}  // namespace graft::repl
