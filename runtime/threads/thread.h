// The runtime has three concepts.
//
//   Thread  A stack of activation records.
//   Strand  The right to run. A thread that starts a child and waits for it hands its strand over,
//           and gets it back when the child ends, so the two never meet the scheduler. Only
//           strands are queued, woken and blocked; to block a thread is to block its strand.
//   Worker  An OS thread, which runs one strand at a time.
//
// A strand is `active` while it is ready to run, or on a worker. Otherwise it is waiting, or
// blocked, or both:
//
//   waiting --wake(), by a waker--> active --park(), by its worker--> waiting
//   blocked --unblock()-----------> active --at its next poll after request_block()--> blocked
#pragma once

#include <atomic>
#include <boost/intrusive/parent_from_member.hpp>
#include <cstdint>
#include <utility>

#include "runtime/threads/list.h"
#include "runtime/threads/spin.h"
#include "runtime/threads/wait.h"

namespace graft::threads {

class Group;
class RunQueue;
class Scheduler;
class StrandList;
class Turns;
class Worker;

class Thread {
 public:
  Thread() = default;
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  virtual ~Thread() = default;

  // Runs for a while. Before it returns it may have parked or yielded, or handed its strand to
  // another thread; if not, it is run again.
  virtual void run(Worker& worker) = 0;
};

// Where a strand goes when it becomes ready.
enum class Line : std::uint8_t {
  alarmed,  // A deadline or a file has woken it. It goes first, and cuts a long turn short.
  woken,    // First come, first served.
  forked,   // The newest first, which keeps a tree of forks narrow. Thieves take the oldest.
};

// Strands that take turns with each other: the branches of one fork, or the tops of all trees,
// which have no owner. See turns.h.
class Group {
 public:
  Group(Scheduler& own_scheduler, Strand* waiter) : scheduler(own_scheduler), owner(waiter) {}

  Scheduler& scheduler;
  Strand* owner;  // It waits for the branches. This changes only while they are all blocked.
  std::atomic<const Strand*> turn{nullptr};  // Whose turn it is. Only ever compared.

 private:
  friend class Turns;
  List<Strand, Group> members_;  // Those that may have work, the next first.
};

class Strand : public ListHook<RunQueue>, public ListHook<StrandList>, public ListHook<Group> {
 public:
  static constexpr int any_worker = -1;

  // It begins by waiting, for a first wake(). With no group, it is the top of a tree.
  Strand(Scheduler& scheduler, Thread& first, Group* own_group = nullptr);
  Strand(const Strand&) = delete;
  Strand& operator=(const Strand&) = delete;
  // It must not be active.
  virtual ~Strand();

  // Ends the present wait, or the one that the strand is about to park for. Each park is matched by
  // one wake. The caller is a member of the world.
  void wake(Line line = Line::woken);

  // thread-block, in two halves so that many strands can be stopping at once. When await_block
  // returns, the strand is on no worker and in no queue, and any Wait of its own has its outcome.
  // A strand has one blocker at a time.
  void request_block();
  void await_block();
  // `also` runs before anyone can see that the strand is unblocked.
  template <class Action>
  void unblock(Action also) {
    const std::lock_guard lock(lock_);
    blocked_.store(false, std::memory_order_release);
    also();
    rejoin_turns();
    activate_if_ready(Line::forked);
  }
  [[nodiscard]] bool is_blocked() const { return blocked_.load(std::memory_order_acquire); }

  [[nodiscard]] bool is_queued() const { return queue_.load(std::memory_order_relaxed) != nullptr; }

  [[nodiscard]] Scheduler& scheduler() const { return group->scheduler; }

  // These belong to the strand's worker while it is active, and to its blocker while it is blocked.
  Thread* thread;
  Group* const group;
  [[no_unique_address]] Wait wait;  // The small fields that follow fill its padding.

 private:
  friend class RunQueue;
  friend class Scheduler;
  friend class StrandList;
  friend class Turns;
  friend class Worker;

  void activate_if_ready(Line line);
  void rejoin_turns();

  SpinLock lock_;  // Guards the four flags, and is taken before a run queue's lock.
  bool active_ = false;
  bool waiting_ = true;
  bool woken_early_ = false;  // The wake came before the park.
  std::atomic<bool> blocked_{false};
  std::atomic<bool> is_known_to_turns_{false};  // Never cleared.
  bool awaits_turn_ = false;                    // Under the lock of Turns, as is `below_`.

 public:
  // Both are set before the first wake.
  bool is_unstarted = false;  // It is a branch that has never run.

 private:
  std::atomic<RunQueue*> queue_{nullptr};  // Changed under that queue's lock.
  StrandList* list_ = nullptr;
  Group* below_ = nullptr;  // The group that it owns, while that has members.

 public:
  // The only worker that may run it. It comes last, so that a subclass can fill the rest of its
  // word.
  std::int16_t home = any_worker;
};

inline Strand& Wait::strand() {
  return *boost::intrusive::get_parent_from_member(this, &Strand::wait);
}

}  // namespace graft::threads
