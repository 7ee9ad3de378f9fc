#include "runtime/threads/sync.h"

#include "runtime/threads/steering.h"
#include "runtime/threads/thread.h"

namespace graft::threads {
namespace {

// What the position of a waiter for a mutex says.
enum Position : std::uint32_t { to_nudge, to_serve, served_by_name };

constexpr std::size_t longest_uncounted_queue = 32;

}  // namespace

inline bool Mutex::take(Payload who) {
  const bool is_free = holder_ == nobody && (promised_to_ == nobody || promised_to_ == who);
  if (is_free) {
    holder_ = who;
    promised_to_ = nobody;
  }
  note_use(this, is_free ? Use::lock : Use::miss);
  return is_free;
}

bool Mutex::try_acquire(Payload who) {
  const std::lock_guard lock(lock_);
  return take(who);
}

bool Mutex::acquire(Wait& wait, Payload who, Patience patience) {
  const std::lock_guard lock(lock_);
  if (take(who)) return true;
  if (crowd_ != nullptr) ++(*crowd_)[who];
  wait.begin("for a mutex");
  // A search tries every order of the waiters itself, so to it their queue must not matter.
  if (steering != nullptr) patience = Patience::nudge_me;
  Waiter& waiter =
      wait.stand_in(waiters_, lock_, who, patience == Patience::nudge_me ? to_nudge : to_serve);
  if (patience == Patience::first_in_line && &waiter != &waiters_.front()) {
    waiter.rank = waiters_.front().rank;
    waiters_.splice(waiters_.begin(), waiters_, waiters_.iterator_to(waiter));
  }
  return false;
}

bool Mutex::release(Payload next) {
  const std::lock_guard lock(lock_);
  if (holder_ == nobody) {
    note_use(this, Use::look);
    return false;
  }
  if (waiters_.empty() && crowd_ == nullptr && steering == nullptr) [[likely]] {
    holder_ = nobody;
    promised_to_ = next;
    return true;
  }
  if (next != nobody && crowd_ == nullptr) count_crowd();
  pass_on(next);
  return true;
}

bool Mutex::release_if_held_by(Payload who) {
  const std::lock_guard lock(lock_);
  if (holder_ != who) return false;
  pass_on(nobody);
  return true;
}

void Mutex::count_crowd() {
  if (waiters_.empty() || waiters_.back().rank - waiters_.front().rank < longest_uncounted_queue) {
    return;
  }
  auto crowd = std::make_unique<std::unordered_map<Payload, std::size_t>>();
  for (const Waiter& waiter : waiters_) ++(*crowd)[waiter.payload];
  crowd_ = std::move(crowd);
}

void Mutex::pass_on(Payload next) {
  note_use(this, holder_ != nobody ? Use::unlock : Use::brush);
  holder_ = nobody;
  promised_to_ = next;
  if (waiters_.empty()) return crowd_.reset();
  if (next != nobody && crowd_ != nullptr && !crowd_->contains(next)) return;
  for (auto waiter = waiters_.begin(); waiter != waiters_.end();) {
    if (next != nobody && waiter->payload != next) {
      ++waiter;
      continue;
    }
    const Waiter& chosen = *waiter;
    waiter = waiters_.erase(waiter);
    if (crowd_ != nullptr && --crowd_->at(chosen.payload) == 0) crowd_->erase(chosen.payload);
    const bool is_served = next != nobody || chosen.position != to_nudge;
    if (!chosen.wait->settle(is_served ? Wait::State::served : Wait::State::nudged)) continue;
    if (is_served) take(chosen.payload);
    chosen.wait->chosen = next != nobody ? served_by_name : chosen.position;
    chosen.wait->strand().wake();
    if (is_served || steering == nullptr) return;
  }
}

void Mutex::give_back(const Wait& wait, Wait::State outcome) {
  if (outcome == Wait::State::nudged) return nudge();
  const std::lock_guard lock(lock_);
  if (outcome == Wait::State::served) pass_on(wait.chosen == served_by_name ? holder_ : nobody);
}

void Mutex::nudge() {
  const std::lock_guard lock(lock_);
  if (holder_ == nobody) pass_on(promised_to_);
}

Payload Mutex::holder() {
  const std::lock_guard lock(lock_);
  return holder_;
}

void Condition::begin_wait(Wait& wait) {
  const std::lock_guard lock(lock_);
  wait.begin("for a condition to be signalled");
  wait.stand_in(waiters_, lock_);
}

void Condition::signal() {
  const std::lock_guard lock(lock_);
  if (Waiter* waiter = Wait::settle_first(waiters_)) waiter->wait->strand().wake();
}

void Condition::broadcast() {
  const std::lock_guard lock(lock_);
  Wait::wake_all(waiters_);
}

bool Latch::pass(Wait& wait, const char* reason) {
  const std::lock_guard lock(lock_);
  if (is_open()) return true;
  wait.begin(reason);
  wait.stand_in(waiters_, lock_);
  return false;
}

void Latch::watch(Wait& wait, std::uint32_t position) {
  const std::lock_guard lock(lock_);
  if (!is_open()) {
    wait.stand_in(waiters_, lock_, 0, position);
  } else if (wait.settle(Wait::State::nudged)) {
    wait.strand().wake();
  }
}

void Latch::open() {
  const std::lock_guard lock(lock_);
  open_.store(true, std::memory_order_release);
  Wait::wake_all(waiters_);
}

}  // namespace graft::threads
