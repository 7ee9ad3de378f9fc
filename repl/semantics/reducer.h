// The small-step relation. It follows the rules of docs/concurrency.md.
//
// A capture or jump stops all of the subtree that it leaves at once, wherever each branch is. If
// there is no wind to leave, that one step is all. Otherwise it takes one of two forms.
//
//  - If no other branch runs in the subtree, the caller works outwards. Its innermost wind becomes
//    the after thunk, followed by a `leaving` term that holds what has been left, and tries again.
//    That is an ordinary continuation, which the thunk may capture or jump out of.
//  - Otherwise the subtree is marked as `stopped`, with a hole at the caller. Under the mark, only
//    before and after thunks run, and other captures that had begun. A wind with none of these
//    inside it, nor any wind, is left and becomes `unwound`. When none remains, the operation ends.
//
// A wind that a capture has left becomes a `dynamic_wind` not yet entered, around a body that has
// begun. So reinstatement needs no rule of its own: evaluation runs the before thunks, parents
// first and siblings concurrently.
//
// The rules leave these open, and they give NoVerdict:
//  - a thunk under a mark jumps past the mark or its caller, or captures the caller without the
//    whole mark;
//  - a marked capture or jump is to go on after something has captured it, or a thunk of it;
//  - a raise in a handler's call that a capture has parted from the handler's installation, or
//    that reaches a second copy of a handler that it has passed;
//  - a jump between copies of one wind that hang under different winds or branches;
//  - a jump into a pcall, one of whose other branches has returned several different values.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "repl/semantics/events.h"
#include "repl/semantics/state.h"

namespace graft::semantics {

struct Step {
  State state;
  std::string_view rule;
  std::vector<std::size_t> redex;  // The numbers of the parts that lead to it, in the old term.
  std::size_t depth;               // How many of them lead to the term that was replaced.
};

// Every step that any branch can take next.
std::vector<Step> steps_from(const State& state, Events& events);

}  // namespace graft::semantics
