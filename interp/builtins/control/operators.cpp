// The primitives that move control: calls, roots, captures and grafts.
#include <fmt/format.h>

#include "interp/builtins/control/tables.h"
#include "interp/control/capture.h"
#include "interp/control/continuation.h"
#include "interp/control/stop_requests.h"
#include "interp/machine/dynamic_environment.h"
#include "interp/machine/procedures.h"
#include "interp/machine/services.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

constexpr std::uint32_t any = Code::any_number;

[[noreturn, gnu::noinline]] void throw_not_a_procedure(const Value* frame) {
  throw Error(
      fmt::format("{}: expected a procedure, got", Code::of(frame[0]).name.as_symbol().name()),
      {frame[1]});
}

// The first argument.
Value procedure_argument(const Value* frame) {
  if (!frame[1].is_procedure()) throw_not_a_procedure(frame);
  return frame[1];
}

Next apply(Machine& machine, Value* frame, std::size_t count) {
  procedure_argument(frame);
  const Value rest = frame[count];
  if (list_length(rest) < 0) {
    throw Error("apply: expected a list as the last argument, got", {rest});
  }
  if (witness() != nullptr) witness()->note_list(rest);
  std::copy(frame + 1, frame + count, frame);
  return machine.apply_list(frame, count - 2, rest);
}

Next apply_to_values(Machine& machine, Value* frame, std::size_t /*count*/) {
  const Value receiver = frame[1];
  if (!frame[2].is<MultipleValues>()) return machine.call(frame, receiver, frame[2]);
  const auto& values = frame[2].as<MultipleValues>();
  frame = machine.stack.reserve(frame, values.size() + 1);
  frame[0] = receiver;
  std::copy_n(values.slots(), values.size(), frame + 1);
  return machine.apply(frame, values.size());
}

[[gnu::flatten]] Next call_with_current_continuation(Machine& machine, Value* frame,
                                                     std::size_t /*count*/) {
  const Value receiver = procedure_argument(frame);
  note_progress(Progress::continuation);
  machine.freeze(frame);
  return machine.call(machine.enter(machine.segment()), receiver, make_continuation(machine));
}

template <bool one_shot>
[[gnu::flatten]] Next spawn(Machine& machine, Value* frame, std::size_t /*count*/) {
  const Value body = procedure_argument(frame);
  note_progress(Progress::root);
  machine.freeze(frame);
  const Value controller = make_controller(one_shot);
  return machine.call(machine.push_segment(controller, Value::boolean(false)), body, controller);
}

Next call_in_segment(Machine& machine, Value* frame, std::size_t /*count*/) {
  if (witness() != nullptr && labels::is_mask(frame[1])) note_progress(Progress::mask);
  machine.freeze(frame);
  const Value thunk = frame[3];
  return machine.call(machine.push_segment(frame[1], frame[2]), thunk);
}

// A segment that ends in a tail call for another with the same label is used again, so that a loop
// through eval or sync runs in constant space.
Next call_in_segment_again(Machine& machine, Value* frame, std::size_t /*count*/) {
  const Value thunk = frame[2];
  if (machine.segment().label_value() == frame[1] && machine.returns_to_parent(frame)) {
    return machine.call(frame, thunk);
  }
  machine.freeze(frame);
  return machine.call(machine.push_segment(frame[1], Value::fixnum(0)), thunk);
}

// Freezes the stack, and finds the segment that frame[1] labels.
control::Ancestor labelled_ancestor(Machine& machine, Value* frame) {
  machine.freeze(frame);
  const control::Ancestor ancestor = control::find_nearest(machine.worker, frame[1].bits());
  if (ancestor.segment != nullptr) return ancestor;
  if (labels::is_controller(frame[1]) || frame[1].is<BranchLabel>()) {
    throw Error(
        "this after thunk was run by a capture whose root is not in the current computation");
  }
  throw Error("there is no reset or prompt around this shift or control");
}

Next capture_labelled(Machine& machine, Value* frame, std::size_t count) {
  return capture(machine, labelled_ancestor(machine, frame), frame, count);
}

