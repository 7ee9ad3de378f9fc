#include "interp/control/capture.h"

#include "interp/control/cleanups.h"
#include "interp/control/sections.h"
#include "interp/control/stop_requests.h"
#include "interp/machine/context.h"
#include "interp/machine/procedures.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

Next apply_controller(Machine& machine, Value* frame, std::size_t count);
Next apply_subcontinuation(Machine& machine, Value* frame, std::size_t count);
Next apply_one_shot(Machine& machine, Value* frame, std::size_t count);

// A controller is its own label. A subcontinuation holds its tree, and whether it has been used. A
// one-shot holds its tree until it is used, and whether that is because of a host function.
const BuiltinCode controller_code(labels::controller_kind, &apply_controller, 1, 1);
const BuiltinCode one_shot_controller_code(labels::controller_kind, &apply_controller, 1, 1);
const BuiltinCode subcontinuation_code("subcontinuation", &apply_subcontinuation);
const BuiltinCode one_shot_code("subcontinuation", &apply_one_shot);

[[noreturn, gnu::noinline]] void throw_bad_controller_call(Value receiver) {
  if (!receiver.is_procedure()) {
    throw Error("a controller takes a procedure, to call with the subcontinuation, but got",
                {receiver});
  }
  throw Error("this controller's root is not in the current computation")
      .note("its spawn has returned, has been captured, or is in another thread");
}

[[gnu::flatten]] Next apply_controller(Machine& machine, Value* frame, std::size_t count) {
  machine.freeze(frame);
  const control::Ancestor root = control::find_nearest(machine.worker, frame[0].bits());
  if (root.segment == nullptr || !frame[1].is_procedure()) throw_bad_controller_call(frame[1]);
  return capture(machine, root, frame, count);
}

// The world may stop, so the call waits where the collector finds it.
[[gnu::noinline]] bool stop_other_branches(Machine& machine, control::Ancestor ancestor,
                                           Value* frame, std::size_t count) {
  Segment& caller = machine.segment();
  caller.set_tip(Tip::call, make_list({frame, count + 1}));
  if (must_yield_before_stop() || !control::stop_up_to(machine.worker, ancestor)) return false;
  for (Value call = caller.tip; call.is_pair(); call = cdr(call)) *frame++ = car(call);
  return true;
}

[[gnu::noinline]] void check_usable(Value tree) {
  if (!tree.is<FrozenTree>()) throw Error("this subcontinuation has been abandoned");
  check_not_over(tree.as<FrozenTree>());
}

Next reinstate(Machine& machine, Value* frame, std::size_t count, Value tree, bool is_reused) {
  if (tree.is_nil() || tree.as<FrozenTree>().has(FrozenTree::has_cleanup)) [[unlikely]] {
    check_usable(tree);
  }
  const Value value = argument_values(frame, count);
  machine.freeze(frame);
  if (is_reused) machine.stack.expect_long_return();
  return graft(machine, tree.as<FrozenTree>(), value);
}

[[gnu::flatten]] Next apply_subcontinuation(Machine& machine, Value* frame, std::size_t count) {
  Value* captured = frame[0].as<Procedure>().captured();
  note_slot(frame[0], 0, Use::look);
  const bool is_reused = load_slot(captured[1]).is_true();
  if (!is_reused) store_slot(captured[1], Value::boolean(true));
  return reinstate(machine, frame, count, load_slot(captured[0]), is_reused);
}

// One that has been abandoned holds the empty list.
Value exchange_tree(Value subcontinuation, Value replacement) {
  note_slot(subcontinuation, 0, Use::change);
  Value& tree = subcontinuation.as<Procedure>().captured()[0];
  return Value::from_bits(
      std::atomic_ref(reinterpret_cast<Word&>(tree)).exchange(replacement.bits()));
}

Next apply_one_shot(Machine& machine, Value* frame, std::size_t count) {
  Value* captured = frame[0].as<Procedure>().captured();
  const Value tree = exchange_tree(frame[0], Value::boolean(false));
  if (tree.is_true()) return reinstate(machine, frame, count, tree, false);
  throw Error("this subcontinuation can be used only once, and has been")
      .note(captured[1].is_true() ? "it holds a call of a host function, which cannot be copied"
                                  : "it comes from spawn/one-shot; those of spawn can be reused");
}

// What has been stopped once may be stopped again in the same place, and a search tries that.
[[gnu::noinline]] Next pause_before(Machine& machine, Segment& leaf) {
  note_progress(Progress::graft);
  machine.enter(leaf);
  machine.discard_stack();
  if (leaf.tip_kind == Tip::served) return {};
  return honour_stop_request(machine, leaf, false).value_or(Next{});
}

