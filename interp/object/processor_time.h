// How much of a processor the calling OS thread has used.
#pragma once

#include <chrono>
#include <ctime>

namespace graft::interp {

// What other OS threads have used on its behalf, while it waited for them.
inline thread_local std::chrono::microseconds time_of_helpers{0};

inline std::chrono::microseconds processor_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_nsec / 1000) +
         time_of_helpers;
}

}  // namespace graft::interp
