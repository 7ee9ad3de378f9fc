#include "interp/machine/services.h"

#include <poll.h>

#include "interp/machine/context.h"

namespace graft::interp {
namespace {

Value wait_for_file(int file, short events, const char* reason) {
  Machine& machine = Machine::current();
  threads::Poller& poller = machine.context.scheduler().poller();
  poller.prepare(true);
  threads::Wait& wait = prepare_wait(machine);
  wait.begin(reason);
  poller.watch_file(wait, file, events);
  return Value::suspended();
}

}  // namespace

Value wait_until_readable(int file_descriptor) {
  return wait_for_file(file_descriptor, POLLIN, "for input");
}

Value wait_until_writable(int file_descriptor) {
  return wait_for_file(file_descriptor, POLLOUT, "for output to be taken");
}

Value continue_as(std::string_view primitive_name, std::initializer_list<Value> arguments) {
  Machine& machine = Machine::current();
  machine.suspension.restart =
      cons(machine.context.hooks.primitive_named(primitive_name), make_list(arguments));
  return Value::suspended();
}

void wake_waiters_for(int file_descriptor) {
  current_context().scheduler().poller().ring_file(file_descriptor);
}

double monotonic_seconds() {
  return std::chrono::duration<double>(current_context().scheduler().poller().now()).count();
}

bool has_virtual_clock() { return current_context().scheduler().options().seed.has_value(); }

std::size_t detail::next_state_index() {
  static std::atomic<std::size_t> count{0};
  return count++;
}

void* detail::interpreter_state(std::size_t index, StateMaker make) {
  return current_context().state(index, make);
}

}  // namespace graft::interp
