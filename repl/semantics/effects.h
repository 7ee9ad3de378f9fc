// The rules that read or change the store or the output, or read their context, and replace only
// their redex.
#pragma once

#include <optional>

#include "repl/semantics/context.h"
#include "repl/semantics/local_rules.h"

namespace graft::semantics {

// What `redex` becomes, if such a rule applies to it. No local rule must apply.
std::optional<Reduct> reduce_with_effect(const Term& redex, Context context, State& state,
                                         Events& events);

}  // namespace graft::semantics
