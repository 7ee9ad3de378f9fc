// An OS thread of the pool. Unless it says otherwise, a member is for that thread alone.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <random>

#include "runtime/threads/events.h"
#include "runtime/threads/run_queue.h"
#include "runtime/threads/strand_list.h"
#include "runtime/threads/thread.h"

namespace graft::threads {

class alignas(64) Worker {
 public:
  // What a poll finds. The thread promotes its lazy forks before it yields.
  struct Requests {
    bool promote = false;
    bool yield = false;  // The time slice is spent.
    bool leave = false;  // Return from run(), with nothing promoted that need not be.
  };

  Worker(Scheduler& scheduler, unsigned index, Observer* observer);

  // Null on an OS thread that is no worker. Never inlined, since a fiber may change OS threads.
  static Worker* current();

  [[nodiscard]] Scheduler& scheduler() const { return scheduler_; }

  // Null once the running thread has given the worker up.
  [[nodiscard]] Strand* strand() const { return strand_; }

  // After any of the next three, the thread that was running may be running elsewhere.

  // Gives the worker up until the strand is woken. If it already is, the strand stays.
  void park();
  // Lets the strand that has waited longest run, if there is one.
  void yield();
  // Parks, or with `waits` false merely stops a blocked strand, and goes straight on with `next`.
  // That must be waiting for a wake that will now never come.
  void switch_to(Strand& next, bool waits);
  // The strand has ended, and parks for ever. `last_words` runs before anyone can see that.
  template <class Action>
  void retire(Action last_words) {
    Strand& strand = *std::exchange(strand_, nullptr);
    const std::lock_guard lock(strand.lock_);
    strand.active_ = false;
    strand.waiting_ = true;
    last_words();
  }
  // With no strand on the worker: wakes `strand`, and runs it here and now if it may.
  void wake_here(Strand& strand);

  // A thread counts its polls, and calls poll() after no more than polls_until_due() of them.
  [[nodiscard]] std::int64_t polls_until_due() const;
  Requests poll(std::int64_t polls_spent);
  // Polls may be far apart, so a time slice also ends when this has been true a few times. A thread
  // that does slow work between polls calls it too, and then polls. Under a seed it is never true.
  bool clock_has_moved();
  // The slice that has just ended made this many forks into threads. Each fair turn opens another
  // path through a tree of forks, so slices grow while that happens, to keep the tree narrow.
  void lengthen_next_slice(std::size_t promotions, std::size_t max_slices);
  // Lets idle workers take what is in this worker's queue.
  void offer_work();

  void note(Event event) {
    auto& count = counts_[static_cast<std::size_t>(event)];
    count.store(count.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
    if (observer_ != nullptr) [[unlikely]] {
      observer_->observe(index_, event);
    }
  }

  // For any thread.
  [[nodiscard]] std::uint64_t count(Event event) const {
    return counts_[static_cast<std::size_t>(event)].load(std::memory_order_relaxed);
  }
  RunQueue& queue() { return queue_; }
  // The strands that were made, woken or run here since a collector last took them away.
  StrandList& recent() { return recent_; }

  void* client_data = nullptr;

 private:
  friend class Scheduler;

  void run();
  [[nodiscard]] bool must_leave_strand() const;
  void leave_strand();
  void take_up(Strand* strand);
  Strand* find_work();
  Strand* take_own();
  Strand* steal();
  std::int64_t next_slice();
  std::int64_t next_heartbeat();

  Scheduler& scheduler_;
  const unsigned index_;
  Observer* const observer_;
  Strand* strand_ = nullptr;
  std::mt19937_64 random_;
  std::int64_t slice_left_;  // Of the worker, not the strand: switching starves nobody.
  std::int64_t slice_extension_ = 0;
  std::int64_t heartbeat_left_;
  std::int64_t last_clock_ = 0;
  unsigned clock_moves_ = 0;  // In this slice. However long the worker was stalled, that is one.
  bool switched_since_poll_ = false;
  std::array<std::atomic<std::uint64_t>, event_kinds> counts_{};
  alignas(64) RunQueue queue_;
  alignas(64) StrandList recent_;
};

}  // namespace graft::threads