Next prune_labelled(Machine& machine, Value* frame, std::size_t count) {
  const control::Ancestor root = labelled_ancestor(machine, frame);
  if (!stop_for_capture(machine, root, frame, count)) return machine.yield();
  const Value receiver = frame[2];
  return machine.call(machine.empty_frame(), receiver, prune(machine, *root.segment).value());
}

enum class Emptying {
  plain,
  masked,    // The receiver runs under a mask.
  for_good,  // The same, for a branch or thread that has unwound. What it returns is no result.
};

template <Emptying how>
Next empty_labelled(Machine& machine, Value* frame, std::size_t count) {
  const control::Ancestor root = labelled_ancestor(machine, frame);
  if (!stop_for_capture(machine, root, frame, count)) return machine.yield();
  const Value receiver = frame[2];
  Segment& segment = Segment::from(*root.segment);
  const Value tree = empty_segment(machine.worker, segment).value();
  if (how == Emptying::for_good) {
    take_stop_request(segment);
    segment.datum = Value::boolean(false);
  }
  frame = machine.enter(segment);
  return machine.call(how == Emptying::plain ? frame : machine.push_mask(), receiver, tree);
}

template <Next (*put_back)(Machine&, const FrozenTree&, Value)>
Next resume_tree(Machine& machine, Value* frame, std::size_t /*count*/) {
  machine.freeze(frame);
  return put_back(machine, frame[1].as<FrozenTree>(), frame[2]);
}

// Drops the running segment first.
template <Next (*put_back)(Machine&, const FrozenTree&, Value)>
Next unmask(Machine& machine, Value* frame, std::size_t /*count*/) {
  machine.discard_stack();
  delete control::pop(machine.worker);
  machine.enter(Segment::from(machine.branch().leaf()));
  machine.discard_stack();
  machine.note_unmasking();
  return put_back(machine, frame[1].as<FrozenTree>(), frame[2]);
}

constexpr ControlPrimitive operators[] = {
    {&apply, 2, any, "(apply procedure argument ... list)",
     "Calls PROCEDURE with the arguments and then the elements of LIST."},
    {&apply_to_values, 2, 2, "(%apply-to-values procedure values)", ""},
    {&call_with_current_continuation, 1, 1, "(call-with-current-continuation receiver)",
     "Calls RECEIVER with the rest of the top-level form or thread, as a procedure."},
    {&spawn<false>, 1, 1, "(spawn procedure)",
     "Adds a root to the process tree, and calls PROCEDURE under it with the root's controller."},
    {&spawn<true>, 1, 1, "(spawn/one-shot procedure)",
     "Like spawn, but each subcontinuation may be used only once."},
    {&call_in_segment, 3, 3, "(%segment label datum thunk)", ""},
    {&call_in_segment_again, 2, 2, "(%tail-segment label thunk)", ""},
    {&capture_labelled, 2, 3, "(%capture label [cause] receiver)", ""},
    {&prune_labelled, 2, 2, "(%prune label receiver)", ""},
    {&empty_labelled<Emptying::plain>, 2, 2, "(%empty label receiver)", ""},
    {&empty_labelled<Emptying::masked>, 2, 2, "(%empty-masked label receiver)", ""},
    {&empty_labelled<Emptying::for_good>, 2, 2, "(%empty-for-good label receiver)", ""},
    {&resume_tree<&graft>, 2, 2, "(%graft tree value)", ""},
    {&resume_tree<&refill>, 2, 2, "(%refill tree value)", ""},
    {&unmask<&graft>, 2, 2, "(%unmask tree value)", ""},
    {&unmask<&refill>, 2, 2, "(%unmask-in-place tree value)", ""},
};

Value values(Rest results) { return make_values(results); }
bool is_procedure(Value value) { return value.is_procedure(); }
bool accepts_count(const Procedure& procedure, Index count) {
  return clause_for(procedure.value(), count).is_true();
}

