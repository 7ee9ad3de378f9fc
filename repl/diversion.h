// Keeps what other threads print from landing in the middle of the entry that is being edited.
#pragma once

#include <array>
#include <string>

#include "interp/interpreter.h"

namespace graft::repl {

// While it lives, standard output goes into a pipe, and so does standard error if it is a terminal.
// Without the descriptors for that, it does nothing.
class Diversion {
 public:
  // `terminal` is a duplicate of standard output. Given standard output itself, it does nothing.
  Diversion(Interpreter& scheme, int terminal);
  Diversion(const Diversion&) = delete;
  Diversion& operator=(const Diversion&) = delete;
  // Passes on to the terminal whatever has not been taken.
  ~Diversion();

  // Readable when there is something to take.
  [[nodiscard]] int descriptor() const { return pipe_[0]; }
  // What has been printed, if anything. It waits a moment for the end of a line.
  [[nodiscard]] std::string take() const;

 private:
  [[nodiscard]] std::string take_within(int milliseconds) const;

  Interpreter& scheme_;
  const int terminal_;
  std::array<int, 2> pipe_{-1, -1};
  int errors_ = -1;  // What standard error was.
};

}  // namespace graft::repl
