// Waiting for channels, time, threads and input: for one of these, or for the first of several.
#include <poll.h>

#include <boost/container/small_vector.hpp>
#include <numeric>

#include "interp/builtins/control/deadline.h"
#include "interp/builtins/control/tables.h"
#include "interp/builtins/ports/input_port.h"
#include "interp/control/scheme_thread.h"
#include "interp/control/sync_objects.h"
#include "interp/machine/frame_walk.h"
#include "interp/machine/services.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

using threads::Channel;
using threads::Wait;

template <class T>
using Few = boost::container::small_vector<T, 4>;

Value sleep_until(Value seconds) {
  const Deadline deadline(seconds);
  Wait& wait = prepare_wait(Machine::current());
  wait.begin("for time to pass");
  return deadline.limit(wait);
}

Value await_thread(SchemeThread& thread, Value seconds) {
  if (thread.ended.is_open()) return Value::boolean(true);
  const Deadline deadline(seconds);
  Wait& wait = prepare_wait(Machine::current());
  return thread.ended.pass(wait, "for the end of") ? Value::boolean(true) : deadline.limit(wait);
}

// ---- Channels.

constexpr const char* semaphore_kind = "semaphore";

Value make_channel(std::optional<Index> capacity, std::optional<Value> name) {
  const Identity identity{name.value_or(Value::boolean(false)),
                          place_of_primitive(Machine::current()), "channel"};
  return make_managed<SchemeChannel>(capacity ? capacity->value : 0, identity).value();
}
Value make_permits(Index count) {
  const Identity identity{Value::boolean(false), place_of_primitive(Machine::current()),
                          semaphore_kind};
  return make_managed<SchemeChannel>(count, identity).value();
}
bool is_channel(Value value) { return Managed::from<SchemeChannel>(value) != nullptr; }
void close_channel(SchemeChannel& channel) { channel.channel.close(); }

// Even a receive may move a waiting sender's message into the buffer.
Channel::Case case_for(SchemeChannel& channel, bool sends, Value message,
                       std::uint32_t position = 0) {
  channel.remember();
  if (sends) Mutator::current().note_external(sizeof(Value));
  return {&channel.channel, sends, message.bits(), position};
}

Wait& prepare_communication() {
  Wait& wait = prepare_wait(Machine::current());
  wait.received = Value::unspecified().bits();
  return wait;
}

// What a case gives that has taken place with no wait.
Value result_of(Wait::State state, Wait& wait, bool sends, const char* if_closed) {
  const Value received = Value::from_bits(std::exchange(wait.received, 0));
  if (state == Wait::State::served) return received;
  if (sends) throw Error(if_closed);
  return Value::eof();
}

const char* reason_for(const Channel::Case& only) {
  return only.sends ? "to send on a channel" : "to receive from a channel";
}

Value communicate(Channel::Case single, const char* reason = nullptr) {
  Wait& wait = prepare_communication();
  const Wait::State state =
      Channel::select(wait, {&single, 1}, reason != nullptr ? reason : reason_for(single));
  if (state == Wait::State::pending) return Value::suspended();
  return result_of(state, wait, single.sends, "the channel is closed");
}
Value send(SchemeChannel& channel, Value message) {
  return communicate(case_for(channel, true, message));
}
Value receive(SchemeChannel& channel) {
  return communicate(case_for(channel, false, Value::boolean(false)),
                     channel.kind == semaphore_kind ? "for a permit" : nullptr);
}

bool give_message_back(Value arguments, const Wait& wait, Wait::State /*outcome*/) {
  SchemeChannel& channel = *Managed::from<SchemeChannel>(car(arguments));
  channel.remember();
  channel.channel.give_back(wait.received);
  return true;
}
bool cannot_unsend(Value /*arguments*/, const Wait& /*wait*/, Wait::State /*outcome*/) {
  return false;
}

// ---- The first of several.

// The descriptor to wait for, unless a read would not have to.
std::optional<int> obstacle_to_reading(InputPort& port) {
  const std::lock_guard lock(port.lock());
  if (!port.is_open()) return std::nullopt;
  while (port.bytes().empty() && !port.bytes_are_last()) {
    if (!port.fill(Content::bytes)) return port.file_descriptor();
  }
  return std::nullopt;
}

// A case is a channel to receive from, a pair (channel . obj) to send, a thread that is to end, a
// port that is to have input, or a deadline. Only a channel has anything to commit to. The others
// stay ready once they are, so they merely wake the waiter, which then looks at all cases again.
class Selection {
 public:
  // Returns true if this case is ready, and then no later one matters.
  bool add(Value choice, std::uint32_t position) {
    if (choice.is_pair()) {
      channels_.push_back(
          case_for(Argument<SchemeChannel>::from(car(choice)), true, cdr(choice), position));
    } else if (auto* channel = Managed::from<SchemeChannel>(choice)) {
      channels_.push_back(case_for(*channel, false, Value::boolean(false), position));
    } else if (auto* thread = Managed::from<SchemeThread>(choice)) {
      threads_.emplace_back(thread, position);
      return thread->ended.is_open();
    } else if (auto* port = Managed::from<InputPort>(choice)) {
      const std::optional<int> file = obstacle_to_reading(*port);
      if (!file) return true;
      current_context().scheduler().poller().prepare(true);
      files_.push_back(*file);
    } else {
      deadline_ = deadline_.or_earlier(Deadline(choice));
      return deadline_.has_passed();
    }
    return false;
  }

