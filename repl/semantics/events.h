// What a program really does, on at least one schedule. The tests use it to show that their
// programs exercise each rule. The captures that `guard` makes count as none of these.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>

namespace graft::semantics {

enum class Event : std::uint8_t {
  capture,
  capture_of_inner_root,
  capture_under_two_instances,  // Of the controller's root.
  capture_of_running_sibling,
  capture_of_own_call,  // (c (c ...))
  capture_of_binding,   // Of a parameter.
  shift,
  missing_root,
  graft,
  second_graft,
  one_shot_used,
  one_shot_refused,
  controller_passed,  // As an argument of a call in the program.
  subcontinuation_passed,
  jump,
  jump_back_in,          // To a continuation that is no longer part of the invoker's.
  jump_to_earlier_form,  // Into a top-level definition, from another form.
  jump_within_branch,
  jump_out_of_pcall,
  jump_into_pcall,
  fork,
  wind_interrupted,
  wind_of_sibling_interrupted,
  wind_entered_again,
  control_in_thunk,        // A capture or jump within a before or after thunk.
  control_out_of_thunk,    // One that leaves the thunk.
  control_while_stopping,  // One in a thunk that runs for another capture or jump.
  stop_overtaken,  // A thunk captures a whole capture or jump of several branches. A guard counts.
  raise,
  raise_in_handler,
  raise_in_branch,
  raise_in_thunk,
  box_in_branch,
  assignment,
  assignment_in_branch,
  recursion,  // A procedure of a letrec is called from that letrec's procedures.
  several_values,
  several_values_to_continuation,  // Or to a subcontinuation.
  parameter_found_bound,
  count
};

class Events {
 public:
  void record(Event event, bool happened = true) {
    if (happened) bits_.set(static_cast<std::size_t>(event));
  }
  void include(const Events& others) { bits_ |= others.bits_; }
  [[nodiscard]] bool has(Event event) const { return bits_[static_cast<std::size_t>(event)]; }

 private:
  std::bitset<static_cast<std::size_t>(Event::count)> bits_;
};

}  // namespace graft::semantics
