// What stands behind a Runtime and a Thread.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "runtime/control/tree.h"
#include "runtime/runtime.h"
#include "runtime/threads/scheduler.h"
#include "runtime/threads/sync.h"

namespace graft::detail {

class ThreadState final : public control::Tree, public std::enable_shared_from_this<ThreadState> {
 public:
  ThreadState(std::shared_ptr<Pool> owner, threads::Payload identity);

  // That of the running segment.
  static ThreadState& current();
  // Throws std::logic_error unless `thread` belongs to `pool`.
  static ThreadState& of(const Thread& thread, const Pool& pool, const char* operation);

  Thread handle() { return Thread(shared_from_this()); }
  [[nodiscard]] bool is_main() const;
  void launch(std::function<void()> body);
  void finish(std::exception_ptr cause);

  const std::shared_ptr<Pool> pool;
  const threads::Payload number;  // Never reused, so a mutex can name a thread that has gone.
  threads::Latch ended;
  std::exception_ptr failure;  // Set before `ended` opens. A main thread's is for run() alone.
};

// It outlives its Runtime for as long as a subcontinuation has strands in its scheduler.
class Pool final : public threads::Scheduler::Client, public std::enable_shared_from_this<Pool> {
 public:
  // Makes the calling OS thread a member of the world, unless it is one. Its holder never waits.
  class Membership {
   public:
    explicit Membership(Pool& pool);
    Membership(const Membership&) = delete;
    Membership& operator=(const Membership&) = delete;
    ~Membership();

   private:
    const Pool& pool_;
    const Membership* outer_;
    std::optional<threads::World::Visit> visit_;
  };

  explicit Pool(const RuntimeOptions& options);

  threads::Scheduler& scheduler() { return scheduler_; }
  std::shared_ptr<ThreadState> make_thread();
  void run_main(const std::function<void()>& body);
  void note_end(const ThreadState& thread);
  void shut_down();

 private:
  void on_standstill(threads::Worker& worker) override;
  [[nodiscard]] bool is_own_worker() const;
  [[nodiscard]] std::string name_of(threads::Payload thread) const;
  [[nodiscard]] std::string describe(const control::Branch& leaf) const;
  std::string deadlock_report();

  threads::Scheduler scheduler_;
  std::atomic<threads::Payload> forked_threads_{0};
  std::mutex turn_;  // Held for the length of a run.
  std::atomic<ThreadState*> main_{nullptr};
  threads::Payload runs_ = 0;
  std::mutex end_mutex_;
  std::condition_variable main_ended_;
};

}  // namespace graft::detail
