// What Scheme code calls a thread: a whole tree of the forest.
#pragma once

#include <atomic>
#include <memory>
#include <unordered_set>

#include "interp/control/frozen_tree.h"
#include "interp/machine/thread_tree.h"
#include "runtime/threads/sync.h"

namespace graft::interp {

class Context;
class SchemeMutex;

class SchemeThread final : public ThreadTree {
 public:
  static constexpr std::string_view description = "a thread";
  enum class Outcome : std::uint8_t { returned, raised, killed };

  // It begins blocked, with `work` to do: a tree whose root stands for the top of the thread.
  // `bindings` are the parameters that it inherits, as an association list.
  SchemeThread(Context& context, const FrozenTree& work, Value bindings);
  ~SchemeThread() override = default;
  static SchemeThread& of(const Segment& segment) {
    return static_cast<SchemeThread&>(*segment.thread);
  }
  // The work of a thread that applies the car of `call` to the cdr.
  static FrozenTree& work_for(Value call);

  // These need the permit, which makes each of them one step.
  // Freezes the whole tree. False means that the caller must yield and try again. See Tree::block.
  // Shared work goes to its next caller, unless the one who pauses will see to that.
  [[nodiscard]] bool pause(const Permit& permit, bool keeps_shared_work = false);
  // Starts what is paused, if anything is.
  void proceed(const Permit& permit);
  // For the main thread, which can be left with nothing to do, and then be given more.
  Value take_paused(const Permit& permit);
  void start_anew(const Permit& permit, const FrozenTree& work);
  // Ends a paused thread at once.
  void terminate(const Permit& permit);
  // A FrozenTree while it is blocked, and otherwise #f.
  [[nodiscard]] Value paused() const { return load_slot(paused_); }
  void set_paused(const Permit& permit, const FrozenTree& work);
  // As proceed(), for the maker of the thread while nobody else knows of it.
  void start();

  // The top segment has returned `value`. See Tree::try_end.
  bool try_end(control::Worker& worker, Value value);

  // SRFI 18: a mutex that it holds when it ends, or is given later, is abandoned.
  void add_mutex(SchemeMutex& mutex);
  void remove_mutex(SchemeMutex& mutex);

  // "the main thread", or as it is printed.
  [[nodiscard]] std::string title() const;
  [[nodiscard]] std::string printed() const override;
  void trace(Tracer& tracer) override;
  [[nodiscard]] std::size_t footprint() const override { return sizeof(*this); }

 private:
  void announce_end();
  void abandon(SchemeMutex& mutex);

  // There may be a million threads, so the small fields come first, in the padding of Tree.
  threads::SpinLock mutexes_lock_;
  bool abandons_mutexes_ = false;  // It has ended. Under the lock.

 public:
  // Set by the thread itself, or while it is paused. Others read it once it has ended.
  Outcome outcome = Outcome::returned;
  std::atomic<bool> is_new{true};  // Nothing has started or ended it, or is about to start it.

  // Fixed before it starts.
  std::int16_t home = control::Branch::any_worker;
  Value name = Value::boolean(false);
  Value bindings;

  [[no_unique_address]] threads::Latch ended;
  const std::uint32_t number;
  // Once it has ended: its values, or what it raised paired with the report. Until then #f, or the
  // first such pair, which branches race to set while after thunks run and may fail in their turn.
  Value result = Value::boolean(false);
  Value specific = Value::unspecified();  // Any thread may set it, through store_slot.

 private:
  Value paused_;
  std::unique_ptr<std::unordered_set<SchemeMutex*>> mutexes_;
};

}  // namespace graft::interp
