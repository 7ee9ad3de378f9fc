// The rules that neither look at their context nor touch anything that another branch can see.
// Each commutes with every other step, a capture included, so it is no point of interleaving.
#pragma once

#include <optional>
#include <string_view>

#include "repl/semantics/events.h"
#include "repl/semantics/primitives.h"
#include "repl/semantics/state.h"
#include "repl/semantics/term.h"

namespace graft::semantics {

struct Reduct {
  Term term;
  std::string_view rule;
};

// What `redex`, which has no active parts, becomes in one step, if a local rule applies to it.
std::optional<Reduct> reduce_locally(const Term& redex, State& state, Events& events);

// Applies local rules to the state's term until none applies, but leaves a branch after some
// thousands of steps, since it may be an endless loop that a sibling will stop. Returns the count.
int settle(State& state, Events& events);

Arguments arguments_of(const Term& application);

// The rules for applications that are local only in some cases. The first is rule 1, and is not
// local if it makes a cell for an assigned variable: copies of a subcontinuation share a cell that
// was made before the capture, and not one made after.
Reduct apply_lambda(const Term& application, State& state, Events& events);
// This is not local if it brings back a thunk in progress, for which a capture would have to wait.
Reduct apply_subcontinuation(const Term& subcontinuation, Arguments arguments, State& state,
                             Events& events);

}  // namespace graft::semantics
