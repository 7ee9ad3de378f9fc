// From one step to the next.
#include "interp/tools/search/director.h"

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>

#include "interp/builtins/system/system.h"
#include "interp/control/stop_requests.h"
#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

using threads::Time;

constexpr Time time_per_poll{10};
// A step with no visible access ends after this many polls, so that others get a chance.
constexpr std::int64_t longest_step = 100'000;
constexpr std::uint64_t work_per_step = 200;

// A spin that time may end has its clock put forward, each time four times as far, up to 12 days.
constexpr Time first_leap = std::chrono::milliseconds(1);
constexpr unsigned most_leaps = 16;

constexpr std::size_t most_agents = 8192;
constexpr std::size_t most_cells = 2'000'000;
constexpr std::size_t largest_history = 16'000'000;

constexpr int status_of_error = 70;

bool can_leap(const Agent& agent) {
  return agent.is_spinning && agent.spin.uses_time() && agent.leaps < most_leaps;
}

}  // namespace

Director::Director(Supervisor& supervisor) : supervisor_(supervisor) {
  for (Cell* cell : {&outside_, &exit_status_, &engines_}) cell->number = numbered_cells_++;
  Agent& system = add_agent(nullptr);
  open_step(system, policy_.without_choice(system));
}

void Director::attach(Context& context) {
  context_ = &context;
  machine_ = &Machine::of(context.scheduler().worker(0));
}

void Director::obtain_plan() {
  if (plan_) return;
  plan_ = supervisor_.await_plan();
  cells_.set_visible(plan_->visible_sites);
  history_.follow(*plan_, report_);
  policy_.follow(*plan_);
  for (Agent* agent : alive_) policy_.draw_priority(*agent);
  report_.switches = 0;
  // What came before is the same in every run, and is not done again.
  plan_->work_limit += std::min(report_.work, UINT64_MAX - plan_->work_limit);
}

void Director::open_step(Agent& agent, const Decision& decision) {
  step_ = {decision, numbered_cells_, {}, std::exchange(agent.causes, {}), {}};
  agent_ = &agent;
  agent.known.add(step_.stamp());
  agent.idle_since = step_.position();
  polls_in_step_ = 0;
  is_step_over_ = has_yielded_ = is_checked_for_spin_ = false;
  report_.work += work_per_step;
}

void Director::close_step() {
  Agent& agent = *agent_;
  if (machine_->clock.spent() > 0) count_polls(machine_->clock.spent());
  machine_->start_countdown();
  context_->scheduler().poller().look_at_files(false);
  const bool waits =
      agent.branch != nullptr && agent.branch->wait.state() == threads::Wait::State::pending;
  // To a capture it makes no difference whether a step that did nothing has been taken.
  if (is_step_over_ || waits || agent.branch == nullptr || !step_.touches.empty()) {
    touch(agents_[step_.agent()].control, Use::look);
  }
  if (waits) agent.awaited = used_;
  used_.clear();
  if (!is_checked_for_spin_) check_for_spin();
  for (Agent* other : alive_) {
    if (!other->is_spinning || !other->spin.has_seen_a_change()) continue;
    note_cause(*other);
    other->leaps = 0;
  }
  for (Agent* woken : std::exchange(woken_, {})) {
    woken->known.merge(agent.known);
    woken->time = std::max(woken->time, agent.time);
  }
  if (!is_too_large_) history_.add(std::move(step_));
  is_too_large_ = is_too_large_ || agents_.size() > most_agents || cells_.size() > most_cells ||
                  history_.size() > largest_history;
  if (is_too_large_) history_.note_repetition();
}

void Director::check_for_spin() {
  Agent& agent = *agent_;
  is_checked_for_spin_ = true;
  if (!plan_ || is_too_large_ || agent.branch == nullptr) return;
  const control::Branch& branch = *agent.branch;
  if (branch.leaf().fork != nullptr) return;
  const bool waits = branch.wait.state() == threads::Wait::State::pending;
  if (waits && !threads::Poller::deadline_of(branch.wait)) return;
  if (!agent.spin.has_come_round(branch, changes_)) return;
  // A capture that is waiting for a mask would have given up in the end.
  if (Segment& leaf = Segment::from(branch.leaf());
      leaf.is_awaited && !std::exchange(agent.has_outlasted_mask, true)) {
    is_stop_due(leaf, max_polls_awaited);
    return agent.spin.reset();
  }
  agent.is_spinning = true;
}

void Director::count_polls(std::int64_t polls) {
  polls_in_step_ += polls;
  report_.work += polls;
  agent_->time += polls * time_per_poll;
}

bool Director::goes_on() {
  if (is_step_over_) return false;
  check_for_spin();
  is_checked_for_spin_ = agent_->is_spinning || polls_in_step_ >= longest_step;
  return !is_checked_for_spin_;
}

