// What a Scheme segment is for.
#pragma once

#include "interp/object/objects.h"

namespace graft::interp {

// Labels of segments. Besides these there are:
//   a controller, for its root             (before . after), for an active dynamic-wind
//   a parameter, for a binding             (mutex . break), for a section; see control/sections.h
//   a BranchLabel, for a branch's base     (mutex . vector), for control/shared_work.h
//   a box, for a fork that can grow
// A segment whose datum is a FrozenTree has that tree in its frames, to go on with it later.
namespace labels {
inline constexpr Value plain = Value::marker(0);
inline constexpr Value thread = Value::marker(1);     // The top of a tree.
inline constexpr Value top_level = Value::marker(2);  // The root of one top-level form.
inline constexpr Value handler = Value::marker(3);
inline constexpr Value handling = Value::marker(4);  // Hides as many handlers as its datum says.
// Masks, which put off a capture (see control/stop_requests.h): a before thunk, an after thunk or
// other unwinding, a condition-wait, a without-capture, and what follows on an event.
inline constexpr Value entering = Value::marker(5);
inline constexpr Value leaving = Value::marker(6);
inline constexpr Value relocking = Value::marker(7);  // Its datum is (condition . signalled?).
inline constexpr Value shielded = Value::marker(12);
inline constexpr Value brief = Value::marker(13);
inline constexpr Value engine = Value::marker(8);  // Its datum is the ticks left.
inline constexpr Value native = Value::marker(9);  // In a snapshot, for a host function.
// The work of an engine, which may be resumed anywhere. Its datum tells one piece from another.
inline constexpr Value engine_work = Value::marker(10);
inline constexpr Value evaluation = Value::marker(11);  // A form that eval or load is running.
inline constexpr Value cleanup = Value::marker(14);     // Its datum is a Cleanup.
// Over the branches of a fork that can grow, while they unwind. Its datum is a box of new thunks.
inline constexpr Value additions = Value::marker(15);
// In a frozen tree, a snapshot whose datum is the stop request of the one before it.
inline constexpr Value requested = Value::marker(16);
// The producer of a generator, which goes on under one caller after another. Its datum is as for
// engine_work.
inline constexpr Value coroutine = Value::marker(17);

// The kind of procedure that a controller is. This very address, not just the same text.
inline constexpr char controller_kind[] = "controller";
inline bool is_controller(Value label) {
  return label.is_procedure() && label.as<Procedure>().code->kind == controller_kind;
}
inline bool is_mask(Value label) {
  return label == entering || label == leaving || label == relocking || label == shielded ||
         label == brief;
}
inline bool is_wind(Value label) { return label.is_pair(); }
inline bool holds_mutex(Value label) { return is_wind(label) && !car(label).is_procedure(); }
inline bool is_shared_work(Value label) { return holds_mutex(label) && cdr(label).is<Vector>(); }
inline bool is_section(Value label) { return holds_mutex(label) && !cdr(label).is<Vector>(); }
inline bool can_grow(Value label) { return label.is<Box>(); }
// Where the path of a continuation ends.
inline bool is_call_cc_root(Value label) { return label == thread || label == top_level; }
}  // namespace labels

}  // namespace graft::interp
