// An OS thread of the pool. Unless it says otherwise, a member is for that thread alone.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>

#include "runtime/threads/events.h"
#include "runtime/threads/run_queue.h"
#include "runtime/threads/steering.h"
#include "runtime/threads/strand_list.h"
#include "runtime/threads/thread.h"
#include "runtime/threads/turn_timer.h"
#include "runtime/threads/turns.h"

namespace graft::threads {

class alignas(64) Worker {
 public:
  // What a poll finds. The thread promotes its lazy forks before it yields.
  struct Requests {
    bool promote = false;
    bool yield = false;  // The turn is over.
    bool leave = false;  // Return from run(), with nothing promoted that need not be.
  };

  Worker(Scheduler& scheduler, unsigned index, Observer* observer);

  // Null on an OS thread that is no worker. Never inlined, since a fiber may change OS threads.
  static Worker* current();

  [[nodiscard]] Scheduler& scheduler() const { return scheduler_; }

  // In a steered process: makes the calling OS thread this worker, for as long as `is_wanted`.
  void run_steered(const std::function<bool()>& is_wanted);

  // Null once the running thread has given the worker up.
  [[nodiscard]] Strand* strand() const { return strand_; }

  // After any of the next three, the thread that was running may be running elsewhere.

  // Gives the worker up until the strand is woken. If it already is, the strand stays.
  void park();
  // Ends the turn. Unless a poll has asked for that, another strand gets the next, if there is one.
  void yield();
  // Parks, or with `waits` false merely stops a blocked strand, and goes straight on with `next`.
  // That must be waiting for a wake that will now never come.
  void switch_to(Strand& next, bool waits);
  // The strand has ended, and parks for ever. `last_words` runs before anyone can see that.
  template <class Action>
  void retire(Action last_words) {
    Strand& strand = *std::exchange(strand_, nullptr);
    if (steering != nullptr) steering->note_ended(strand);
    const std::lock_guard lock(strand.lock_);
    strand.active_ = false;
    strand.waiting_ = true;
    last_words();
    if (strand_ == nullptr) look_ahead(strand);
  }
  // With no strand on the worker: wakes `strand`, and runs it here and now if it may.
  void wake_here(Strand& strand);

  // A thread counts its polls, and calls poll() after no more than polls_until_due() of them.
  [[nodiscard]] std::int64_t polls_until_due() const;
  Requests poll(std::int64_t polls_spent);
  // Polls may be far apart, so a time slice also ends when this has been true a few times. A thread
  // that does slow work between polls calls it too, and then polls. Under a seed it is never true.
  bool clock_has_moved();
  // Branches that had been stopped have just been started again. Work that is stopped and resumed
  // over and over may never be running when a slice ends, so this returns true if its branches have
  // missed their turn that way. The next poll then ends the turn.
  bool note_resumption();
  std::uint64_t random() { return random_(); }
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
  bool serve_alarms();
  void change_turn(bool gives_way);
  void look_ahead(const Strand& leaving);
  Strand* find_work();
  Strand* search();
  Strand* take_own();
  Strand* take_elsewhere();
  [[nodiscard]] Turns::Taker taker();
  std::int64_t next_heartbeat();

  Scheduler& scheduler_;
  const unsigned index_;
  Observer* const observer_;
  Strand* strand_ = nullptr;
  std::mt19937_64 random_;
  Strand* next_ = nullptr;  // Taken for when `strand_` has gone.
  TurnTimer timer_;         // Of the worker, not the strand: switching starves nobody.
  std::int64_t heartbeat_left_;
  std::int64_t last_clock_ = 0;
  bool is_yield_due_ = false;
  bool is_serving_alarms_ = false;
  bool has_resumed_ = false;  // In this slice.
  bool has_missed_turn_ = false;
  // The last strand joined a crowd of waiters, and a branch that has not started would most likely
  // do the same. So none is started while anything else can run, or until this time.
  std::optional<std::chrono::steady_clock::time_point> wary_until_;
  bool switched_since_poll_ = false;
  std::array<std::atomic<std::uint64_t>, event_kinds> counts_{};
  alignas(64) RunQueue queue_;
  alignas(64) StrandList recent_;
};

}  // namespace graft::threads
