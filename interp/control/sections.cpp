#include "interp/control/sections.h"

#include <fmt/format.h>

#include <mutex>
#include <set>

#include "interp/control/scheme_thread.h"
#include "interp/control/stop_requests.h"
#include "interp/machine/context.h"
#include "interp/machine/frame_walk.h"
#include "interp/machine/services.h"
#include "interp/machine/witness.h"
#include "interp/read/excerpt.h"

namespace graft::interp {
namespace {

constexpr std::chrono::seconds longest_reservation{1};

SchemeMutex& mutex_of(Value label) { return *Managed::from<SchemeMutex>(car(label)); }
threads::Time now() { return current_context().scheduler().poller().now(); }

// Calls `change` under the lock of what is watched.
template <class Change>
void change_watch(SchemeMutex& mutex, Change change) {
  const std::lock_guard lock(mutex.watch_lock);
  const auto before = std::pair(mutex.last_break, mutex.reserved_for.size());
  change();
  const bool has_changed = before != std::pair(mutex.last_break, mutex.reserved_for.size());
  note_use(&mutex.mutex, has_changed ? Use::change : Use::look);
  mutex.remember();
  mutex.is_watched = mutex.last_break.is_true() || !mutex.reserved_for.empty();
}

template <class Visit>
void visit_if_broken_section(Value datum, Visit visit) {
  if (datum.is<FrozenTree>() && is_broken_section(datum.as<FrozenTree>())) {
    const Snapshot& root = datum.as<FrozenTree>().root();
    visit(labels::is_section(root.label) ? mutex_of(root.label)
                                         : *Managed::from<SchemeMutex>(root.datum),
          root.label);
  }
}

// Calls `visit` with the mutex and the label of each.
template <class Visit>
void for_each_broken_section(const FrozenTree& tree, Visit visit) {
  for_each_snapshot(tree, FrozenTree::has_broken_section, [&](const Snapshot& snapshot) {
    visit_if_broken_section(snapshot.datum, visit);
  });
}

// Whether `segment` is running one of the before thunks that lead to a section of `mutex`.
bool is_on_the_way_to(const SchemeMutex& mutex, const Segment* segment) {
  bool found = false;
  const auto look = [&](const SchemeMutex& other, Value /*label*/) {
    found = found || &other == &mutex;
  };
  for (; segment != nullptr && !found; segment = segment->scheme_parent()) {
    const Value datum = load_slot(segment->datum);
    if (!datum.is<FrozenTree>()) continue;
    visit_if_broken_section(datum, look);
    for_each_broken_section(datum.as<FrozenTree>(), look);
  }
  return found;
}

struct WarnedPlaces {
  bool add(Location place) {
    const std::lock_guard guard(lock);
    return places.emplace(place.file, place.begin).second;
  }
  std::mutex lock;
  std::set<std::pair<const SourceFile*, std::uint32_t>> places;
};

// The frame holds the mutex, and then the value of the body.
template <bool is_lazy>
Value run_leave_section(const Node* /*node*/, Value* frame, Machine& machine) {
  if constexpr (is_lazy) {
    --machine.promoter.lazy_sections;
  } else {
    machine.segment().relabel(labels::plain);
    machine.note_unmasking();
  }
  machine.may_fail(nullptr, frame);
  if (!Managed::from<SchemeMutex>(frame[0])->unlock()) {
    throw Error("mutex-release: this mutex is not held");
  }
  return machine.bounce(Machine::return_value(frame, frame[1]));
}

template <bool is_lazy>
constexpr Node leave_section{&run_leave_section<is_lazy>};

constexpr SectionSite section_site(const Site* promoted) {
  SectionSite site;
  site.size = 2;
  site.live = 1;
  site.next = promoted != nullptr ? &leave_section<true> : &leave_section<false>;
  site.pcall = promoted != nullptr ? &lazy_section : nullptr;
  site.promoted = promoted;
  return site;
}
const SectionSite promoted_site = section_site(nullptr);
const SectionSite lazy_site = section_site(&promoted_site);

}  // namespace

Next call_in_lazy_section(Machine& machine, Value* frame, SchemeMutex& mutex, Value body) {
  ++machine.promoter.lazy_sections;
  frame[0] = mutex.value();
  frame[1] = lazy_site.word();
  return machine.call(frame + lazy_site.size, body);
}

void break_section(Value label, Symbol stopper) {
  SchemeMutex& mutex = mutex_of(label);
  Value record = Value::boolean(false);
  if (stopper.name() != "condition") {
    note_holder(mutex);
    record = make<Box>(Value::boolean(stopper.name() == "itself")).value();
    change_watch(mutex, [&] { mutex.last_break = record; });
  }
  write_slot(&label.as_pair(), label.as_pair().tail, record);
  mutex.remember();
  if (!mutex.mutex.release()) throw Error("mutex-release: this mutex is not held");
}

void note_holder(SchemeMutex& mutex) {
  Value record;
  change_watch(mutex, [&] { record = std::exchange(mutex.last_break, Value::boolean(false)); });
  if (record.is_false() || record.as<Box>().get().is_true()) return;
  const Machine& machine = Machine::current();
  const Location place = place_of_primitive(machine);
  record.as<Box>().set(
      make_string(fmt::format("{} held it meanwhile{}", SchemeThread::of(machine.segment()).title(),
                              place.is_known() ? ", at " + describe(place) : "")));
}

void make_reservations(const FrozenTree& tree) {
  for_each_broken_section(tree, [](SchemeMutex& mutex, Value label) {
    change_watch(mutex, [&] {
      mutex.reserved_for.push_back(label);
      mutex.reserved_until = now() + longest_reservation;
    });
  });
}

void cancel_reservation(SchemeMutex& mutex, Value label) {
  change_watch(mutex, [&] { std::erase(mutex.reserved_for, label); });
}

void cancel_reservations(const FrozenTree& tree) {
  for_each_broken_section(tree, cancel_reservation);
}

Admission admission_to(SchemeMutex& mutex, Segment& taker) {
  bool is_broken = false;
  bool is_reserved = false;
  change_watch(mutex, [&] {
    if (!mutex.reserved_for.empty() && now() >= mutex.reserved_until) mutex.reserved_for.clear();
    is_broken = mutex.last_break.is_true();
    is_reserved = !mutex.reserved_for.empty();
  });
  if (is_broken && segment_to_stop(taker, true) != nullptr) return Admission::stop;
  if (!is_reserved) return Admission::as_usual;
  return is_on_the_way_to(mutex, &taker) ? Admission::first_in_line : Admission::try_later;
}

Value mend_section(Value label) {
  if (!cdr(label).is<Box>()) return Value::boolean(false);
  cancel_reservation(mutex_of(label), label);
  const Value other = cdr(label).as<Box>().get();
  if (!other.is<String>()) return Value::boolean(false);
  note_fault("a critical section broken into");
  const Location place = place_of_primitive(Machine::current());
  if (!interpreter_state<WarnedPlaces>().add(place)) return Value::boolean(false);
  return make_string(fmt::format(
      "{}warning: this with-mutex was stopped halfway, and lost its mutex until it was resumed\n{}"
      "  note: {}\n"
      "  note: a capture or a timeout stops a body that waits or runs for long; without-capture "
      "prevents that\n",
      place.is_known() ? describe(place) + ": " : "", place.is_known() ? excerpt(place) : "",
      to_utf8(other.as<String>().view())));
}

Value mutexes_owed_above(const FrozenTree& tree, const Segment& above) {
  std::set<Word> released;
  for_each_snapshot(tree, FrozenTree::has_relock, [&](const Snapshot& snapshot) {
    if (snapshot.label != labels::relocking) return;
    released.insert(mutex_to_relock(snapshot.datum).value().bits());
  });
  Value owed = Value::nil();
  for (const Segment* segment = &above; segment != nullptr && !released.empty();
       segment = segment->scheme_parent()) {
    const Value label = segment->label_value();
    if (labels::is_section(label) && released.erase(car(label).bits()) > 0)
      owed = cons(car(label), owed);
  }
  return owed;
}

}  // namespace graft::interp
