// What call/cc takes, and where a jump to it meets the invoker's path.
#pragma once

#include <cstddef>

#include "repl/semantics/context.h"
#include "repl/semantics/state.h"

namespace graft::semantics {

// The caller's path alone: a sibling that has not returned yet is only to be entered again.
Term continuation_of(Context context);

// The same context, for a continuation or subcontinuation to hold. A capture or jump that has
// stopped several branches in it cannot go on there, so whatever would do so is left open.
Path detached(Context context);

// A depth in the invoker's path, and the depth that answers to it in the continuation's.
struct Meeting {
  std::size_t here = 0;
  std::size_t there = 0;
};

// Just inside the innermost branch on the continuation's path that is also above the invoker.
Meeting shared_branch(Context here, Context there);

// Just inside the last of the winds that both paths go through, in one order, after `start`.
Meeting shared_winds(Context here, Context there, Meeting start);

// For how many frames the two paths look alike.
std::size_t shared_depth(Context here, Context there);

// Notes the value of a branch, for a continuation that enters its pcall again.
void note_return(const Term& branch, State& state);

// The continuation's path from `branch` on, with `value` in its hole. The winds beyond `winds` are
// yet to be entered, and each sibling gives what it has returned, or else starts again.
Term arrival(Path target, Meeting branch, Meeting winds, const Term& value, const State& state);

}  // namespace graft::semantics
