#include "runtime/threads/thread.h"

#include "runtime/threads/scheduler.h"
#include "runtime/threads/steering.h"

namespace graft::threads {

Strand::Strand(Scheduler& scheduler, Thread& first, Group* own_group)
    : thread(&first), group(own_group != nullptr ? own_group : &scheduler.turns().threads()) {
  scheduler.nearest_worker().recent().add(*this);
  if (steering != nullptr) steering->note_made(*this);
}

Strand::~Strand() {
  // Whoever made the strand inactive may not have let go of the lock yet.
  const std::lock_guard lock(lock_);
  if (steering != nullptr) steering->note_destroyed(*this);
  list_->remove(*this);
  scheduler().turns().remove(*this);
}

void Strand::wake(Line line) {
  const std::lock_guard lock(lock_);
  if (active_) {
    woken_early_ = true;
    return;
  }
  waiting_ = false;
  scheduler().mark_recent(*this);
  activate_if_ready(line);
}

void Strand::activate_if_ready(Line line) {
  if (active_ || waiting_ || is_blocked()) return;
  active_ = true;
  scheduler().enqueue(*this, line);
  if (steering != nullptr) steering->note_ready(*this);
}

void Strand::request_block() {
  const std::lock_guard lock(lock_);
  if (steering != nullptr) steering->note_stopped(*this);
  blocked_.store(true);
  RunQueue* queue = queue_.load(std::memory_order_acquire);
  if (queue != nullptr && queue->remove(*this)) active_ = false;
  if (scheduler().turns().remove(*this)) active_ = false;
}

void Strand::rejoin_turns() { scheduler().turns().rejoin(*this); }

void Strand::await_block() {
  for (Backoff backoff;; scheduler().relax(backoff)) {
    const std::lock_guard lock(lock_);
    if (active_) continue;
    if (!waiting_ || wait.state() == Wait::State::idle) return;
    // If this fails, a waker has settled the wait and is on its way here.
    if (wait.settle(Wait::State::withdrawn)) {
      waiting_ = false;
      return;
    }
  }
}

}  // namespace graft::threads
