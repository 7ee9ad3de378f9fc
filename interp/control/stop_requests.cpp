#include "interp/control/stop_requests.h"

#include <atomic>

#include "interp/control/sync_objects.h"

namespace graft::interp {
namespace {

bool is_timed_mask(Value label) { return labels::holds_mutex(label) || label == labels::brief; }

bool is_member(Value item, Value list) {
  while (list.is_pair() && car(list) != item) list = cdr(list);
  return list.is_pair();
}

}  // namespace

bool is_masked(const FrozenTree& branch, Value owed) {
  if (branch.has(FrozenTree::has_hole)) return false;
  if (branch.tip_kind() == Tip::served) return true;
  const bool waits = branch.tip_kind() == Tip::retry;
  for (Value rest = branch.snapshots; !rest.is_nil(); rest = rest.as<Snapshot>().next) {
    const auto& snapshot = rest.as<Snapshot>();
    const Value label = snapshot.label;
    // A section's wait may be over by now, so it tries once more.
    if (label == labels::leaving || label == labels::shielded || labels::holds_mutex(label))
      return true;
    if (!waits && (label == labels::entering || label == labels::brief)) return true;
    if (labels::is_wind(label)) owed = Value::boolean(true);
    if (label == labels::relocking && (owed == Value::boolean(true) ||
                                       is_member(mutex_to_relock(snapshot.datum).value(), owed))) {
      return true;
    }
  }
  return false;
}

Segment* segment_to_stop(Segment& segment, bool waits) {
  for (Segment* above = &segment; above != nullptr && above->is_awaited;
       above = above->scheme_parent()) {
    if (above->stop_request.is_true()) return above;
    const Value label = above->label_value();
    if (label == labels::leaving || label == labels::shielded || label == labels::relocking) break;
    if (waits) continue;
    if (label == labels::entering) break;
    if (is_timed_mask(label) && load_slot(above->datum).as_fixnum() < max_polls_awaited) break;
  }
  return nullptr;
}

// The branches under a mask all count on it.
bool is_stop_due(Segment& running, std::int64_t polls) {
  for (Segment* above = &running;
       above != nullptr && above->is_awaited && above->stop_request.is_false();
       above = above->scheme_parent()) {
    if (!is_timed_mask(above->label_value())) continue;
    std::atomic_ref(reinterpret_cast<Word&>(above->datum))
        .fetch_add(Value::fixnum(polls).bits(), std::memory_order_relaxed);
  }
  return segment_to_stop(running, false) != nullptr;
}

std::optional<Next> honour_stop_request(Machine& machine, Segment& from, bool waits) {
  Segment* const asked = segment_to_stop(from, waits);
  if (asked == nullptr) return std::nullopt;
  threads::Wait& wait = machine.branch().wait;
  if (wait.state() != threads::Wait::State::idle && !wait.settle(threads::Wait::State::withdrawn)) {
    return std::nullopt;
  }
  machine.segment().end_wait(wait);
  if (!control::stop_up_to(machine.worker, control::locate(machine.worker, *asked)))
    return machine.yield();
  const Value request = take_stop_request(*asked);
  const Value tree = empty_segment(machine.worker, *asked).value();
  machine.enter(*asked);
  return machine.call(machine.push_mask(), car(request), tree);
}

Value take_stop_request(Segment& segment) {
  segment.is_awaited = segment.parent != nullptr && segment.scheme_parent()->is_awaited;
  return std::exchange(segment.stop_request, Value::boolean(false));
}

}  // namespace graft::interp
