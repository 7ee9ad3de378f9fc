// What each primitive accesses. A steered process defines these in place of the plain ones.
#pragma once

#include "interp/compile/code_store.h"

namespace graft::interp::search {

// One that first tells the director what it is about to access, or else `primitive` itself, if that
// accesses nothing that can change.
const Primitive& watched(const Primitive& primitive);

const VariableWatch& variable_watch();

}  // namespace graft::interp::search
