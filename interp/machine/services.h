// What a primitive may ask of the evaluator that is running it.
#pragma once

#include <atomic>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string_view>

#include "interp/object/value.h"

namespace graft::interp {

// A waiting_primitive returns the result of one of these at once. It has done nothing that it
// cannot do again: when the file is ready, or the wait has been interrupted by a capture, it is
// called anew with the same arguments.
Value wait_until_readable(int file_descriptor);
Value wait_until_writable(int file_descriptor);
// Or it goes on as a call of another primitive, which may then wait and be called anew in its turn.
Value continue_as(std::string_view primitive_name, std::initializer_list<Value> arguments);
// Has the primitives that wait for a file called anew, because it has been closed.
void wake_waiters_for(int file_descriptor);

// `converter` is a procedure or #f; it has already been applied to `value`.
Value make_parameter(Value value, Value converter);
// The binding that the running thread sees.
Value parameter_value(Value parameter);

// Seconds on a clock that never goes back, and that is virtual under a seeded schedule.
double monotonic_seconds();
bool has_virtual_clock();

namespace detail {
using StateMaker = std::shared_ptr<void> (*)();
std::size_t next_state_index();
void* interpreter_state(std::size_t index, StateMaker make);
}  // namespace detail

// The one T of the running interpreter, made on first use. Workers share it. It may hold Roots, and
// is destroyed after the interpreter's Managed objects.
template <class T>
T& interpreter_state() {
  static const std::size_t index = detail::next_state_index();
  return *static_cast<T*>(detail::interpreter_state(
      index, []() -> std::shared_ptr<void> { return std::make_shared<T>(); }));
}

}  // namespace graft::interp
