// The words in which a run is shown to the user.
#pragma once

#include <string_view>

#include "interp/object/location.h"
#include "interp/tools/search/plan.h"
#include "runtime/control/segment.h"

namespace graft::interp::search {

Place place_at(Location location, std::string_view what);

// "the main thread", or "thread 2, branch 1.2" for the second branch of a pcall in the first.
std::string name_of(const control::Branch& branch);

// Where a branch that is not running stands.
Location place_of(const control::Branch& branch);

}  // namespace graft::interp::search
