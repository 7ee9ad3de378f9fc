#include "interp/control/cleanups.h"

#include "interp/control/scheme_thread.h"
#include "interp/machine/witness.h"
#include "interp/object/error.h"
#include "runtime/threads/scheduler.h"

namespace graft::interp {

Cleanups::Id Cleanups::add(Value thunk) {
  Root root(thunk);
  const std::lock_guard lock(lock_);
  thunks_.emplace_hint(thunks_.end(), ++last_id_, std::move(root));
  return last_id_;
}

Value Cleanups::take_locked(Id id) {
  due_.erase(id);
  const auto entry = thunks_.extract(id);
  return entry ? entry.mapped().get() : Value::boolean(false);
}

Value Cleanups::take(Id id) {
  const std::lock_guard lock(lock_);
  return take_locked(id);
}

Value Cleanups::take_due() {
  const std::lock_guard lock(lock_);
  return due_.empty() ? Value::boolean(false) : take_locked(*due_.rbegin());
}

void Cleanups::make_due(Id id) {
  const std::lock_guard lock(lock_);
  if (!thunks_.contains(id)) return;
  due_.insert(id);
  has_news_ = true;
  has_looked_ = false;
}

void Cleanups::make_all_due() {
  const std::lock_guard lock(lock_);
  for (const auto& entry : thunks_) due_.insert(entry.first);
}

bool Cleanups::has_had_any() {
  const std::lock_guard lock(lock_);
  return last_id_ != 0;
}

bool Cleanups::take_suspicion() {
  const std::lock_guard lock(lock_);
  has_looked_ = !has_looked_ && !thunks_.empty();
  return has_looked_;
}

void start_thread_for(Context& context, Hook hook) {
  const Mutator::Overdraft overdraft;
  const Value call = make_list({context.hooks[hook]});
  make_managed<SchemeThread>(context, SchemeThread::work_for(call), Value::nil()).start();
}

Value threads_with_cleanups(threads::Scheduler& scheduler) {
  std::set<const Segment*> seen;
  std::map<std::uint32_t, const SchemeThread*> found;
  const auto look_above = [&](const threads::Strand& strand) {
    for (const auto* segment = static_cast<const Segment*>(strand.thread);
         segment != nullptr && seen.insert(segment).second; segment = segment->scheme_parent()) {
      if (segment->label_value() != labels::cleanup) continue;
      const SchemeThread& thread = SchemeThread::of(*segment);
      found.emplace(thread.number, &thread);
    }
  };
  for (bool has_looked = false; !has_looked;) {
    scheduler.world().stop([&] {
      scheduler.for_each_strand(look_above);
      has_looked = true;
    });
  }
  Value threads = Value::nil();
  for (const auto& entry : found) threads = cons(entry.second->value(), threads);
  return threads;
}

Value cleanups_in(const FrozenTree& tree) {
  Value found = Value::nil();
  const auto note = [&](const Snapshot& snapshot) {
    if (snapshot.label == labels::cleanup) found = cons(snapshot.datum, found);
  };
  for_each_snapshot(tree, FrozenTree::has_cleanup, note, true);
  return found;
}

void check_not_over(const Snapshot& snapshot) {
  if (snapshot.label != labels::cleanup) return;
  note_slot(snapshot.datum, 0, Use::look);
  if (Managed::from<Cleanup>(snapshot.datum)->is_over()) {
    throw Error("this would go on in a call-with-cleanup whose cleanup has run")
        .note("its thunk has returned before, or has been abandoned");
  }
}

void check_not_over(const FrozenTree& tree) {
  for_each_snapshot(tree, FrozenTree::has_cleanup,
                    [](const Snapshot& snapshot) { check_not_over(snapshot); });
}

}  // namespace graft::interp
