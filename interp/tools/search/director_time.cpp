// Who can take a step: deadlines, and spins that wait for a change or for time to pass.
#include "interp/control/stop_requests.h"
#include "interp/tools/search/director.h"
#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

using threads::Time;

constexpr Time time_per_poll{10};
constexpr std::int64_t polls_between_checks = 1024;

// A spin that time may end has its clock put forward, each time four times as far, up to 12 days.
constexpr Time first_leap = std::chrono::milliseconds(1);
constexpr unsigned most_leaps = 16;

// A loop that waits with a timeout has a new deadline in its frames at most polls.
constexpr int polls_watched_after_deadline = 24;

// In a punctual run: how long a deadline may be kept waiting by agents that are ready, and how
// close two must be to pass together.
constexpr Time least_lateness = std::chrono::milliseconds(1);
constexpr Time simultaneity = std::chrono::microseconds(5);

Time next_leap(const Agent& agent) { return first_leap * (std::int64_t{1} << 2 * agent.leaps); }

bool can_leap(const Agent& agent) {
  return agent.is_spinning && agent.spin.uses_time() && agent.leaps < most_leaps;
}

// When time would make a difference to an agent that is not ready.
std::optional<Time> deadline_of(const Agent& agent) {
  if (agent.is_spinning) {
    if (!can_leap(agent) || !agent.spin.reads_clock()) return std::nullopt;
    return agent.time + next_leap(agent);
  }
  const threads::Wait& wait = agent.branch->wait;
  return wait.state() == threads::Wait::State::pending ? threads::Poller::deadline_of(wait)
                                                       : std::nullopt;
}

}  // namespace

threads::Time Director::now() {
  agent_->spin.note_time(false);
  return agent_->time;
}

// The agent may have been held up until any other's deadline had passed.
void Director::note_clock_reading() {
  agent_->spin.note_time(true);
  if (!plan_ || is_punctual()) return;
  reads_clock_ = true;
  if (!contention_.is_visible(site_of_clock)) return;
  touch(clock_, Use::look);
  tell("reads the clock in");
  end_step_soon();
}

std::int64_t Director::polls_until_check() const {
  return is_step_over_ || agent_->polls_to_watch > 0 ? 1 : polls_between_checks;
}

void Director::count_polls(std::int64_t polls) {
  polls_in_step_ += polls;
  agent_->has_moved |= polls > 0;
  if (agent_->polls_to_watch > 0) --agent_->polls_to_watch;
  report_.work += polls;
  agent_->time += polls * time_per_poll;
}

void Director::check_for_spin() {
  Agent& agent = *agent_;
  is_checked_for_spin_ = true;
  if (!plan_ || is_too_large_ || agent.branch == nullptr) return;
  const control::Branch& branch = *agent.branch;
  if (branch.leaf().fork != nullptr) return;
  const bool waits = branch.wait.state() == threads::Wait::State::pending;
  if (waits && !threads::Poller::deadline_of(branch.wait)) return;
  if (!std::exchange(agent.has_moved, false) || !agent.spin.has_come_round(branch, changes_))
    return;
  // A capture that is waiting for a mask would have given up in the end.
  if (Segment& leaf = Segment::from(branch.leaf());
      leaf.is_awaited && !std::exchange(agent.has_outlasted_mask, true)) {
    is_stop_due(leaf, max_polls_awaited);
    return agent.spin.reset();
  }
  agent.is_spinning = true;
}

void Director::find_candidates() {
  candidates_.clear();
  for (Agent* agent : alive_) {
    if (!agent->is_spinning && agent->branch->is_queued()) {
      candidates_.push_back({agent, Candidate::Kind::ready});
    } else if (const std::optional<Time> deadline = deadline_of(*agent);
               deadline && !is_punctual()) {
      candidates_.push_back({agent, Candidate::Kind::timer, *deadline});
    }
  }
  if (end_of_program_ != nullptr) {
    candidates_.push_back({end_of_program_, Candidate::Kind::end_of_program});
  }
}

// All agents then have the same time. Returns false if no deadline is near enough.
bool Director::pass_time_punctually() {
  std::optional<Time> earliest;
  for (const Agent* agent : alive_) {
    const std::optional<Time> deadline = deadline_of(*agent);
    if (deadline && (!earliest || *deadline < *earliest)) earliest = deadline;
  }
  const Time time =
      time_at_barrier_ + static_cast<std::int64_t>(report_.work - work_at_barrier_) * time_per_poll;
  if (!earliest ||
      (!candidates_.empty() && std::max(*earliest, time_at_barrier_ + least_lateness) > time)) {
    return false;
  }
  if (!candidates_.empty()) report_.gap = "some deadlines passed while threads were busy";
  open_barrier();
  time_at_barrier_ = std::max(*earliest + simultaneity, time);
  work_at_barrier_ = report_.work;
  agent_->time = std::max(agent_->time, time_at_barrier_);
  for (Agent* agent : alive_) {
    const std::optional<Time> deadline = deadline_of(*agent);
    agent->time = std::max(agent->time, time_at_barrier_);
    if (!deadline || *deadline > time_at_barrier_) continue;
    if (agent->is_spinning) {
      leap(*agent);
      note_cause(*agent);
    } else {
      let_time_pass(*agent, *deadline);
    }
  }
  return true;
}

void Director::let_time_pass(Agent& agent, Time until) {
  if (tells_story() && agent.leaps == 0)
    tell(agent, place_of(*agent.branch), "reaches the deadline of");
  agent.time = std::max(agent.time, until);
  agent.spin.note_time(false);
  agent.has_moved = true;
  report_.has_deadlines = true;
  if (contention_.is_visible(site_of_clock)) touch(clock_, Use::brush);
  leave_queues(agent);
  is_step_over_ = true;
  agent.polls_to_watch = polls_watched_after_deadline;
  context_->scheduler().poller().ring_deadline(agent.branch->wait);
}

void Director::leap(Agent& spinner) {
  spinner.time += next_leap(spinner);
  ++spinner.leaps;
  spinner.is_spinning = false;
  spinner.spin.reset();
}

bool Director::leap_all() {
  for (Agent* agent : alive_) {
    if (!can_leap(*agent)) continue;
    leap(*agent);
    note_cause(*agent);
  }
  return !woken_.empty();
}

}  // namespace graft::interp::search