Next go_on_with(Machine& machine, Segment& leaf) {
  if (witness() != nullptr) [[unlikely]] {
    return pause_before(machine, leaf);
  }
  if (leaf.tip_kind != Tip::value || leaf.engine != nullptr) return machine.resume();
  machine.enter(leaf);
  return machine.deliver(std::exchange(leaf.tip, Value::boolean(false)));
}

}  // namespace

[[gnu::noinline]] Value many_values(const Value* frame, std::size_t count) {
  return make_values({frame + 1, count});
}

Value make_controller(bool one_shot) {
  return make_procedure(one_shot ? one_shot_controller_code : controller_code);
}

Value make_subcontinuation(const FrozenTree& tree, bool one_shot, const FrozenTree* original) {
  const bool has_host_call =
      (original != nullptr ? *original : tree).has(FrozenTree::has_host_call);
  if (!one_shot && !has_host_call) {
    return make_procedure(subcontinuation_code, tree.value(), Value::boolean(false));
  }
  return make_procedure(one_shot_code, tree.value(), Value::boolean(has_host_call));
}

bool is_subcontinuation(Value value) {
  return subcontinuation_code.is_code_of(value) || one_shot_code.is_code_of(value);
}

const FrozenTree& tree_of_subcontinuation(Value subcontinuation) {
  note_slot(subcontinuation, 0, Use::look);
  const Value tree = load_slot(subcontinuation.as<Procedure>().captured()[0]);
  if (tree.is_false()) throw Error("this one-shot subcontinuation has been used");
  if (tree.is_nil()) check_usable(tree);
  return tree.as<FrozenTree>();
}

Value abandon(Value subcontinuation) {
  const Value tree = exchange_tree(subcontinuation, Value::nil());
  return tree.is_nil() ? Value::boolean(false) : tree;
}

bool must_unwind(const FrozenTree& tree, const Segment& above) {
  return tree.has(FrozenTree::has_winds) ||
         (tree.has(FrozenTree::has_relock) && mutexes_owed_above(tree, above).is_pair());
}

bool stop_for_capture(Machine& machine, control::Ancestor ancestor, Value* frame,
                      std::size_t count) {
  Segment& caller = machine.segment();
  if (ancestor.branch != &machine.branch() &&
      !stop_other_branches(machine, ancestor, frame, count)) {
    return false;
  }
  caller.set_tip(Tip::hole, Value::boolean(false));
  machine.worker.note(threads::Event::capture);
  return true;
}

Next capture(Machine& machine, control::Ancestor root, Value* frame, std::size_t count) {
  if (!stop_for_capture(machine, root, frame, count)) return machine.yield();
  const bool one_shot = one_shot_controller_code.is_code_of(frame[0]);
  const Value receiver = frame[count];
  const Value cause = count == 3 ? frame[2] : Value::boolean(false);
  const FrozenTree& tree = prune(machine, *root.segment);
  if (must_unwind(tree, machine.segment())) [[unlikely]] {
    return machine.call(machine.push_mask(), machine.context.hooks[Hook::finish_capture],
                        tree.value(), receiver, Value::boolean(one_shot), cause);
  }
  return machine.call(machine.empty_frame(), receiver, make_subcontinuation(tree, one_shot));
}

FrozenTree& prune(Machine& machine, control::Segment& root) {
  control::Subtree subtree = control::prune(machine.worker, root);
  machine.enter(Segment::from(machine.branch().leaf()));
  machine.note_unmasking();
  return freeze_subtree(std::move(subtree), nullptr);
}

Next graft(Machine& machine, const FrozenTree& tree, Value value) {
  // A root with no meaning needs no segment of its own after a tail call.
  const Value label = tree.snapshots.is_nil() ? labels::thread : tree.root().label;
  if (label == labels::thread || label.is<BranchLabel>() ||
      (label == labels::plain && machine.segment().frames.is_nil())) [[unlikely]] {
    return refill(machine, tree, value);
  }
  if (tree.has(FrozenTree::has_broken_section)) make_reservations(tree);
  auto& root = *new Segment(tree.root().label, tree.root().datum, machine.segment());
  Segment& leaf = thaw_into(root, tree, value);
  control::graft(machine.worker, {root, leaf});
  return go_on_with(machine, leaf);
}

[[gnu::noinline]] Next refill(Machine& machine, const FrozenTree& tree, Value value) {
  Segment& root = machine.segment();
  if (!tree.snapshots.is_nil() && labels::is_wind(tree.root().label)) {
    root.relabel(tree.root().label);
    root.datum = labels::holds_mutex(tree.root().label) ? Value::fixnum(0) : tree.root().datum;
    machine.note_unmasking();
  }
  if (tree.has(FrozenTree::has_broken_section)) make_reservations(tree);
  Segment& leaf = thaw_into(root, tree, value);
  machine.branch().thread = &leaf;
  return go_on_with(machine, leaf);
}

}  // namespace graft::interp
