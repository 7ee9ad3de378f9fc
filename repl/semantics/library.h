// The procedures that the calculus defines in terms of its primitives.
#pragma once

#include "repl/semantics/reader.h"

namespace graft::semantics {

// The `define` of one, or null.
const Datum* library_definition(Tag name);

}  // namespace graft::semantics
