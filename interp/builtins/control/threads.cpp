// Making, blocking, copying and ending threads.
#include <fmt/format.h>

#include "interp/builtins/control/tables.h"
#include "interp/control/cleanups.h"
#include "interp/control/scheme_thread.h"
#include "interp/machine/context.h"
#include "interp/machine/dynamic_environment.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

using Permit = control::Tree::Permit;

SchemeThread& self() { return SchemeThread::of(Machine::current().segment()); }

// The error of the memory limit ends only the thread that meets it, whose children might go on.
SchemeThread& new_thread(const FrozenTree& work, Value bindings) {
  if (Heap& heap = current_context().heap(); heap.is_overrun()) heap.throw_out_of_memory();
  return make_managed<SchemeThread>(current_context(), work, bindings);
}

SchemeThread& thread_for(const Procedure& thunk) {
  return new_thread(SchemeThread::work_for(make_list({thunk.value()})),
                    without_handlers(Machine::current().segment().bindings));
}

// A search has one worker, and stands for a machine with several.
std::size_t worker_count() {
  return witness() != nullptr ? 2 : current_context().scheduler().worker_count();
}

Value make_thread(const Procedure& thunk, Value name, Value home) {
  SchemeThread& thread = thread_for(thunk);
  thread.name = name;
  if (home.is_true()) {
    const std::size_t index = Argument<Index>::from(home);
    if (index >= worker_count()) throw_wrong_type("a worker", home);
    if (witness() == nullptr) thread.home = static_cast<std::int16_t>(index);
  }
  return thread.value();
}

Value fork_thread(const Procedure& thunk) {
  SchemeThread& thread = thread_for(thunk);
  thread.start();
  Machine::current().worker.offer_work();
  return thread.value();
}

Value thread_self() { return self().value(); }
bool is_thread(Value value) { return Managed::from<SchemeThread>(value) != nullptr; }
bool is_main(const SchemeThread& thread) { return current_context().host().is_main(thread); }
bool claim_start(SchemeThread& thread) { return thread.is_new.exchange(false); }
Value thread_name(const SchemeThread& thread) { return thread.name; }
Value thread_specific(const SchemeThread& thread) { return load_slot(thread.specific); }
void set_thread_specific(SchemeThread& thread, Value value) {
  store_slot(thread.specific, value);
  thread.remember();
}

// Of a thread that has ended.
Value outcome(const SchemeThread& thread) {
  static constexpr std::array names{"returned", "raised", "killed"};
  return make_symbol(names[static_cast<std::size_t>(thread.outcome)]);
}
Value result(const SchemeThread& thread) { return thread.result; }

// Returns the first failure of the thread.
Value note_failure(Value failure) {
  SchemeThread& thread = self();
  Word first = Value::boolean(false).bits();
  thread.remember();
  return std::atomic_ref(reinterpret_cast<Word&>(thread.result))
                 .compare_exchange_strong(first, failure.bits())
             ? failure
             : Value::from_bits(first);
}
void set_outcome(Symbol name) {
  self().outcome =
      name.name() == "raised" ? SchemeThread::Outcome::raised : SchemeThread::Outcome::killed;
}

Next yield(Machine& machine, Value* frame, std::size_t /*count*/) {
  machine.freeze(frame);
  machine.segment().set_tip(Tip::value, Value::unspecified());
  return machine.yield();
}

// An operation on a whole thread, which may be the caller's own. It finds the caller's tip set as
// if it had returned, and gives false to be tried again, having done nothing.
using ThreadOperation = bool (*)(Machine&, SchemeThread&, const Permit&, Value argument);

template <ThreadOperation operation>
Next on_thread(Machine& machine, Value* frame, std::size_t count) {
  auto* thread = Managed::from<SchemeThread>(frame[1]);
  if (thread == nullptr) {
    throw Error(
        fmt::format("{}: expected a thread, got", Code::of(frame[0]).name.as_symbol().name()),
        {frame[1]});
  }
  machine.freeze(frame);
  machine.segment().set_tip(Tip::value, Value::unspecified());
  const Permit permit =
      must_yield_before_stop() ? Permit() : control::Tree::try_permit(machine.worker.scheduler());
  if (permit) note_use(thread, Use::stop);
  if (permit && operation(machine, *thread, permit, frame[count])) {
    machine.worker.offer_work();
    return {};
  }
  machine.segment().set_tip(Tip::call, make_list({frame, count + 1}));
  return machine.yield();
}

