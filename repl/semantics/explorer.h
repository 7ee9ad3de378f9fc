// Runs a top-level form under every interleaving.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "repl/semantics/events.h"
#include "repl/semantics/state.h"

namespace graft::semantics {

enum class Interleaving : std::uint8_t {
  observable_steps,  // Local rules are applied at once.
  every_step,        // The same results, much more slowly.
};

struct Exploration {
  // A large state, or one that takes long to reach, counts as several.
  std::size_t max_states = 700;
  Interleaving interleaving = Interleaving::observable_steps;
  std::function<void()> poll = {};  // Called often. It may throw.
};

struct Endings {
  std::vector<State> states;  // All different. The term of each is a value.
  bool may_not_end = false;
};

// Evaluates `form` in each of the states. Throws NoVerdict.
Endings explore(const Term& form, std::vector<State> starts, const Exploration& exploration,
                Events& events);

}  // namespace graft::semantics