Value label_named(Symbol name) {
  static constexpr std::pair<std::string_view, Value> named[] = {
      {"plain", labels::plain},           {"thread", labels::thread},
      {"top-level", labels::top_level},   {"handler", labels::handler},
      {"handling", labels::handling},     {"entering", labels::entering},
      {"leaving", labels::leaving},       {"relocking", labels::relocking},
      {"engine", labels::engine},         {"engine-work", labels::engine_work},
      {"evaluation", labels::evaluation}, {"shielded", labels::shielded},
      {"brief", labels::brief},           {"cleanup", labels::cleanup},
      {"coroutine", labels::coroutine},   {"additions", labels::additions}};
  for (const auto& [text, label] : named) {
    if (text == name.name()) return label;
  }
  throw Error("there is no such label:", {Value::symbol(name)});
}

void relabel(Value label, std::optional<Value> datum) {
  Machine& machine = Machine::current();
  if (datum) machine.segment().datum = *datum;
  machine.segment().relabel(label);
  machine.note_unmasking();
}

Value nearest_wind() {
  const Segment* segment = &Machine::current().segment();
  while (segment != nullptr && !labels::is_wind(segment->label_value()))
    segment = segment->scheme_parent();
  return segment != nullptr ? segment->label_value() : Value::boolean(false);
}

// Of the nearest segment with `label`, or #f if there is none.
Value nearest_datum(Value label) {
  const Segment* segment = &Machine::current().segment();
  while (segment != nullptr && segment->label_value() != label) segment = segment->scheme_parent();
  return segment != nullptr ? segment->datum : Value::boolean(false);
}

Value parameter_bindings() { return without_handlers(Machine::current().segment().bindings); }

// The next call costs no engine a tick, and so cannot make one expire.
void waive_tick() { ++Machine::current().countdown; }

void defer_poll() { Machine::current().clock.defer_poll(); }

bool is_awaited() { return Machine::current().segment().is_awaited; }

// Whether a segment above still has `request`, perhaps behind later ones.
bool has_request(Value request) {
  const Segment* segment = &Machine::current().segment();
  for (; segment != nullptr && segment->is_awaited; segment = segment->scheme_parent()) {
    for (Value rest = segment->stop_request; rest.is_pair(); rest = cdr(rest)) {
      if (rest == request) return true;
    }
  }
  return false;
}

// Whether a capture up to `label` could run any thunk.
bool has_winds_within(Value label) {
  const Segment* segment = &Machine::current().segment();
  for (; segment != nullptr && segment->label_value() != label;
       segment = segment->scheme_parent()) {
    if (labels::is_wind(segment->label_value()) || segment->label_value().is<BranchLabel>())
      return true;
  }
  return false;
}

Value converter_for_binding(Value parameter) {
  if (!is_parameter(parameter)) throw Error("parameterize: expected a parameter, got", {parameter});
  return converter_of(parameter);
}

constexpr Primitive primitives[] = {
    primitive<values>("(values obj ...)", "Returns all its arguments."),
    primitive<is_procedure>("(procedure? obj)", "Returns #t if OBJ can be called."),
    primitive<labels::is_controller>("(controller? obj)",
                                     "Returns #t if OBJ is the controller of a root."),
    primitive<is_subcontinuation>("(subcontinuation? obj)",
                                  "Returns #t if OBJ is a subcontinuation."),
    primitive<is_continuation>("(%continuation? obj)", ""),
    primitive<accepts_count>("(%accepts? procedure count)", ""),
    primitive<label_named>("(%label name)", ""),
    primitive<relabel>("(%relabel! label [datum])", ""),
    primitive<nearest_wind>("(%nearest-wind)", ""),
    primitive<nearest_datum>("(%nearest-datum label)", ""),
    primitive<parameter_bindings>("(%parameter-bindings)", ""),
    primitive<waive_tick>("(%waive-tick!)", ""),
    primitive<defer_poll>("(%defer-poll!)", ""),
    primitive<is_awaited>("(%awaited?)", ""),
    primitive<has_request>("(%requested? request)", ""),
    primitive<has_winds_within>("(%winds-within? label)", ""),
    primitive<make_parameter>("(%make-parameter value converter)", ""),
    primitive<converter_for_binding>("(%converter-for-binding parameter)", ""),
    primitive<location_of>("(%parameter-location parameter)", ""),
};

}  // namespace

ControlTable control_operators() { return operators; }
PrimitiveTable procedure_primitives() { return primitives; }

}  // namespace graft::interp
