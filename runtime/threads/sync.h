// Mutexes, conditions and latches, for any kind of thread.
//
// An operation that may wait takes the caller's Wait. It returns true if it is done, and otherwise
// has begun the wait: the caller parks, and the operation is done if the outcome is `served`.
#pragma once

#include <memory>
#include <unordered_map>

#include "runtime/threads/wait.h"

namespace graft::threads {

class Mutex {
 public:
  static constexpr Payload nobody = 0;

  // A mutex that is handed to a parked waiter stays locked until that one has run, and meanwhile
  // everybody else has to queue: a convoy. So a waiter may ask only to be nudged at first, and to
  // be handed the mutex if it then finds that another was quicker.
  enum class Patience : std::uint8_t { nudge_me, in_order, first_in_line };

  // `who` names the calling thread.
  [[nodiscard]] bool acquire(Wait& wait, Payload who, Patience patience = Patience::in_order);
  [[nodiscard]] bool try_acquire(Payload who);
  // Any thread may release. If `next` is somebody, no other thread gets the mutex before it does,
  // even if it is not yet waiting. Returns false if the mutex was not held.
  bool release(Payload next = nobody);
  // Releases only if `who` holds it.
  bool release_if_held_by(Payload who);
  // For a waiter that has been stopped before it could use its `outcome`.
  void give_back(const Wait& wait, Wait::State outcome);
  // Passes the mutex on if it is free.
  void nudge();
  [[nodiscard]] Payload holder();

  // For a collector, with the world stopped.
  template <class Visit>
  void for_each_payload(Visit visit) {
    visit(holder_);
    visit(promised_to_);
    crowd_.reset();  // Its keys may be about to change.
  }

 private:
  bool take(Payload who);
  void pass_on(Payload next);
  void count_crowd();

  SpinLock lock_;
  Payload holder_ = nobody;
  Payload promised_to_ = nobody;
  WaitQueue waiters_;
  // How many waiters each thread has, so that a release to one that has not come yet need not look
  // through a long queue. It is kept from such a release until the queue is empty, or the next
  // collection. A waiter that withdraws stays counted, which only costs that look.
  std::unique_ptr<std::unordered_map<Payload, std::size_t>> crowd_;
};

class Condition {
 public:
  // Begins to wait. The caller then releases its mutex, parks, and acquires the mutex again.
  void begin_wait(Wait& wait);
  void signal();
  void broadcast();

 private:
  SpinLock lock_;
  WaitQueue waiters_;
};

// Opens once, and stays open.
class Latch {
 public:
  [[nodiscard]] bool pass(Wait& wait, const char* reason);
  // Adds the opening to the ways in which a wait that has begun can end.
  void watch(Wait& wait, std::uint32_t position);
  void open();
  [[nodiscard]] bool is_open() const { return open_.load(std::memory_order_acquire); }

 private:
  WaitQueue waiters_;
  SpinLock lock_;
  std::atomic<bool> open_{false};
};

}  // namespace graft::threads
