#include "interp/control/scheme_thread.h"

#include <fmt/format.h>

#include "interp/control/sections.h"
#include "interp/control/shared_work.h"
#include "interp/machine/context.h"
#include "interp/machine/witness.h"
#include "interp/print/printer.h"

namespace graft::interp {

SchemeThread::SchemeThread(Context& context, const FrozenTree& work, Value inherited)
    : bindings(inherited), number(context.next_thread_number()), paused_(work.value()) {}

FrozenTree& SchemeThread::work_for(Value call) {
  return FrozenTree::make(Snapshot::empty(labels::thread).value(), Tip::call, call);
}

bool SchemeThread::pause(const Permit& permit, bool keeps_shared_work) {
  if (!block(permit)) return false;
  control::Branch* top = blocked_top(permit);
  if (top == nullptr) return true;
  Segment::from(top->leaf()).withdraw(top->wait);
  const FrozenTree& tree = freeze_subtree(take(permit), nullptr);
  set_paused(permit, keeps_shared_work ? tree : without_shared_work(tree));
  return true;
}

void SchemeThread::set_paused(const Permit& /*permit*/, const FrozenTree& work) {
  store_slot(paused_, work.value());
  remember();
}

void SchemeThread::proceed(const Permit& /*permit*/) {
  if (paused().is_true()) start();
}

void SchemeThread::start() {
  is_new.store(false, std::memory_order_relaxed);
  const auto& work = paused().as<FrozenTree>();
  store_slot(paused_, Value::boolean(false));
  if (work.has(FrozenTree::has_broken_section)) make_reservations(work);
  auto& top = *new Segment(*this, bindings);
  Segment& leaf = thaw_into(top, work, Value::unspecified());
  Mutator::current().note_external(sizeof(Segment) + sizeof(control::Branch));
  Tree::start(current_context().scheduler(), {top, leaf}, home);
}

void SchemeThread::start_anew(const Permit& permit, const FrozenTree& work) {
  outcome = Outcome::returned;
  result = Value::boolean(false);
  set_paused(permit, work);
  start();
}

Value SchemeThread::take_paused(const Permit& /*permit*/) {
  const Value work = paused();
  store_slot(paused_, Value::boolean(false));
  return work;
}

void SchemeThread::terminate(const Permit& permit) {
  if (take_paused(permit).is_false()) return;
  is_new.store(false, std::memory_order_relaxed);
  outcome = Outcome::killed;
  announce_end();
}

bool SchemeThread::try_end(control::Worker& worker, Value value) {
  return Tree::try_end(worker, [&] {
    result = value;
    remember();
    Host& host = current_context().host();
    if (host.is_main(*this) && outcome != Outcome::killed) return host.end_main_work();
    announce_end();
  });
}

void SchemeThread::announce_end() {
  std::unique_lock lock(mutexes_lock_);
  const auto mutexes = std::move(mutexes_);
  abandons_mutexes_ = true;
  lock.unlock();
  if (mutexes != nullptr) {
    for (SchemeMutex* held : *mutexes) abandon(*held);
  }
  note_use(this, Use::end);
  ended.open();
  if (Host& host = current_context().host(); host.is_main(*this)) host.end_main_work();
}

void SchemeThread::abandon(SchemeMutex& mutex) {
  if (mutex.mutex.holder() != value().bits()) return;
  mutex.abandoned = true;
  mutex.remember();
  mutex.mutex.release_if_held_by(value().bits());
}

void SchemeThread::add_mutex(SchemeMutex& mutex) {
  mutex.has_had_owner = true;
  std::unique_lock lock(mutexes_lock_);
  if (abandons_mutexes_) {
    lock.unlock();
    return abandon(mutex);
  }
  if (mutexes_ == nullptr) mutexes_ = std::make_unique<std::unordered_set<SchemeMutex*>>();
  mutexes_->insert(&mutex);
  remember();
}

void SchemeThread::remove_mutex(SchemeMutex& mutex) {
  const std::lock_guard lock(mutexes_lock_);
  if (mutexes_ != nullptr) mutexes_->erase(&mutex);
}

std::string SchemeThread::title() const {
  return current_context().host().is_main(*this) ? "the main thread" : printed();
}

std::string SchemeThread::printed() const {
  if (name.is_false()) return fmt::format("thread {}", number);
  std::string text = "thread ";
  if (!name.is_symbol() && !name.is<String>()) return text + std::to_string(number);
  print(text, name, PrintStyle::display);
  return text;
}

void SchemeThread::trace(Tracer& tracer) {
  for (Value* slot : {&result, &name, &bindings, &specific, &paused_}) tracer.visit(*slot);
  if (mutexes_ == nullptr) return;
  for (SchemeMutex* mutex : *mutexes_) tracer.visit(*mutex);
}

}  // namespace graft::interp
