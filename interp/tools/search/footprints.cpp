#include "interp/tools/search/footprints.h"

#include <deque>

#include "interp/builtins/ports/standard_ports.h"
#include "interp/builtins/tables.h"
#include "interp/control/scheme_thread.h"
#include "interp/control/sync_objects.h"
#include "interp/numbers/numbers.h"
#include "interp/tools/search/data_footprints.h"

namespace graft::interp::search {
namespace {

using Access = Director::Access;
using Outside = Director::Outside;

// ---- Ports.

void use_port(Director& director, const Port& port) {
  if (port.name().empty()) return director.access_slot(port.value(), 0, Access::atomic_write);
  const StandardPorts& standard = StandardPorts::current();
  director.use_outside(&port == &standard.input                                ? Outside::input
                       : &port == &standard.output || &port == &standard.error ? Outside::output
                                                                               : Outside::files);
}

// Returns whether there was any.
template <class Direction>
bool use_ports_among(Director& director, Rest arguments) {
  bool found = false;
  for (const Value argument : arguments) {
    if (const auto* port = Managed::from<Direction>(argument)) {
      use_port(director, *port);
      found = true;
    }
  }
  return found;
}

template <class Direction>
void use_given_or_current_port(Director& director, Rest arguments) {
  if (!use_ports_among<Direction>(director, arguments))
    use_port(director, current_port<Direction>());
}

void read_in(Director& director, Rest arguments) {
  use_given_or_current_port<InputPort>(director, arguments);
}

// (bytevector [port [start [end]]])
void read_into(Director& director, Rest arguments) {
  write_from_third(director, arguments);
  read_in(director, arguments);
}

void write_out(Director& director, Rest arguments) {
  read_deeply(director, arguments);
  use_given_or_current_port<OutputPort>(director, arguments);
}

void format(Director& director, Rest arguments) {
  const bool makes_string = arguments[0].is<String>() || arguments[0].is_false();
  (makes_string ? read_deeply : write_out)(director, arguments);
}

void use_ports(Director& director, Rest arguments) {
  use_ports_among<InputPort>(director, arguments);
  use_ports_among<OutputPort>(director, arguments);
}

void look_at_port(Director& director, Rest arguments) {
  const Port* port = Managed::from<InputPort>(arguments[0]);
  if (port == nullptr) port = Managed::from<OutputPort>(arguments[0]);
  if (port == nullptr) return;
  port->name().empty() ? director.access_slot(arguments[0], 0, Access::atomic_read)
                       : use_port(director, *port);
}

void use_files(Director& director, Rest /*arguments*/) { director.use_outside(Outside::files); }

// ---- What threads wait for. Locks and unlocks are noted by the mutex itself.

const void* waitable(Value value) {
  if (auto* mutex = Managed::from<SchemeMutex>(value)) return &mutex->mutex;
  if (auto* condition = Managed::from<SchemeCondition>(value)) return condition;
  if (auto* thread = Managed::from<SchemeThread>(value)) return thread;
  return Managed::from<SchemeChannel>(value);
}

template <Use use>
void use_first(Director& director, Rest arguments) {
  if (const void* object = waitable(arguments[0])) director.note_use(object, use);
}

// A wait that can end in some other way depends on when it finds what it waits for. One that cannot
// is merely put off.
bool can_give_up(Rest deadline) {
  return (!deadline.empty() && deadline[0].is_true()) || Machine::current().segment().is_awaited;
}

void lock(Director& director, Rest arguments) {
  if (can_give_up(arguments.subspan(std::min<std::size_t>(2, arguments.size())))) {
    use_first<Use::look>(director, arguments);
  }
}

void await_thread(Director& director, Rest arguments) {
  const auto* thread = Managed::from<SchemeThread>(arguments[0]);
  if (thread == nullptr) return;
  director.note_use(thread, can_give_up(arguments.subspan(1)) ? Use::look
                            : thread->ended.is_open()         ? Use::pass
                                                              : Use::miss);
}

void wait_for_condition(Director& director, Rest arguments) {
  (arguments[2].is_true() ? use_first<Use::brush> : use_first<Use::change>)(director, arguments);
}

void select(Director& director, Rest arguments) {
  const std::span<const Value> choices = arguments[0].as<Vector>().elements();
  const bool has_deadline = std::ranges::any_of(choices, is_number);
  for (const Value choice : choices) {
    if (auto* channel = Managed::from<SchemeChannel>(choice.is_pair() ? car(choice) : choice)) {
      const bool may_last = !has_deadline || channel->channel.seems_ready(choice.is_pair());
      director.note_use(channel, may_last ? Use::change : Use::brush);
    } else {
      use_first<Use::look>(director, {&choice, 1});
      use_ports(director, {&choice, 1});
    }
  }
}

// ---- The rest.

template <Access access, std::size_t part>
void access_part(Director& director, Rest arguments) {
  if (director.has_plan() && arguments[0].is_pointer())
    director.access_slot(arguments[0], part, access);
}

void note_failure(Director& director, Rest /*arguments*/) { director.tell("fails in"); }

// The main thread's error shows in the status.
void note_outcome(Director& director, Rest arguments) {
  const Machine& machine = Machine::current();
  if (arguments[0] == make_symbol("raised") &&
      !machine.context.host().is_main(*machine.segment().thread)) {
    director.note_fault("an error that ended a thread");
  }
}

void progress(Director& director, Rest /*arguments*/) { director.note_progress(); }
void have_effect(Director& director, Rest /*arguments*/) { director.note_effect(); }
void expand(Director& director, Rest arguments) {
  read_deeply(director, arguments);
  director.note_effect();
}
void end_program(Director& director, Rest /*arguments*/) { director.tell("ends the program"); }
void read_clock(Director& director, Rest /*arguments*/) { director.note_clock_reading(); }
// For one whose own code notes what it does, or that makes what threads wait for.
void note_nothing(Director& /*director*/, Rest /*arguments*/) {}

constexpr NamedFootprint by_name[] = {
    {"format", format},
    {"read-bytevector!", read_into},
    {"emergency-exit", end_program},
    {"%expand", expand},
    {"eof-object eof-object?", nullptr},
    {"close-port close-input-port close-output-port", use_ports},
    {"input-port-open? output-port-open? get-output-string get-output-bytevector", look_at_port},
    {"string->number open-input-string open-input-bytevector %reports %describe-raised",
     read_deeply},

    {"thread-fork mutex-release %mutex-unlock %break-section! %mend-section!", note_nothing},
    {"mutex-make condition-make make-condition-variable make-channel %make-permits", note_nothing},
    {"mutex-acquire %mutex-lock", lock},
    {"%mutex-holder %mutex-abandoned? %may-pass? %copy-thread", use_first<Use::look>},
    {"%take-abandoned!", use_first<Use::brush>},
    {"channel-send channel-receive channel-close condition-signal condition-broadcast "
     "%claim-start! %own-mutex!",
     use_first<Use::change>},
    {"%condition-wait", wait_for_condition},
    {"%await-thread", await_thread},
    {"%select", select},

    {"mutex-specific condition-variable-specific thread-specific %unfinished-body",
     access_part<Access::atomic_read, 0>},
    {"mutex-specific-set! condition-variable-specific-set! thread-specific-set! %take-cleanup! "
     "%work-of-library! %finish-library!",
     access_part<Access::atomic_write, 0>},
    {"%note-failure!", note_failure},
    {"%set-outcome!", note_outcome},
    {"%relabel! %make-cleanup %handler %parameter-bindings", progress},
    {"%open-source %expand-next %take-due-cleanup! %processor-jiffies", have_effect},
    {"current-jiffy current-second", read_clock},
};

bool is_in(PrimitiveTable table, const Primitive& primitive) {
  return std::ranges::any_of(table, [&](const Primitive& row) { return &row == &primitive; });
}

Footprint footprint_of(const Primitive& primitive) {
  if (const std::optional<Footprint> named = find_named(by_name, primitive.name())) return *named;
  if (is_in(input_primitives(), primitive)) return read_in;
  if (is_in(output_primitives(), primitive)) return write_out;
  if (is_in(file_primitives(), primitive)) return use_files;
  return is_in(data_tables().front(), primitive) ? footprint_on_data(primitive) : nullptr;
}

struct WatchedPrimitive : Primitive {
  static Value call(const Value* arguments, std::size_t count) {
    const auto& self =
        static_cast<const WatchedPrimitive&>(*Machine::current().running.primitive());
    self.footprint(Director::current(), {arguments, count});
    const Value result = self.plain(arguments, count);
    if (const void* made = waitable(result)) Director::current().cell_of_waitable(made);
    return result;
  }

  decltype(Primitive::function) plain;
  Footprint footprint;
};

template <Access access>
bool note_variable(Value variable) {
  Director& director = Director::current();
  if (!director.has_plan()) return false;
  if (variable.is_fixnum()) {
    const auto* global = reinterpret_cast<const Global*>(variable.bits());
    director.access_global(global, global->name, access);
  } else {
    director.access_slot(variable, 0, access);
  }
  return false;
}

}  // namespace

const Primitive& watched(const Primitive& primitive) {
  static std::deque<WatchedPrimitive> all;
  const Footprint footprint = footprint_of(primitive);
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): a row is never a temporary.
  if (footprint == nullptr) return primitive;
  WatchedPrimitive& result =
      all.emplace_back(WatchedPrimitive{primitive, primitive.function, footprint});
  result.function = &WatchedPrimitive::call;
  result.is_watched = true;
  return result;
}

const VariableWatch& variable_watch() {
  static constexpr Primitive read = primitive<note_variable<Access::read>>("(%note-read)", "");
  static constexpr Primitive write = primitive<note_variable<Access::write>>("(%note-write)", "");
  static constexpr VariableWatch watch{&read, &write};
  return watch;
}

}  // namespace graft::interp::search
