#include "interp/control/continuation.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "interp/control/capture.h"
#include "interp/control/cleanups.h"
#include "interp/control/sections.h"
#include "interp/control/stop_requests.h"
#include "interp/machine/context.h"
#include "interp/machine/host_segment.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

template <class T>
using Path = boost::container::small_vector<T*, 8>;

bool is_same_branch(Value a, Value b) {
  return a.is<BranchLabel>() && b.is<BranchLabel>() &&
         a.as<BranchLabel>().activation == b.as<BranchLabel>().activation &&
         a.as<BranchLabel>().index == b.as<BranchLabel>().index;
}

bool is_known_by_datum(Value label) {
  return label == labels::engine_work || label == labels::coroutine;
}

// A copy of a branch, or of the work of an engine or a coroutine, is the same place wherever it now
// hangs.
bool is_same_place(const control::Segment& segment, const Snapshot& snapshot) {
  if (!is_known_by_datum(snapshot.label)) {
    return is_same_branch(label_of(segment), snapshot.label);
  }
  return label_of(segment) == snapshot.label &&
         static_cast<const Segment&>(segment).datum == snapshot.datum;
}

void drop_hidden_tree(const Segment& segment) {
  if (segment.datum.is<FrozenTree>()) {
    cancel_reservations(
        FrozenTree::make(Snapshot::of(segment, Value::nil()).value(), Tip::value, segment.datum));
  }
}

// The jump may have left the mask that a capture was waiting for.
Next land_in_awaited(Machine& machine, Value value) {
  machine.discard_stack();
  machine.segment().set_tip(Tip::value, value);
  const auto stop = honour_stop_request(machine, machine.segment(), false);
  return stop ? *stop : machine.resume();
}

// What a jump cannot leave or enter by just replacing frames.
bool is_landmark(Value label) {
  return labels::is_wind(label) || label.is<BranchLabel>() || label == labels::native;
}

// Whether `snapshot` made the fork of `base`. Whatever else hangs between the two is an unwinder's.
bool is_owner(const Snapshot& snapshot, const Snapshot& base) {
  const bool may_unwind = snapshot.label == labels::leaving || snapshot.label == labels::additions;
  return !may_unwind || snapshot.frames == base.label.as<BranchLabel>().activation;
}

// The states of the branches of a pcall that is entered again at `base`, whose own state is `own`.
// A branch gives what it returned in the fork of that base, or else in any copy of that fork. One
// that has never returned starts again.
Value pcall_around(const Snapshot& base, const Snapshot& above, Value own) {
  const auto& label = base.label.as<BranchLabel>();
  // An unwinder that has been skipped had a fork of its own.
  const bool has_lost_fork = !is_owner(base.next.as<Snapshot>(), base) && is_owner(above, base);
  const Value results = has_lost_fork ? label.latest : base.datum;
  auto& states = allocate<Vector>(label.branches().size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (const Value vector : {results, label.latest}) note_slot(vector, i, Use::look);
    Value state =
        static_cast<std::int64_t>(i) == label.index.as_fixnum() ? own : results.as<Vector>()[i];
    if (state == Value::unbound()) state = label.latest.as<Vector>()[i];
    states.slots()[i] = state != Value::unbound() ? state : FrozenTree::start_of(label, i).value();
  }
  return states.value();
}

// The same for a fork that can grow. Nothing is known of the branches that have been added to it.
Value growing_fork_around(const Snapshot& base, Value own) {
  const auto& label = base.label.as<BranchLabel>();
  if (label.index == Value::fixnum(0)) return make_vector(1, own);
  const Value result = FrozenTree::result_of_first(label.activation);
  const Value states = make_vector(2, own);
  states.as<Vector>().slots()[0] =
      result != Value::unbound() ? result : FrozenTree::first_of(label.activation).value();
  return states;
}

// One invocation of a continuation. `from_` is the invoker's path, of live segments, and `to_` is
// the continuation's, of snapshots. Both run from the top down. A jump goes like this:
//   1. Climb both paths to the lowest segment that they share. All above it stays as it is.
//   2. If both go through one branch of a pcall, or through copies of one, the jump is that
//      branch's own affair. Start both paths there instead.
//   3. Pair off the landmarks that the paths still have in common: a wind that is on both is
//      neither left nor entered.
//   4. If the invoker has further winds or forks, stop and freeze all under the last shared
//      landmark, have jump-out (stops.scm) run the after thunks, and start again at step 1.
//   5. Pop the invoker's segments, and push a copy of each snapshot, down to the first wind or fork
//      that has to be entered.
//   6. If there is one, make a frozen tree of the rest, and have jump-in run the before thunks and
//      graft it. Otherwise return the value to the last segment.
class Jump {
 public:
  Jump(Machine& machine, Value continuation) : machine_(machine) {
    const Value* captured = continuation.as<Procedure>().captured();
    find_paths(captured[0].as<Snapshot>(), captured[1].as_fixnum());
    skip_to_innermost_shared_place();
    skip_unwinders_of_forks();
    count_shared_landmarks();
  }

