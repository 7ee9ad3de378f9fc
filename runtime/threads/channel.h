// A channel of messages, buffered or a rendezvous, and a choice among several.
#pragma once

#include <algorithm>
#include <boost/circular_buffer.hpp>
#include <cstddef>
#include <span>
#include <utility>

#include "runtime/threads/wait.h"

namespace graft::threads {

class Channel {
 public:
  // A send of `message`, or a receive.
  struct Case {
    Channel* channel;
    bool sends;
    Payload message;
    std::uint32_t position = 0;  // What wait.chosen becomes if it takes place.
  };

  explicit Channel(std::size_t capacity) : capacity_(capacity) {}

  // Does the first case that can go ahead. Returns `served` or `closed` with wait.chosen and
  // wait.received set, or else `pending`. Given a `reason`, it has then begun to wait for one of
  // those outcomes.
  static Wait::State select(Wait& wait, std::span<const Case> cases, const char* reason);
  // Whether a case might go ahead at once.
  [[nodiscard]] bool seems_ready(bool sends);
  // For a receiver that has been stopped before it could use `message`, which is the next to go
  // out again, though the channel be full or closed.
  void give_back(Payload message);
  // Waiting senders and receivers end with `closed`. What is in the buffer can still be received.
  void close();

  // For a collector, with the world stopped: all messages, or those that have come since it last
  // was.
  template <class Visit>
  void for_each_payload(bool all, Visit visit) {
    const std::size_t fresh = std::min(std::exchange(arrivals_, 0), buffer_.size());
    for (std::size_t i = all ? 0 : buffer_.size() - fresh; i < buffer_.size(); ++i)
      visit(buffer_[i]);
  }
  [[nodiscard]] std::size_t buffer_bytes() const { return buffer_.capacity() * sizeof(Payload); }

 private:
  static Wait::State select_locked(Wait& wait, std::span<const Case> cases, const char* reason);
  bool hand_over(Payload message);
  void push(Payload message) {
    buffer_.push_back(message);
    ++arrivals_;
  }
  Wait::State try_send(Payload message);
  Wait::State try_receive(Payload& message);

  SpinLock lock_;  // Several are taken in order of address.
  bool closed_ = false;
  const std::size_t capacity_;
  boost::circular_buffer<Payload> buffer_;  // Grows as it is needed.
  std::size_t arrivals_ = 0;
  WaitQueue senders_;
  WaitQueue receivers_;
};

}  // namespace graft::threads
