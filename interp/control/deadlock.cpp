#include "interp/control/deadlock.h"

#include <fmt/format.h>

#include <algorithm>

#include "interp/control/cleanups.h"
#include "interp/control/sync_objects.h"
#include "interp/machine/frame_walk.h"
#include "interp/machine/witness.h"
#include "interp/print/printer.h"
#include "interp/read/excerpt.h"

namespace graft::interp {
namespace {

constexpr std::size_t max_waiters_listed = 12;
constexpr std::size_t max_forks_shown = 20;
constexpr std::size_t max_objects_shown = 4;

bool is_waiting(const threads::Strand& strand) {
  return strand.wait.state() == threads::Wait::State::pending;
}

Segment& leaf_of(const threads::Strand& strand) { return static_cast<Segment&>(*strand.thread); }

// Such a thread waits for nothing, and so has no line of its own.
const char* hindrance_of(const SchemeThread& thread) {
  if (thread.ended.is_open()) return ", which has ended";
  if (thread.paused().is_false()) return "";
  return thread.is_new ? ", which has not been started" : ", which is blocked";
}

// ", in branch 2.1 of the pcall at file:3:1", where the numbers lead down from that pcall.
std::string describe_branch(const Segment& leaf) {
  std::string path;
  std::size_t forks = 0;
  for (const Segment* segment = &leaf; segment != nullptr; segment = segment->scheme_parent()) {
    if (!segment->label_value().is<BranchLabel>()) continue;
    const auto& label = segment->label_value().as<BranchLabel>();
    const auto index = label.index.as_fixnum();
    if (++forks > max_forks_shown) break;
    path = fmt::format("{}{}{}", label.is_of_pcall() ? label.branches()[index].position : index,
                       path.empty() ? "" : ".", path);
    if (label.is_of_pcall() && label.pcall().location.is_in_user_code()) {
      return fmt::format(", in branch {} of the pcall at {}", path,
                         describe(label.pcall().location));
    }
  }
  return path.empty() ? "" : ", in branch " + path;
}

// Those among the operands of a wait, which may be a vector of cases, or a case.
void find_awaited(Value operand, std::vector<std::string>& found) {
  if (operand.is_pair()) operand = car(operand);
  if (const auto* condition = Managed::from<SchemeCondition>(operand)) {
    if (const auto* mutex = Managed::from<SchemeMutex>(condition->mutex)) {
      found.push_back("a condition of " + mutex->text());
    } else if (condition->name.is_true()) {
      found.push_back("the condition variable " + abbreviated(condition->name));
    }
  }
  if (const auto* mutex = Managed::from<SchemeMutex>(operand)) found.push_back(mutex->text());
  if (const auto* channel = Managed::from<SchemeChannel>(operand)) found.push_back(channel->text());
  if (!operand.is<Vector>()) return;
  for (const Value each : operand.as<Vector>().elements()) {
    if (found.size() < max_objects_shown) find_awaited(each, found);
  }
}

std::string listed(std::string_view heading, const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items)
    text += fmt::format("{}{}", text.empty() ? heading : " and ", item);
  return text;
}

// Adds a line for the wait, and one for what it wants and what it holds.
void describe_waiter(const threads::Strand& strand, std::vector<std::string>& notes) {
  const auto& branch = static_cast<const control::Branch&>(strand);
  const Segment& leaf = leaf_of(strand);
  notes.push_back(fmt::format("{}{} {}{}", branch.fork() != nullptr ? "a branch of " : "",
                              SchemeThread::of(leaf).title(), describe_wait(branch),
                              describe_branch(leaf)));
  std::vector<std::string> wanted;
  if (leaf.tip.is_pair() && cdr(leaf.tip).is_pair()) find_awaited(cdr(leaf.tip), wanted);
  std::vector<std::string> held;
  for (const Segment* segment = &leaf; segment != nullptr && held.size() < max_objects_shown;
       segment = segment->scheme_parent()) {
    const Value label = segment->label_value();
    const bool is_released = leaf.label_value() == labels::relocking && labels::is_section(label) &&
                             car(label) == mutex_to_relock(leaf.datum).value();
    if (labels::holds_mutex(label) && !is_released) find_awaited(label, held);
  }
  const std::string details =
      listed("  it needs ", wanted) + listed(wanted.empty() ? "  it holds " : ", and holds ", held);
  if (!details.empty()) notes.push_back(details);
}

Error deadlock_error(Context& context, const SchemeThread& main) {
  std::vector<const threads::Strand*> waiters;
  context.scheduler().for_each_strand([&](const threads::Strand& strand) {
    if (is_waiting(strand)) waiters.push_back(&strand);
  });
  std::ranges::stable_sort(waiters, {}, [&](const threads::Strand* strand) {
    const SchemeThread* thread = &SchemeThread::of(leaf_of(*strand));
    return thread == &main ? 0 : std::uint64_t{thread->number} + 1;
  });
  Error error("deadlock: every thread is waiting, and nothing can wake one");
  for (std::size_t i = 0; i < std::min(waiters.size(), max_waiters_listed); ++i) {
    describe_waiter(*waiters[i], error.notes);
  }
  if (waiters.size() > max_waiters_listed) {
    error.notes.push_back(fmt::format("and {} more", waiters.size() - max_waiters_listed));
  }
  return error;
}

// The tree in which one leaf goes on with `call`. The copies are young, so they can be changed.
const FrozenTree& with_leaf_calling(const FrozenTree& tree, Value call) {
  Value result = tree.value();
  Value* link = &result;
  while (link->as<FrozenTree>().tip_kind() == Tip::fork) {
    const auto& fork = link->as<FrozenTree>();
    auto& states = make_row<Vector>(fork.tip.as<Vector>().elements());
    Value* end = states.slots() + states.size();
    Value* branch = std::find_if(states.slots(), end, [](Value v) { return v.is<FrozenTree>(); });
    if (branch == end) break;
    *link = FrozenTree::make(fork.snapshots, Tip::fork, states.value(), fork.stop_request).value();
    link = branch;
  }
  const auto& leaf = link->as<FrozenTree>();
  *link = FrozenTree::make(leaf.snapshots, Tip::call, call, leaf.stop_request).value();
  return result.as<FrozenTree>();
}

// condition-wait takes its mutex back if it can, for the after thunk that will release it.
void relock(const Segment& leaf) {
  if (leaf.label_value() != labels::relocking) return;
  auto& mutex = mutex_to_relock(leaf.datum);
  if (mutex.mutex.try_acquire(leaf.thread->value().bits())) mutex.remember();
}

}  // namespace

