// Wakes the strands that wait for a deadline or a file, from an OS thread of its own that starts
// when it is first needed. Under a seed the clock is virtual, and the one worker moves it.
#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "runtime/threads/wait.h"
#include "runtime/threads/world.h"

struct pollfd;

namespace graft::threads {

// Since some moment in the past.
using Time = std::chrono::nanoseconds;

struct Alarm : ListHook<Alarm> {
  Wait* wait = nullptr;
  Alarm* next = nullptr;  // Of the same wait.
  int file = -1;          // Or else it is a deadline.
  short events = 0;
  bool is_set = true;
  std::multimap<Time, Alarm*>::iterator deadline{};
};

class Poller {
 public:
  Poller(World& world, bool virtual_clock);
  Poller(const Poller&) = delete;
  Poller& operator=(const Poller&) = delete;
  ~Poller() { close(); }

  [[nodiscard]] Time now() const;

  // Starts the OS thread if it is needed. Throws std::system_error, so call it before a wait
  // begins.
  void prepare(bool for_file);
  // Each adds one more way for a wait that has begun to end.
  void set_deadline(Wait& wait, Time deadline);
  void watch_file(Wait& wait, int file, short poll_events);
  void cancel(Wait& wait);
  // Ends every wait for a file that has been closed, of which a poll in progress would not learn.
  void ring_file(int file);
  // An alarm counts until its wait has ended, so the scheduler never misses one that is ringing.
  [[nodiscard]] bool has_alarms() const { return alarms_.load() > 0; }

  // For the worker, under a virtual clock.
  void pass_virtual_time(std::int64_t polls);
  void skip_to_next_deadline();

  // For a steering, which has each deadline pass when it likes. The wait is pending.
  [[nodiscard]] static std::optional<Time> deadline_of(const Wait& wait);
  void ring_deadline(Wait& wait);
  // Does the OS thread's work once. Returns false if nothing waits for a file.
  bool look_at_files(bool waits_for_one);

  void close();

 private:
  void run();
  void nudge() const;
  void ring(Alarm& alarm, Wait::State outcome);
  void ring_deadlines();
  void ring_files(const std::vector<pollfd>& files);

  World& world_;
  const bool virtual_clock_;
  std::atomic<Time> virtual_time_{Time(0)};
  std::atomic<std::size_t> alarms_{0};

  std::mutex mutex_;  // Guards the rest. Taken inside the world, and before a strand's lock.
  std::multimap<Time, Alarm*> deadlines_;
  List<Alarm, Alarm> files_;
  Time sleeps_until_ = Time::max();
  int nudge_file_ = -1;
  bool closing_ = false;
  std::thread os_thread_;
};

}  // namespace graft::threads
