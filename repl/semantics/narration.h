// Shows a user how a program reduces: each step of one interleaving, and then all the results.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>

#include "repl/semantics/reader.h"

namespace graft::semantics {

struct Audience {
  std::size_t width;                            // Longer lines are broken.
  std::function<void(std::string_view)> print;  // Gets whole lines.
  std::function<void()> poll;                   // Called often. It may throw.
};

// The program may use the definitions in `earlier`, which are then shown too. Throws Refusal if it
// is outside the calculus, if the interleaving shown ends in an error, or if it has no result.
void narrate(const Source& program, std::span<const Source> earlier, const Audience& audience);

}  // namespace graft::semantics
