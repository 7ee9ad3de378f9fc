#include "interp/machine/segment.h"

#include <thread>

#include "interp/machine/context.h"
#include "interp/machine/machine.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

const Pcall::Join& join_of(Value activation) {
  auto& frames = activation.as<Frames>();
  return static_cast<const Pcall::Join&>(Site::in(frames.slots() + frames.size() - 1));
}

bool is_program_running(const Host& host) { return host.main_work() != 0 && !host.is_exiting(); }

}  // namespace

const Pcall& BranchLabel::pcall() const { return *join_of(activation).promoted; }

std::span<const Pcall::Branch> BranchLabel::branches() const {
  return pcall().branches.subspan(join_of(activation).branch);
}

Frames& BranchLabel::start_of(std::size_t i) const {
  const Site& start = branches()[i].start;
  auto& source = activation.as<Frames>();
  const Value* frame = source.slots() + source.size() - join_of(activation).size;
  Frames& copy = Frames::make({frame, start.size}, Value::nil(), 0);
  copy.slots()[start.size - 1] = start.word();
  return copy;
}

void Segment::run(control::Worker& worker) {
  Machine& machine = Machine::of(worker);
  // Under a seed, what other threads get done must not depend on how soon the host sees the end.
  if (worker.scheduler().options().seed && witness() == nullptr &&
      !is_program_running(machine.context.host())) [[unlikely]] {
    return std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  machine.run();
}

void Segment::trace(Tracer& tracer) {
  tracer.visit(reinterpret_cast<Value&>(label));
  for (Value* slot : {&datum, &frames, &tip, &path_above, &bindings, &stop_request}) {
    tracer.visit(*slot);
  }
}

void Segment::take_outcome(threads::Wait& wait, threads::Wait::State outcome) {
  const Value received = Value::from_bits(std::exchange(wait.received, 0));
  if (outcome != threads::Wait::State::served) {
    tip_kind = Tip::retry;
  } else {
    set_tip(Tip::value,
            tip_kind == Tip::select ? cons(Value::fixnum(wait.chosen), received) : received);
  }
}

void Segment::withdraw(threads::Wait& wait) {
  using State = threads::Wait::State;
  if (tip_kind != Tip::wait && tip_kind != Tip::select) return;
  const State outcome = wait.end();
  const Primitive* primitive =
      outcome == State::served || outcome == State::nudged ? Code::of(car(tip)).primitive : nullptr;
  if (primitive == nullptr || primitive->undo == nullptr) return take_outcome(wait, outcome);
  if (primitive->undo(cdr(tip), wait, outcome)) return take_outcome(wait, State::withdrawn);
  take_outcome(wait, outcome);
  tip_kind = Tip::served;
}

void Segment::note_result(Value value) {
  set_tip(Tip::value, value);
  if (!datum.is<Vector>()) return;
  const auto& branch = label_value().as<BranchLabel>();
  for (const Value results : {datum, branch.latest}) {
    note_slot(results, branch.index.as_fixnum(), Use::change);
    auto& vector = results.as<Vector>();
    write_slot(&vector, vector.slots()[branch.index.as_fixnum()], value);
  }
}

Vector& make_fork_states(const Segment& owner) {
  const std::vector<control::Branch*>& branches = owner.fork->branches;
  if (owner.fork->growth != nullptr) {
    std::vector<Value> states;
    for (const control::Branch* branch : branches) {
      if (branch->index == 0 || !branch->has_ended)
        states.push_back(Segment::from(*branch->base).tip);
    }
    return make_row<Vector>(std::span<const Value>(states));
  }
  auto& states = make_row<Vector>(owner.tip.as<Vector>().elements());
  for (const control::Branch* branch : branches) {
    states.slots()[branch->index] = Segment::from(*branch->base).tip;
  }
  return states;
}

}  // namespace graft::interp
