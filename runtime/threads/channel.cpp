#include "runtime/threads/channel.h"

#include <algorithm>
#include <set>
#include <vector>

#include "runtime/threads/thread.h"

namespace graft::threads {

using State = Wait::State;

State Channel::try_send(Payload message) {
  if (closed_) return State::closed;
  if (Waiter* receiver = Wait::settle_first(receivers_)) {
    receiver->wait->received = message;
    receiver->wait->strand().wake();
    return State::served;
  }
  if (buffer_.size() == capacity_) return State::pending;
  if (buffer_.full()) buffer_.set_capacity(std::min(capacity_, 2 * buffer_.size() + 4));
  push(message);
  return State::served;
}

State Channel::try_receive(Payload& message) {
  Waiter* sender = Wait::settle_first(senders_);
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

State Channel::select_locked(Wait& wait, std::span<const Case> cases) {
  for (std::uint32_t i = 0; i < cases.size(); ++i) {
    const auto [channel, sends, message] = cases[i];
    const State state = sends ? channel->try_send(message) : channel->try_receive(wait.received);
    if (state != State::pending) {
      wait.chosen = i;
      return state;
    }
  }
  wait.begin(cases.size() != 1 ? "for one of several channels"
             : cases[0].sends  ? "to send on a channel"
                               : "to receive from a channel");
  for (std::uint32_t i = 0; i < cases.size(); ++i) {
    const auto [channel, sends, message] = cases[i];
    wait.stand_in(sends ? channel->senders_ : channel->receivers_, channel->lock_, message, i);
  }
  return State::pending;
}

State Channel::select(Wait& wait, std::span<const Case> cases) {
  if (cases.size() == 1) {
    const std::lock_guard lock(cases[0].channel->lock_);
    return select_locked(wait, cases);
  }
  std::set<Channel*> channels;
  for (const Case& option : cases) channels.insert(option.channel);
  std::vector<std::unique_lock<SpinLock>> locks;
  locks.reserve(channels.size());
  for (Channel* channel : channels) locks.emplace_back(channel->lock_);
  return select_locked(wait, cases);
}

void Channel::close() {
  const std::lock_guard lock(lock_);
  closed_ = true;
  Wait::wake_all(receivers_, State::closed);
  Wait::wake_all(senders_, State::closed);
}

}  // namespace graft::threads