  // The segment under which the invoker has winds or forks to leave, if it has.
  [[nodiscard]] control::Segment* segment_to_leave() const {
    const bool must_leave = std::any_of(from_.begin() + shared_from_, from_.end(), [](auto* own) {
      return !own->is_native && is_landmark(label_of(*own));
    });
    return must_leave ? from_[shared_from_ - 1] : nullptr;
  }

  // Throws Error if the continuation cannot be entered any more.
  void check_target() const {
    for (std::size_t i = 0; i < to_.size(); ++i) {
      check_not_over(*to_[i]);
      if (i >= shared_to_ && to_[i]->label == labels::native) {
        throw Error(
            "this continuation leads into a call of a host function that is no longer there");
      }
    }
  }

  // Steps 5 and 6. There must be nothing to leave.
  Next arrive(Value value) {
    Path<control::Segment> hosts = pop_own_path();
    Segment* leaf = &Segment::from(*from_.front());
    to_.front()->give_frames_to(*leaf);
    leaf->is_traced = false;
    if (!is_landmark(leaf->label_value()) && !labels::is_call_cc_root(leaf->label_value())) {
      leaf->relabel(to_.front()->label);
    }
    // It has not if the jump stays within a copy of the branch in which the continuation was taken.
    const bool has_same_top = leaf->path_above == to_.front()->next;
    std::size_t next = 1;
    for (; next < to_.size() && (next < shared_to_ || !is_landmark(to_[next]->label)); ++next) {
      const Snapshot& snapshot = *to_[next];
      if (snapshot.label == labels::native) {
        control::push(machine_.worker, *hosts.back());
        hosts.pop_back();
        continue;
      }
      leaf = &snapshot.dup(machine_.branch().leaf());
      if (has_same_top) leaf->path_above = snapshot.next;
      control::push(machine_.worker, *leaf);
    }
    Value* frame = machine_.enter(*leaf);
    if (next == to_.size())
      return leaf->is_awaited ? land_in_awaited(machine_, value) : machine_.deliver(value);
    const FrozenTree& rest = tree_from(next - 1).with_root(labels::plain, Value::boolean(false));
    leaf->set_frames(Value::nil(), 0);
    return machine_.call(frame, machine_.context.hooks[Hook::jump_in], rest.value(), value);
  }

 private:
  void find_paths(const Snapshot& target, std::int64_t target_level) {
    control::Segment* segment = &machine_.segment();
    std::int64_t level = machine_.segment().level;
    const Snapshot* snapshot = &target;
    for (bool parent_is_shared = false;;) {
      const std::int64_t deepest = std::max(level, target_level);
      if (level == deepest) from_.push_back(segment);
      if (target_level == deepest) to_.push_back(snapshot);
      if (level == target_level) {
        // The same segment may since have been relabelled, as a wind is.
        const bool is_same = parent_is_shared || known_path_above(*segment) == snapshot->next;
        const bool differs =
            label_of(*segment) != snapshot->label &&
            (labels::is_wind(label_of(*segment)) || labels::is_wind(snapshot->label));
        if (level == 0 || (is_same && !differs && !segment->is_native)) break;
        parent_is_shared = is_same;
      }
      if (level == deepest) segment = segment->parent, --level;
      if (target_level == deepest) snapshot = &snapshot->next.as<Snapshot>(), --target_level;
    }
    std::reverse(from_.begin(), from_.end());
    std::reverse(to_.begin(), to_.end());
  }

  void skip_to_innermost_shared_place() {
    for (auto target = to_.rbegin(); target != to_.rend(); ++target) {
      if (!(*target)->label.is<BranchLabel>() && !is_known_by_datum((*target)->label)) continue;
      const auto own = std::find_if(from_.rbegin(), from_.rend(), [&](control::Segment* segment) {
        return is_same_place(*segment, **target);
      });
      if (own == from_.rend()) continue;
      from_.erase(from_.begin(), own.base() - 1);
      to_.erase(to_.begin(), target.base() - 1);
      return;
    }
  }

