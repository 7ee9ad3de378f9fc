// What the machines of one interpreter share: the heap, the scheduler, the limits and the hooks.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <mutex>
#include <optional>

#include "interp/machine/hooks.h"
#include "interp/machine/host.h"
#include "interp/machine/machine.h"
#include "interp/machine/upcalls.h"
#include "interp/object/heap.h"
#include "runtime/threads/scheduler.h"

namespace graft::interp {

class Context final : private threads::Scheduler::Client, private RootSet {
 public:
  // Called at polls, a few microseconds apart, and after slow primitives, with the frames of the
  // running computation and the place of the primitive, if any.
  using Sampler = std::function<void(std::span<const Value>, const Segment&, const Site*)>;

  struct Settings {
    threads::SchedulerOptions scheduler;
    bool gc_stress = false;
    std::size_t max_memory = 0;
    std::size_t max_stack = 0;
    Sampler sampler;
  };

  // Lets an OS thread that is not running a segment of this context use its heap and threads. They
  // take turns, but a host function has its worker's share. Inside another Visit it does nothing.
  class Visit {
   public:
    explicit Visit(Context& context);
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit();

   private:
    Context* context_ = nullptr;
    Mutator* previous_ = nullptr;
  };

  static Context& of(const Heap& heap) { return static_cast<Context&>(*heap.roots()); }

  Context(Settings settings, Host& host, const Upcalls& upcalls);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();
  // Stops the workers, and destroys every thread and Managed object. Values stay readable.
  void close();

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] std::int64_t max_stack_slots() const {
    return static_cast<std::int64_t>(settings_.max_stack / sizeof(Value));
  }
  // The stack of a thread is a tree, so its width has the same limit.
  [[nodiscard]] std::size_t max_branches() const { return settings_.max_stack / bytes_per_strand; }
  Heap& heap() { return *heap_; }
  threads::Scheduler& scheduler() { return scheduler_; }
  [[nodiscard]] Host& host() const { return host_; }
  [[nodiscard]] const Upcalls& upcalls() const { return upcalls_; }
  Hooks hooks;

  // For a worker at a poll. Returns false if the memory limit is reached.
  bool collect_if_wanted(control::Worker& worker);
  void sample(std::span<const Value> stack, const Segment& leaf, const Site* innermost) const {
    if (settings_.sampler) settings_.sampler(stack, leaf, innermost);
  }

  // In a steered process: runs threads on the calling OS thread, for as long as `is_wanted`.
  void run_steered(const std::function<bool()>& is_wanted);

  // Has every machine look for an interrupt after its next primitive. Safe in a signal handler.
  void alert_machines();
  // For when an error cannot even be raised.
  [[noreturn]] static void abort(const Error& error);

  std::uint32_t next_thread_number() { return ++threads_made_; }
  // See interpreter_state().
  void* state(std::size_t index, std::shared_ptr<void> (*make)());

 private:
  static constexpr std::size_t bytes_per_strand = sizeof(control::Branch) + sizeof(Segment);
  static constexpr std::size_t max_states = 32;

  void start_worker(control::Worker& worker) override;
  void on_standstill(control::Worker& worker) override;
  void trace(Tracer& tracer) override;
  [[nodiscard]] std::size_t footprint() const override;
  void note_moves(bool is_full) override;

  const Settings settings_;
  Host& host_;
  const Upcalls& upcalls_;
  threads::Scheduler scheduler_;
  // The heap goes first, since it frees the blocks of its mutators.
  std::vector<std::unique_ptr<Machine>> machines_;
  std::optional<Mutator> visitor_;
  std::mutex visitor_lock_;
  std::optional<Heap> heap_;

  std::recursive_mutex states_lock_;
  std::array<std::shared_ptr<void>, max_states> states_;
  std::array<std::atomic<void*>, max_states> state_addresses_{};

  std::atomic<std::uint32_t> threads_made_{0};
};

// The context whose heap the calling thread is using.
Context& current_context();

}  // namespace graft::interp
