// How a search of schedules takes the place of the scheduler.
//
// A steered process has one scheduler, and one OS thread, which is the worker whenever the host
// waits (Worker::run_steered). It runs in *steps*: one strand runs until the steering says that the
// step is over, and the steering then picks the next. Such a process may fork at any time.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace graft::threads {

class Strand;

// What a step does to something that strands share.
enum class Use : std::uint8_t {
  look,
  change,
  brush,  // Others can tell, but it is undone before the strand goes on: a wait with a deadline.
  lock,
  unlock,
  miss,  // It finds a mutex held, which changes nothing.
  pass,  // It finds open what it would otherwise have waited for.
  end,   // It is the last of a thread, which is a change.
  stop,  // It blocks or kills a thread, if that has not ended. Likewise.
};

class Steering {
 public:
  // Ends the last step. Returns a strand that is ready, or null if the worker is to ask again.
  virtual Strand* begin_step() = 0;
  // The strand comes back to the worker at the last of so many polls.
  [[nodiscard]] virtual std::int64_t polls_until_check() const = 0;
  virtual void count_polls(std::int64_t polls) = 0;
  // The strand has come back to the worker, and could run on.
  virtual bool goes_on() = 0;

  // Both are for the running strand. The second picks one of `count` ways to go on.
  virtual std::chrono::nanoseconds now() = 0;
  virtual std::size_t choose(std::size_t count) = 0;

  // What happens during a step.
  virtual void note_made(Strand& strand) = 0;
  virtual void note_ready(Strand& strand) = 0;
  virtual void note_stopped(Strand& strand) = 0;
  virtual void note_handover(Strand& next) = 0;
  virtual void note_ended(Strand& strand) = 0;
  virtual void note_destroyed(Strand& strand) = 0;
  virtual void note_yield() = 0;
  virtual void note_use(const void* object, Use use) = 0;

 protected:
  ~Steering() = default;
};

// Set before the scheduler is made, or never.
// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
inline Steering* steering = nullptr;

inline void note_use(const void* object, Use use) {
  if (steering != nullptr) [[unlikely]] {
    steering->note_use(object, use);
  }
}

}  // namespace graft::threads
