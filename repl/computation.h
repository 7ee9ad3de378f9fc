// An evaluation on an OS thread of its own, so that the prompt need not wait for a slow stop.
//
// Ctrl-C ends a computation's steps at once. But a collection or a primitive that is under way may
// have to finish before it can be put aside, and so may the freezing of a million branches.
#pragma once

#include <atomic>
#include <functional>
#include <future>

#include "interp/interpreter.h"

namespace graft::repl {

class Computation {
 public:
  Computation(Interpreter& scheme, std::function<Object()> work);
  Computation(const Computation&) = delete;
  Computation& operator=(const Computation&) = delete;
  ~Computation();

  // Returns true when the work has ended, or false if it has not soon after Ctrl-C.
  [[nodiscard]] bool await();
  // Stops the work if it has not ended. Returns what it returned, or throws what it threw.
  Object outcome();

 private:
  bool stop_within(int tries);

  Interpreter& scheme_;
  std::atomic<bool> has_ended_{false};
  std::future<Object> outcome_;
};

}  // namespace graft::repl
