// How a capture waits for a branch that must not be stopped just now.
//
// A mask is a segment under which that is so. The capture finds such a branch paused, leaves a stop
// request on its base, and lets it run on. At its polls and waits the branch looks up its path, and
// hands itself over once no mask lies between it and the request.
//
//   Mask                                          Holds
//   leaving, shielded, relocking                  until it is left
//   entering                                      also only until the branch waits
//   a section, shared work, brief                 also only for a million polls, which its datum
//   counts
//
// A request stays until the branch has finished unwinding. So if an after thunk jumps out from
// under its mask, the branch is stopped again where it lands.
#pragma once

#include <optional>

#include "interp/control/frozen_tree.h"
#include "interp/machine/machine.h"

namespace graft::interp {

inline constexpr std::int64_t max_polls_awaited = 1'000'000;

// Whether a paused branch must run on before a capture may stop it. One that holds the controller
// call never must. A condition-wait must take its mutex back first if that is among the list
// `owed`, or if there is a wind in the branch, or one above it: `owed` is then #t.
bool is_masked(const FrozenTree& branch, Value owed);

// The nearest from `segment` up that has a request, unless a mask forbids.
Segment* segment_to_stop(Segment& segment, bool waits);

// See Upcalls. `from` is the running segment, or its parent if the segment's own mask is over.
bool is_stop_due(Segment& running, std::int64_t polls);
std::optional<Next> honour_stop_request(Machine& machine, Segment& from, bool waits);
// All under `segment` is stopped.
Value take_stop_request(Segment& segment);

}  // namespace graft::interp
