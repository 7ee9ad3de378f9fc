#include "interp/machine/context.h"

#include <unistd.h>

#include <cstdio>

#include "interp/machine/thread_tree.h"
#include "interp/machine/witness.h"

namespace graft::interp {
namespace {

// Under stress most collections are minor, since those are what depend on the write barrier.
constexpr std::uint64_t stress_collections_per_full = 500;

bool is_using(Context& context) {
  Mutator* mutator = Mutator::make_current(nullptr);
  Mutator::make_current(mutator);
  return mutator != nullptr && &mutator->heap() == &context.heap();
}

}  // namespace

Context::Visit::Visit(Context& context) {
  if (is_using(context)) return;
  context_ = &context;
  // The visitor may be waiting for a host function to return, so that must not need its lock.
  control::Worker* worker = control::Worker::current();
  const bool is_own = worker != nullptr && &worker->scheduler() == &context.scheduler_;
  if (!is_own) context.visitor_lock_.lock();
  context.scheduler_.world().enter();
  previous_ = Mutator::make_current(is_own ? &Machine::of(*worker) : &*context.visitor_);
}

Context::Visit::~Visit() {
  if (context_ == nullptr) return;
  const bool is_visitor = Mutator::make_current(previous_) == &*context_->visitor_;
  context_->scheduler_.world().leave();
  if (is_visitor) context_->visitor_lock_.unlock();
}

Context::Context(Settings settings, Host& host, const Upcalls& upcalls)
    : settings_(std::move(settings)),
      host_(host),
      upcalls_(upcalls),
      scheduler_(settings_.scheduler, *this) {
  heap_.emplace(scheduler_.world(),
                settings_.max_memory != 0 ? settings_.max_memory : default_memory_limit(),
                static_cast<RootSet*>(this));
  visitor_.emplace(*heap_);
  for (std::size_t i = 0; i < scheduler_.worker_count(); ++i) {
    control::Worker& worker = scheduler_.worker(i);
    worker.client_data = machines_.emplace_back(std::make_unique<Machine>(*this, worker)).get();
  }
}

void Context::close() {
  scheduler_.close();
  const Visit visit(*this);
  control::Tree::destroy_all(scheduler_);
  heap_->destroy_managed();
}

Context::~Context() {
  close();
  const Visit visit(*this);
  states_ = {};
}

Context& current_context() { return Context::of(Mutator::current().heap()); }

bool Context::collect_if_wanted(control::Worker& worker) {
  if (settings_.gc_stress) {
    if (heap_->collections() % stress_collections_per_full == 0) heap_->request_full_collection();
  } else if (!heap_->wants_collection()) {
    if (scheduler_.world().wants_pause()) scheduler_.world().pause();
    return true;
  }
  worker.note(threads::Event::collection_begin);
  const bool fits = heap_->collect();
  worker.note(threads::Event::collection_end);
  upcalls_.after_collection(Machine::of(worker));
  return fits;
}

void Context::run_steered(const std::function<bool()>& is_wanted) {
  control::Worker& worker = scheduler_.worker(0);
  const threads::World::Visit visit(scheduler_.world());
  Mutator* const previous = Mutator::make_current(&Machine::of(worker));
  worker.run_steered(is_wanted);
  Mutator::make_current(previous);
}

void Context::alert_machines() {
  for (const auto& machine : machines_) machine->clock.alert();
}

void Context::abort(const Error& error) {
  std::fprintf(stderr, "error: %s\n", error.message.c_str());
  _exit(70);
}

void* Context::state(std::size_t index, std::shared_ptr<void> (*make)()) {
  if (void* address = state_addresses_.at(index).load(std::memory_order_acquire)) return address;
  const std::lock_guard lock(states_lock_);
  if (states_[index] == nullptr) states_[index] = make();
  state_addresses_[index].store(states_[index].get(), std::memory_order_release);
  return states_[index].get();
}

void Context::start_worker(control::Worker& worker) { Mutator::make_current(&Machine::of(worker)); }

void Context::on_standstill(control::Worker& /*worker*/) { host_.on_standstill(); }

void Context::trace(Tracer& tracer) {
  const auto trace_branch = [&](threads::Strand& strand) {
    auto& branch = static_cast<control::Branch&>(strand);
    strand.wait.for_each_payload(
        [&](threads::Payload& payload) { tracer.visit(reinterpret_cast<Value&>(payload)); });
    if (branch.tree != nullptr) tracer.visit(static_cast<ThreadTree&>(*branch.tree));
    // The leaf may change without being entered again, so it never counts as traced.
    Segment* segment = &Segment::nearest(branch.leaf());
    segment->trace(tracer);
    while (segment != branch.base) {
      segment = segment->scheme_parent();
      if (std::exchange(segment->is_traced, true) && !tracer.is_full()) break;
      segment->trace(tracer);
    }
  };
  if (tracer.is_full()) {
    scheduler_.for_each_strand(trace_branch);
  } else {
    scheduler_.for_each_recent_strand(trace_branch);
  }
  scheduler_.settle_strands();
}

std::size_t Context::footprint() const { return scheduler_.strand_count() * bytes_per_strand; }

void Context::note_moves(bool is_full) {
  if (witness() != nullptr) witness()->note_moves(is_full);
}

}  // namespace graft::interp
