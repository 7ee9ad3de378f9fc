// A program of the oracle is Scheme text: some top-level forms, of which the last calls `conclude`.
// graft and the reducer each read that text for themselves, after some definitions.
#pragma once

#include <string>

namespace graft::oracle {

// The definitions for graft. Each turn of a `dawdle` is `pace` turns of a loop.
std::string scheme_support(int pace);

// Top-level forms for graft, which may follow other programs. `write` prints the value of the last
// as an outcome (see Outcomes).
std::string to_scheme(const std::string& program);

// The definitions for the reducer, in which the trace is the output.
std::string reducer_support();

}  // namespace graft::oracle
