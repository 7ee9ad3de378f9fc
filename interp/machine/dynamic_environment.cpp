#include "interp/machine/dynamic_environment.h"

#include "interp/machine/context.h"
#include "interp/machine/machine.h"
#include "interp/machine/services.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

// What a parameter holds.
enum Field { outermost_location, converter };
Value field(Value parameter, Field which) { return parameter.as<Procedure>().captured()[which]; }

Value look_up(Value bindings, Value key, Value otherwise) {
  for (; bindings.is_pair(); bindings = cdr(bindings)) {
    if (car(car(bindings)) == key) return cdr(car(bindings));
  }
  return otherwise;
}

// The entries that come before that of `key` are copied, in reverse.
Value without(Value bindings, Value key) {
  Value entry = bindings;
  while (entry.is_pair() && car(car(entry)) != key) entry = cdr(entry);
  if (!entry.is_pair()) return bindings;
  Value rest = cdr(entry);
  for (; bindings != entry; bindings = cdr(bindings)) rest = cons(car(bindings), rest);
  return rest;
}

Value location_in(const Machine& machine, Value parameter) {
  return look_up(machine.segment().bindings, parameter, field(parameter, outermost_location));
}

Next apply_parameter(Machine& machine, Value* frame, std::size_t count) {
  if (count == 1) {
    return machine.call(frame, machine.context.hooks[Hook::assign_parameter], frame[0], frame[1]);
  }
  const Value location = location_in(machine, frame[0]);
  note_slot(location, 0, Use::look);
  note_progress(Progress::parameter);
  return Machine::return_value(frame, location.as<Box>().get());
}

}  // namespace

const BuiltinCode parameter_code("parameter", &apply_parameter, 0, 1);

Value make_parameter(Value value, Value converter) {
  return make_procedure(parameter_code, make<Box>(value).value(), converter);
}

Value converter_of(Value parameter) { return field(parameter, converter); }

Value location_of(Value parameter) { return location_in(Machine::current(), parameter); }

Value parameter_value(Value parameter) { return location_of(parameter).as<Box>().get(); }

Value bind(Value bindings, Value label, Value datum) {
  if (is_parameter(label)) return cons(cons(label, datum), without(bindings, label));
  Value handlers = look_up(bindings, labels::handler, Value::nil());
  if (label == labels::handler) {
    handlers = cons(datum, handlers);
  } else {
    for (auto hidden = datum.as_fixnum(); hidden > 0 && handlers.is_pair(); --hidden) {
      handlers = cdr(handlers);
    }
  }
  return cons(cons(labels::handler, handlers), without_handlers(bindings));
}

Value current_handler(Value bindings) {
  const Value handlers = look_up(bindings, labels::handler, Value::nil());
  return handlers.is_pair() ? car(handlers) : Value::boolean(false);
}

Value without_handlers(Value bindings) { return without(bindings, labels::handler); }

}  // namespace graft::interp