void Director::find_candidates() {
  candidates_.clear();
  for (Agent* agent : alive_) {
    const control::Branch& branch = *agent->branch;
    if (agent->is_spinning) {
      if (can_leap(*agent) && agent->spin.reads_clock()) {
        candidates_.push_back({agent, Candidate::Kind::timer, agent->time});
      }
    } else if (branch.is_queued()) {
      candidates_.push_back({agent, Candidate::Kind::ready});
    } else if (const std::optional<Time> deadline = threads::Poller::deadline_of(branch.wait);
               deadline && branch.wait.state() == threads::Wait::State::pending) {
      candidates_.push_back({agent, Candidate::Kind::timer, *deadline});
    }
  }
  if (end_of_program_ != nullptr) {
    candidates_.push_back({end_of_program_, Candidate::Kind::end_of_program});
  }
}

threads::Strand* Director::begin_step() {
  close_step();
  if (plan_ && report_.work > plan_->work_limit) {
    report_.was_cut_short = true;
    conclude(0);
  }
  find_candidates();
  if (candidates_.empty()) {
    handle_standstill();
    return nullptr;
  }
  const auto [chosen, decision, is_for_fairness] = policy_.pick(candidates_, *agent_, has_yielded_);
  Agent& agent = *chosen.agent;
  open_step(agent, decision);
  for (const Candidate& candidate : candidates_) candidate.agent->last_offered = step_.position();

  if (chosen.kind == Candidate::Kind::end_of_program) {
    touch(outside_, Use::change);
    if (is_for_fairness) {
      for (Agent* other : alive_) forestall(*other);
    }
    close_step();
    conclude(status_);
  }
  machine_->fault_site = nullptr;
  if (agent.is_spinning) leap(agent);
  if (!agent.branch->is_queued()) {
    let_time_pass(agent, *threads::Poller::deadline_of(agent.branch->wait));
  }
  agent.awaited.clear();
  const Segment& leaf = Segment::from(agent.branch->leaf());
  // The branches of an engine draw on the same ticks.
  if (leaf.engine != nullptr && leaf.engine == Segment::from(*agent.branch->base).engine) {
    touch(engines_, Use::brush);
  }
  machine_->start_countdown();
  return agent.branch;
}

void Director::let_time_pass(Agent& agent, Time until) {
  tell(agent, place_of(*agent.branch), "reaches its deadline");
  agent.time = std::max(agent.time, until);
  agent.spin.note_time(false);
  leave_queues(agent);
  context_->scheduler().poller().ring_deadline(agent.branch->wait);
  is_step_over_ = true;
}

void Director::leap(Agent& spinner) {
  spinner.time += first_leap * (std::int64_t{1} << 2 * spinner.leaps++);
  spinner.is_spinning = false;
  spinner.spin.reset();
}

// No agent can take a step, so whatever happens now comes after all that has.
void Director::handle_standstill() {
  Agent& system = agents_.front();
  history_.add_barrier();
  open_step(system, policy_.without_choice(system));
  for (const Agent& agent : agents_) system.known.merge(agent.known);

  bool has_spinner = false;
  for (Agent* agent : alive_) {
    has_spinner = has_spinner || agent->is_spinning;
    if (!can_leap(*agent)) continue;
    leap(*agent);
    note_cause(*agent);
  }
  if (!woken_.empty() || context_->scheduler().poller().look_at_files(true)) return;
  if (has_spinner) report_endless_spin();
  context_->scheduler().world().stop([&] { context_->host().on_standstill(); });
}

void Director::report_endless_spin() {
  std::string text =
      "error: livelock: every thread is waiting or spinning, and nothing can change\n";
  for (const Agent* agent : alive_) {
    if (agent->branch->leaf().fork != nullptr) continue;
    const Place place = place_at(place_of(*agent->branch), "");
    text += fmt::format("  note: {} {}{}{}\n", name_of(*agent->branch),
                        agent->is_spinning ? "spins" : "waits", place.where.empty() ? "" : " at ",
                        place.where);
  }
  std::fputs(text.c_str(), stderr);
  note_fault("a livelock");
  conclude(status_of_error);
}

void Director::end_program(int status) {
  obtain_plan();
  status_ = status;
  end_of_program_ = &add_agent(nullptr);
  note_cause(*end_of_program_);
  context_->run_steered([] { return true; });
  std::abort();
}

void Director::conclude(int status) {
  try {
    flush_all_ports();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the host has reported its own flush.
  }
  report_.contended_sites = cells_.contended();
  report_.is_partial = is_too_large_;
  report_.has_strayed |= policy_.has_deviations_left();
  supervisor_.conclude(report_, status);
  std::abort();
}

}  // namespace graft::interp::search
