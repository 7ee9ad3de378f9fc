// What the reducer says of a program, under every interleaving.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "repl/semantics/events.h"
#include "repl/semantics/explorer.h"

namespace graft::oracle {

using semantics::Event;

// Each is written as Scheme would write the list (result trace counter-a counter-b), where the
// result is a number or (uncaught number).
using Outcomes = std::set<std::string>;

struct Verdict {
  Outcomes outcomes;
  semantics::Events events;
  bool grafts_across_forms = false;  // A form that captures nothing uses a subcontinuation.
};

// Gives nothing if the program is malformed or too large, may not end, does something whose meaning
// is left open, or has a procedure in its outcome.
std::optional<Verdict> judge(const std::string& program,
                             const semantics::Exploration& exploration = {});

}  // namespace graft::oracle
