#include "repl/computation.h"

#include <climits>
#include <csignal>
#include <system_error>

#include "repl/signals.h"

namespace graft::repl {
namespace {

constexpr std::chrono::milliseconds time_for_try(5);
constexpr int tries_before_prompt = 10;

}  // namespace

Computation::Computation(Interpreter& scheme, std::function<Object()> work) : scheme_(scheme) {
  struct Ending {
    std::atomic<bool>& has_ended;
    ~Ending() {
      has_ended = true;
      ring();
    }
  };
  const auto task = [this, own_work = std::move(work)] {
    const Ending ending{has_ended_};
    return own_work();
  };
  try {
    outcome_ = std::async(std::launch::async, task);
  } catch (const std::system_error&) {
    // The system has no thread to give, so outcome() does the work.
    outcome_ = std::async(std::launch::deferred, task);
    has_ended_ = true;
  }
}

Computation::~Computation() {
  if (outcome_.valid()) stop_within(INT_MAX);
}

bool Computation::await() {
  while (!has_ended_ && !take_signal(SIGINT)) await_ring();
  return stop_within(tries_before_prompt);
}

Object Computation::outcome() {
  stop_within(INT_MAX);
  return outcome_.get();
}

// An interrupt that comes before the evaluation has begun is lost, so it is repeated.
bool Computation::stop_within(int tries) {
  for (; tries > 0 && !has_ended_; --tries) {
    scheme_.interrupt();
    outcome_.wait_for(time_for_try);
  }
  return has_ended_;
}

}  // namespace graft::repl
