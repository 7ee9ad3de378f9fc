// How the graft command has one run of a program follow a plan. This header is not installed: a
// steered process can do nothing else, so it is no part of the library's interface.
#pragma once

#include "interp/tools/search/plan.h"

namespace graft::interp::search {

// Call it before the one Interpreter is made, in a process with no other OS thread at work.
void steer_this_process(Supervisor& supervisor);

// For when the host has nothing more to run. It returns only if the process is not steered.
void end_steered_run(int status);

}  // namespace graft::interp::search
