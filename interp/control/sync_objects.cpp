#include "interp/control/sync_objects.h"

#include "interp/control/scheme_thread.h"
#include "interp/control/sections.h"
#include "interp/machine/witness.h"
#include "interp/print/printer.h"
#include "interp/read/excerpt.h"

namespace graft::interp {
namespace {

auto payload_visitor(Tracer& tracer) {
  return [&tracer](threads::Payload& payload) { tracer.visit(reinterpret_cast<Value&>(payload)); };
}

}  // namespace

std::string Identity::text() const {
  std::string text = std::string("the ") + kind;
  if (name.is_true()) text += " " + abbreviated(name);
  return origin.is_known() ? text + " made at " + describe(origin) : text;
}

bool SchemeMutex::unlock(const SchemeThread* next) {
  remember();
  if (is_watched.load(std::memory_order_acquire)) note_holder(*this);
  if (has_had_owner.load(std::memory_order_relaxed)) {
    if (auto* owner = Managed::from<SchemeThread>(Value::from_bits(mutex.holder()))) {
      owner->remove_mutex(*this);
    }
  }
  return mutex.release(next != nullptr ? next->value().bits() : threads::Mutex::nobody);
}

void SchemeMutex::trace(Tracer& tracer) {
  mutex.for_each_payload(payload_visitor(tracer));
  for (Value* slot : {&name, &specific, &last_break}) tracer.visit(*slot);
  for (Value& label : reserved_for) tracer.visit(label);
}

void SchemeCondition::trace(Tracer& tracer) {
  for (Value* slot : {&mutex, &name, &specific}) tracer.visit(*slot);
}

SchemeMutex& mutex_to_relock(Value datum) {
  return *Managed::from<SchemeMutex>(Managed::from<SchemeCondition>(car(datum))->mutex);
}

void pass_signal_on(Value datum) {
  if (cdr(datum).is_false()) return;
  store_slot(datum.as_pair().tail, Value::boolean(false));
  auto* condition = Managed::from<SchemeCondition>(car(datum));
  note_use(condition, Use::change);
  condition->condition.signal();
}

void SchemeChannel::trace(Tracer& tracer) {
  Mutator::current().note_growth(channel.buffer_bytes() -
                                 std::exchange(noted_bytes_, channel.buffer_bytes()));
  channel.for_each_payload(tracer.is_full(), payload_visitor(tracer));
  tracer.visit(name);
}

}  // namespace graft::interp