  // As Channel::select.
  Wait::State try_channels(Wait& wait, bool or_wait) const {
    const char* reason = !threads_.empty() || !files_.empty() ? "for one of several events"
                         : channels_.size() == 1              ? reason_for(channels_[0])
                                                              : "for one of several channels";
    return Channel::select(wait, {channels_.data(), channels_.size()}, or_wait ? reason : nullptr);
  }

  void watch_the_rest(Wait& wait) const {
    for (const auto& [thread, position] : threads_) thread->ended.watch(wait, position);
    for (const int file : files_)
      current_context().scheduler().poller().watch_file(wait, file, POLLIN);
    deadline_.set_alarm(wait);
  }

 private:
  Few<Channel::Case> channels_;
  Few<std::pair<SchemeThread*, std::uint32_t>> threads_;
  Few<int> files_;
  Deadline deadline_{Value::boolean(false)};
};

bool seems_ready(Value choice) {
  if (auto* channel = Managed::from<SchemeChannel>(choice.is_pair() ? car(choice) : choice)) {
    return channel->channel.seems_ready(choice.is_pair());
  }
  return Selection().add(choice, 0);
}

// Only the first that is ready matters, so a search is asked for nothing more.
void shuffle(Few<std::uint32_t>& order, const Vector& choices, control::Worker& worker) {
  if (witness() == nullptr) {
    for (std::size_t i = order.size(); i > 1; --i) {
      std::swap(order[i - 1], order[worker.random() % i]);
    }
    return;
  }
  const auto others = std::stable_partition(
      order.begin(), order.end(), [&](std::uint32_t i) { return seems_ready(choices[i]); });
  if (const std::size_t ready = others - order.begin(); ready > 1) {
    std::swap(order[0], order[witness()->choose(ready)]);
  }
}

// Returns the position of the case that has taken place, paired with what it received. Among those
// that are ready, that is the first, or any with the same chance.
Value select(const Vector& choices, bool is_fair) {
  Machine& machine = Machine::current();
  Few<std::uint32_t> order(choices.size());
  std::iota(order.begin(), order.end(), 0);
  if (is_fair) shuffle(order, choices, machine.worker);
  Selection selection;
  const auto ready =
      std::ranges::find_if(order, [&](std::uint32_t i) { return selection.add(choices[i], i); });
  Wait& wait = prepare_communication();
  const Wait::State state = selection.try_channels(wait, ready == order.end());
  if (state != Wait::State::pending) {
    const char* if_closed =
        is_fair ? "sync: the channel is closed" : "channel-select: the channel is closed";
    return cons(to_value(wait.chosen),
                result_of(state, wait, choices[wait.chosen].is_pair(), if_closed));
  }
  if (ready != order.end()) return cons(to_value(*ready), Value::unspecified());
  selection.watch_the_rest(wait);
  machine.suspension.is_select = true;
  return Value::suspended();
}

bool undo_selection(Value arguments, const Wait& wait, Wait::State outcome) {
  if (outcome != Wait::State::served) return true;
  const Value choice = car(arguments).as<Vector>()[wait.chosen];
  return is_channel(choice) ? give_message_back(make_list({choice}), wait, outcome)
                            : !choice.is_pair();
}

constexpr Primitive primitives[] = {
    primitive<monotonic_seconds>("(%now)", ""),
    waiting_primitive<sleep_until>("(%sleep-until deadline)", ""),
    waiting_primitive<await_thread>("(%await-thread thread deadline)", ""),

    primitive<make_channel>(
        "(make-channel [capacity [name]])",
        "Returns a channel that holds up to CAPACITY messages. With 0, the default, a sender waits "
        "for its receiver. NAME is for reports."),
    primitive<is_channel>("(channel? obj)", "Returns #t if OBJ is a channel."),
    waiting_primitive<send>("(channel-send channel obj)",
                            "Waits until CHANNEL takes OBJ. It is an error if it is closed.",
                            cannot_unsend),
    waiting_primitive<receive>(
        "(channel-receive channel)",
        "Waits for a message. A channel that is closed and drained gives the end-of-file object.",
        give_message_back),
    primitive<close_channel>("(channel-close channel)", "Says that nothing more will be sent."),
    primitive<make_permits>("(%make-permits count)", ""),
    waiting_primitive<select>("(%select cases fair?)", "", undo_selection),
};

}  // namespace

PrimitiveTable event_primitives() { return primitives; }

}  // namespace graft::interp
