#include "runtime/threads/channel.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <functional>

#include "runtime/threads/thread.h"

namespace graft::threads {

using State = Wait::State;

bool Channel::hand_over(Payload message) {
  Waiter* receiver = Wait::settle_first(receivers_);
  if (receiver == nullptr) return false;
  receiver->wait->received = message;
  receiver->wait->strand().wake();
  return true;
}

State Channel::try_send(Payload message) {
  if (closed_) return State::closed;
  if (hand_over(message)) return State::served;
  if (buffer_.size() >= capacity_) return State::pending;
  if (buffer_.full()) buffer_.set_capacity(std::min(capacity_, 2 * buffer_.size() + 4));
  push(message);
  return State::served;
}

State Channel::try_receive(Payload& message) {
  Waiter* sender = buffer_.size() > capacity_ ? nullptr : Wait::settle_first(senders_);
  if (!buffer_.empty()) {
    message = buffer_.front();
    buffer_.pop_front();
    if (sender != nullptr) push(sender->payload);
  } else if (sender != nullptr) {
    message = sender->payload;
  } else {
    return closed_ ? State::closed : State::pending;
  }
  if (sender != nullptr) sender->wait->strand().wake();
  return State::served;
}

bool Channel::seems_ready(bool sends) {
  const std::lock_guard lock(lock_);
  return closed_ || (sends ? buffer_.size() < capacity_ || !receivers_.empty()
                           : !buffer_.empty() || !senders_.empty());
}

void Channel::give_back(Payload message) {
  const std::lock_guard lock(lock_);
  if (hand_over(message)) return;
  if (buffer_.full()) buffer_.set_capacity(2 * buffer_.size() + 1);
  buffer_.push_front(message);
  arrivals_ = buffer_.size();
}

State Channel::select_locked(Wait& wait, std::span<const Case> cases, const char* reason) {
  for (const auto& [channel, sends, message, position] : cases) {
    const State state = sends ? channel->try_send(message) : channel->try_receive(wait.received);
    if (state != State::pending) {
      wait.chosen = position;
      return state;
    }
  }
  if (reason == nullptr) return State::pending;
  wait.begin(reason);
  for (const auto& [channel, sends, message, position] : cases) {
    wait.stand_in(sends ? channel->senders_ : channel->receivers_, channel->lock_, message,
                  position);
  }
  return State::pending;
}

State Channel::select(Wait& wait, std::span<const Case> cases, const char* reason) {
  if (cases.size() == 1) {
    const std::lock_guard lock(cases[0].channel->lock_);
    return select_locked(wait, cases, reason);
  }
  boost::container::small_vector<SpinLock*, 4> order;
  for (const Case& option : cases) order.push_back(&option.channel->lock_);
  std::sort(order.begin(), order.end(), std::less());
  order.erase(std::unique(order.begin(), order.end()), order.end());
  boost::container::small_vector<std::unique_lock<SpinLock>, 4> locks;
  for (SpinLock* lock : order) locks.emplace_back(*lock);
  return select_locked(wait, cases, reason);
}

void Channel::close() {
  const std::lock_guard lock(lock_);
  closed_ = true;
  Wait::wake_all(receivers_, State::closed);
  Wait::wake_all(senders_, State::closed);
}

}  // namespace graft::threads