bool block(Machine& /*machine*/, SchemeThread& thread, const Permit& permit, Value /*unused*/) {
  return thread.pause(permit);
}

bool unblock(Machine& /*machine*/, SchemeThread& thread, const Permit& permit, Value /*unused*/) {
  thread.proceed(permit);
  return true;
}

bool terminate(Machine& /*machine*/, SchemeThread& thread, const Permit& permit, Value /*unused*/) {
  if (!thread.pause(permit)) return false;
  thread.terminate(permit);
  return true;
}

// The thread goes on by calling `procedure` with all that it was doing, under a mask. If it is the
// caller's own, the call is the hole.
bool divert(Machine& machine, SchemeThread& thread, const Permit& permit, Value procedure) {
  const Root kept(procedure);
  if (&thread == &self()) machine.segment().set_tip(Tip::hole, Value::boolean(false));
  if (!thread.pause(permit, true)) return false;
  if (thread.paused().is_false()) return true;
  const Value call = make_list({kept.get(), thread.paused()});
  thread.set_paused(permit, SchemeThread::work_for(call).calling(call, thread.paused()));
  thread.proceed(permit);
  return true;
}

Value copy_thread(const SchemeThread& thread, Value starter) {
  const Value paused = thread.paused();
  if (paused.is_false()) {
    throw Error("thread-dup: this thread is not blocked:", {thread.value()})
        .note(thread.ended.is_open() ? "it has ended" : "call thread-block on it first");
  }
  if (paused.as<FrozenTree>().has(FrozenTree::has_host_call)) {
    throw Error("thread-dup: a thread cannot be copied inside a host function:", {thread.value()});
  }
  check_not_over(paused.as<FrozenTree>());
  const bool has_winds = paused.as<FrozenTree>().has(FrozenTree::has_winds);
  return new_thread(has_winds ? SchemeThread::work_for(make_list({starter, paused}))
                              : paused.as<FrozenTree>(),
                    thread.bindings)
      .value();
}

constexpr ControlPrimitive operators[] = {
    {&yield, 0, 0, "(thread-yield)", "Lets other threads run first."},
    {&on_thread<&block>, 1, 1, "(thread-block thread)",
     "Stops THREAD and all its branches wherever they are, and returns when they have stopped."},
    {&on_thread<&unblock>, 1, 1, "(thread-unblock thread)", "Lets a blocked THREAD go on."},
    {&on_thread<&terminate>, 1, 1, "(thread-terminate! thread)",
     "Ends THREAD at once, without running its after thunks."},
    {&on_thread<&divert>, 2, 2, "(%thread-divert! thread procedure)", ""},
};

constexpr Primitive primitives[] = {
    primitive<fork_thread>(
        "(thread-fork thunk)",
        "Starts an independent thread that calls THUNK, and returns the thread."),
    primitive<thread_self>("(thread-self)",
                           "Returns the current thread, which is the same in all its branches."),
    primitive<is_thread>("(thread? obj)", "Returns #t if OBJ is a thread."),
    primitive<thread_name>("(thread-name thread)", "Returns the name that THREAD was made with."),
    primitive<thread_specific>("(thread-specific thread)", "Returns the value kept with THREAD."),
    primitive<set_thread_specific>("(thread-specific-set! thread obj)", "Keeps OBJ with THREAD."),
    primitive<make_thread>("(%make-thread thunk name worker)", ""),
    primitive<copy_thread>("(%copy-thread thread starter)", ""),
    primitive<is_main>("(%main-thread? thread)", ""),
    primitive<claim_start>("(%claim-start! thread)", ""),
    primitive<outcome>("(%thread-outcome thread)", ""),
    primitive<result>("(%thread-result thread)", ""),
    primitive<note_failure>("(%note-failure! failure)", ""),
    primitive<set_outcome>("(%set-outcome! name)", ""),
    primitive<worker_count>("(%worker-count)", ""),
};

}  // namespace

ControlTable thread_operators() { return operators; }
PrimitiveTable thread_primitives() { return primitives; }

}  // namespace graft::interp
