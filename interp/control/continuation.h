// call/cc. A continuation is the caller's path up to the root of its top-level form or thread, as a
// chain of snapshots. Each segment remembers the chain above it, so taking one costs one snapshot,
// and a jump can tell by identity how much of the two paths is the same.
#pragma once

#include "interp/machine/machine.h"

namespace graft::interp {

// Of the running segment, which is frozen.
Value make_continuation(Machine& machine);
bool is_continuation(Value value);

}  // namespace graft::interp