std::string describe_wait(const control::Branch& branch) {
  const Segment& leaf = leaf_of(branch);
  std::string text = fmt::format("waits {}", branch.wait.reason());
  // The operation that it would try again names what it waits for.
  if (leaf.tip.is_pair() && cdr(leaf.tip).is_pair()) {
    const Value operand = car(cdr(leaf.tip));
    const SchemeThread* other = Managed::from<SchemeThread>(operand);
    if (auto* mutex = Managed::from<SchemeMutex>(operand)) {
      other = Managed::from<SchemeThread>(Value::from_bits(mutex->mutex.holder()));
      if (other != nullptr) text += " held by";
    }
    if (other != nullptr) text += " " + other->title() + hindrance_of(*other);
  }
  const Location place = innermost_user_location({}, leaf);
  return place.is_known() ? text + ", at " + describe(place) : text;
}

void raise_deadlock(Context& context, SchemeThread& main) {
  if (Cleanups::current().take_suspicion())
    return start_thread_for(context, Hook::find_due_cleanups);
  note_fault("a deadlock");
  Error error = deadlock_error(context, main);
  if (main.paused().is_true()) {
    const auto permit = control::Tree::try_permit(context.scheduler());
    if (!permit) return;
    error.notes.insert(error.notes.begin(), "the main thread is blocked");
    const auto& paused = main.paused().as<FrozenTree>();
    main.set_paused(permit, with_leaf_calling(paused, context.hooks.raising(error)));
    return main.proceed(permit);
  }
  for (control::Branch* branch : main.leaves()) {
    if (!branch->wait.settle(threads::Wait::State::deadlocked)) continue;
    Segment& leaf = leaf_of(*branch);
    error.location = innermost_user_location({}, leaf);
    relock(leaf);
    leaf.tip = context.hooks.raising(error);  // In place of the operation that it would try again.
    return branch->wake();
  }
}

}  // namespace graft::interp
