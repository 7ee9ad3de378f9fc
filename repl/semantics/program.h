// A sequence of top-level forms. Each is reduced in the state that the one before it has left, and
// a continuation reaches only to the top of its own form.
#pragma once

#include <span>
#include <vector>

#include "repl/semantics/reader.h"
#include "repl/semantics/state.h"

namespace graft::semantics {

struct Form {
  Term term;
  Place place;
};

struct Program {
  std::vector<Form> forms;
  State start;
};

// The forms of the parts, in turn. Throws Refusal.
Program translate(std::span<const std::span<const Datum>> parts);

// Each of the `earlier` sources is one top-level form. Gives the latest definition among them of
// each name that `forms` use and do not define, and of those that these use, in their order. Throws
// Refusal.
std::vector<Datum> definitions_needed(std::span<const Datum> forms,
                                      std::span<const Source> earlier);

}  // namespace graft::semantics
