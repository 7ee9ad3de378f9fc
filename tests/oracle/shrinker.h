// Cuts a failing program down to one that a person can read.
#pragma once

#include <functional>
#include <string>

namespace graft::oracle {

// Replaces lists by 0, or by what is inside them, for as long as the program still fails. Many of
// the programs tried are malformed, and `fails` must be false of those.
std::string shrink(std::string program, const std::function<bool(const std::string&)>& fails);

}  // namespace graft::oracle
