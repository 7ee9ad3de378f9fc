// What it takes to listen to a child process.
#pragma once

#include <chrono>
#include <string>

#include "repl/explore/outcomes.h"

namespace graft::repl {

using Seconds = std::chrono::duration<double>;
using Moment = std::chrono::time_point<std::chrono::steady_clock, Seconds>;
inline Moment now() { return std::chrono::steady_clock::now(); }
// As poll takes it.
int milliseconds_until(Moment moment);

// Throws std::system_error if the result of a system call is negative.
int checked(int result, const char* action);

void close_end(int& end);

struct Pipe {
  Pipe();
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() { close_both(); }

  void close_both();
  // Reads once, and closes the reading end if there is no more.
  void pour_into(Transcript& transcript);

  int reading;
  int writing;
};

// Empty at the end of the input.
std::string read_some(int descriptor);

}  // namespace graft::repl