  // A continuation that was taken while a capture waited for its branch has that capture's unwinder
  // between the branch and the owner of its fork. To enter the fork again is not to capture again.
  void skip_unwinders_of_forks() {
    for (std::size_t i = to_.size() - 1; i > 1; --i) {
      if (!to_[i]->label.is<BranchLabel>()) continue;
      const Snapshot& base = *to_[i];
      while (i > 1 && !is_owner(*to_[i - 1], base)) {
        to_.erase(to_.begin() + static_cast<std::ptrdiff_t>(--i));
      }
    }
  }

  void count_shared_landmarks() {
    for (std::size_t i = 1, j = 1;;) {
      while (i < from_.size() && !is_landmark(label_of(*from_[i]))) ++i;
      while (j < to_.size() && !is_landmark(to_[j]->label)) ++j;
      if (i == from_.size() || j == to_.size() || label_of(*from_[i]) != to_[j]->label) return;
      if (from_[i]->is_native && static_cast<HostSegment*>(from_[i])->id() != to_[j]->datum) return;
      // With a host function goes the segment that it waits for.
      const std::size_t skip = from_[i]->is_native ? 2 : 1;
      shared_from_ = i += skip;
      shared_to_ = j += skip;
    }
  }

  // Returns the host functions that the continuation shares, the innermost first.
  Path<control::Segment> pop_own_path() {
    Path<control::Segment> hosts;
    for (std::size_t i = from_.size() - 1; i > 0; --i) {
      control::Segment* segment = control::pop(machine_.worker);
      if (segment->is_native && i < shared_from_) {
        hosts.push_back(segment);
      } else {
        if (!segment->is_native) drop_hidden_tree(Segment::from(*segment));
        delete segment;
      }
    }
    return hosts;
  }

  // The continuation from to_[first] down, with the other branches of each of its forks.
  [[nodiscard]] const FrozenTree& tree_from(std::size_t first) const {
    Value snapshots = Value::nil();
    Tip kind = Tip::hole;
    Value tip = Value::boolean(false);
    for (std::size_t i = to_.size() - 1;; --i) {
      snapshots = to_[i]->copy(to_[i]->label, to_[i]->datum, snapshots).value();
      if (i == first) return FrozenTree::make(snapshots, kind, tip);
      if (!to_[i]->label.is<BranchLabel>()) continue;
      const Value own = FrozenTree::make(snapshots, kind, tip).value();
      tip = to_[i]->label.as<BranchLabel>().is_of_pcall() ? pcall_around(*to_[i], *to_[i - 1], own)
                                                          : growing_fork_around(*to_[i], own);
      snapshots = Value::nil();
      kind = Tip::fork;
    }
  }

  Machine& machine_;
  Path<control::Segment> from_;
  Path<const Snapshot> to_;
  // How much of each path, from the top, needs no thunk to be run and no fork to end or begin.
  std::size_t shared_from_ = 1;
  std::size_t shared_to_ = 1;
};

// The invoker's frames stay for now, for a guard that an after thunk may escape to.
[[gnu::noinline]] Next jump(Machine& machine, Value* frame, std::size_t count) {
  machine.freeze(frame);
  Jump plan(machine, frame[0]);
  plan.check_target();
  control::Segment* shared = plan.segment_to_leave();
  if (shared == nullptr) return plan.arrive(argument_values(frame, count));

  if (!stop_for_capture(machine, control::locate(machine.worker, *shared), frame, count)) {
    return machine.yield();
  }
  const Value continuation = frame[0];
  const Value value = argument_values(frame, count);
  Segment& root = Segment::from(*shared);
  const FrozenTree& left =
      empty_segment(machine.worker, root).with_root(labels::plain, Value::boolean(false));
  frame = machine.enter(root);
  if (!must_unwind(left, root)) return machine.call(frame, continuation, value);
  return machine.call(machine.push_mask(), machine.context.hooks[Hook::jump_out], left.value(),
                      continuation, value);
}

[[gnu::flatten]] Next apply_continuation(Machine& machine, Value* frame, std::size_t count) {
  const auto& target = frame[0].as<Procedure>().captured()[0].as<Snapshot>();
  Segment& segment = machine.segment();
  if (segment.path_above != target.next || segment.label_value() != target.label ||
      machine.promoter.lazy_sections != 0) {
    return jump(machine, frame, count);
  }
  // The paths differ only in the frames of this segment.
  target.give_frames_to(segment);
  return machine.deliver(argument_values(frame, count));
}

// It holds its last snapshot, and the level of that.
const BuiltinCode continuation_code("continuation", &apply_continuation);

}  // namespace

[[gnu::flatten]] Value make_continuation(Machine& machine) {
  Segment& segment = machine.segment();
  return make_procedure(continuation_code, path_to(segment), Value::fixnum(segment.level));
}

bool is_continuation(Value value) { return continuation_code.is_code_of(value); }

}  // namespace graft::interp
