#include "interp/control/forks.h"

#include <boost/container/small_vector.hpp>

#include "interp/control/frozen_tree.h"
#include "interp/machine/thread_tree.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

// What thawing a fork counts towards the time slice, which is about what it costs.
constexpr std::int64_t polls_per_branch = 32;

control::NewBranch thaw_branch(Segment& owner, const FrozenTree& tree, std::uint32_t index) {
  Segment* base = &make_branch_base(owner, tree.root().label);
  return {base, &thaw_into(*base, tree, Value::unspecified()), index,
          tree.has(FrozenTree::is_unstarted)};
}

// A fork that can grow keeps its first branch, which has the result, in a branch of its own.
const FrozenTree& branch_returning(Value label, Value result) {
  return FrozenTree::make(FrozenTree::first_of(label).snapshots, Tip::value, result);
}

void push_on(Box& box, Value item) {
  auto contents = std::atomic_ref(reinterpret_cast<Word&>(box.contents));
  Word old = contents.load();
  while (!contents.compare_exchange_weak(old, cons(item, Value::from_bits(old)).bits())) continue;
  if (Block::of(&box).age != Age::young && !is_young(Value::from_bits(old))) {
    Mutator::current().remember(&box.contents);
  }
}

}  // namespace

Next start_fork(Machine& machine) {
  machine.discard_stack();
  Segment& owner = machine.segment();
  const bool can_grow = labels::can_grow(owner.label_value());
  auto& results = make_row<Vector>(owner.tip.as<Vector>().elements());
  owner.tip = results.value();
  boost::container::small_vector<control::NewBranch, 4> branches;
  std::optional<std::size_t> with_hole;
  std::size_t with_turn = 0;
  for (std::uint32_t i = 0; i < results.size(); ++i) {
    Value& state = results.slots()[i];
    if (can_grow && i == 0 && !state.is<FrozenTree>()) {
      state = branch_returning(owner.label_value(), state).value();
    }
    if (!state.is<FrozenTree>()) continue;
    const auto& tree = std::exchange(state, Value::unbound()).as<FrozenTree>();
    if (tree.has(FrozenTree::goes_first)) with_hole = branches.size();
    if (tree.has(FrozenTree::has_turn)) with_turn = branches.size();
    branches.push_back(thaw_branch(owner, tree, can_grow ? branches.size() : i));
  }
  if (branches.empty()) {
    owner.tip_kind = Tip::value;
    return Machine::resume_later();
  }
  owner.thread->add_branches(branches.size());
  machine.clock.add_cost(polls_per_branch * static_cast<std::int64_t>(branches.size()));
  if (branches.size() > 1 && machine.worker.note_resumption()) machine.poll_soon();
  control::fork(machine.worker, {branches.data(), branches.size()}, with_hole.value_or(with_turn),
                can_grow);
  // To a search, any of them may be the first.
  return witness() != nullptr ? Next{} : Machine::resume_later();
}

bool add_branch(Machine& machine, Value label, Value thunk) {
  Segment* owner = &machine.segment();
  Value additions = Value::boolean(false);
  for (; owner != nullptr && owner->label_value() != label; owner = owner->scheme_parent()) {
    if (owner->label_value() == labels::additions) additions = owner->datum;
  }
  if (owner == nullptr || (owner->fork == nullptr && additions.is_false())) {
    throw Error("this branch procedure's call-with-branches is not in the current computation")
        .note("it has returned, has been captured, or is in another thread");
  }
  const FrozenTree& tree = FrozenTree::added_to(label, thunk);
  if (owner->fork == nullptr) {
    push_on(additions.as<Box>(), tree.value());
    return true;
  }
  std::unique_ptr<control::Segment> base(thaw_branch(*owner, tree, 0).base);
  if (!control::add_branch(machine.worker, *owner, base)) return false;
  owner->thread->add_branches(1);
  machine.note_external(sizeof(Segment) + sizeof(control::Branch));
  machine.clock.add_cost(polls_per_branch);
  return true;
}

}  // namespace graft::interp
