// Evaluation contexts. Those of the paper are  [] | C e | v C | l : C.  Here operands are evaluated
// from left to right in the same way, and every branch of a pcall is a context at once.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "repl/semantics/term.h"

namespace graft::semantics {

// One layer of a context: `term`, with a hole for its part number `index`.
struct Frame {
  Term term;
  std::size_t index;
};

// Outermost frame first.
using Path = std::vector<Frame>;
using Context = std::span<const Frame>;

// The parts of a term in which evaluation can go on now: from `first` up to but excluding `last`.
// If there are none, a rule may apply to the term itself.
struct ActiveParts {
  std::size_t first = 0;
  std::size_t last = 0;
};
ActiveParts active_parts(const Term& term);

Term plug(Context context, Term filling);

// The context around the hole.
Path path_to_hole(const Term& term);

bool has_frame(Context context, Kind kind);

// The depths of the frames of one kind, outermost first, from depth `start` on.
std::vector<std::size_t> depths_of(Context context, Kind kind, std::size_t start = 0);

// Whether the context passes through a pcall with another branch that has not returned.
bool has_running_sibling(Context context);

// Whether a capture must wait for this term: it is a before or after thunk in progress, other than
// one that holds the capture's hole, or it is another capture or jump in progress.
bool holds_off_capture(const Term& term);

// Whether evaluation is within such a term, or within a wind, anywhere in `term`.
bool has_wind_in_progress(const Term& term);

}  // namespace graft::semantics
