// From one step to the next.
#include "interp/tools/search/director.h"

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>

#include "interp/builtins/system/system.h"
#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

// A step with no visible access ends after this many polls, so that others get a chance.
constexpr std::int64_t longest_step = 100'000;
constexpr std::uint64_t work_per_step = 200;

constexpr std::size_t most_cells = 2'000'000;
constexpr Position most_steps = 1'000'000;
constexpr std::size_t most_bytes_of_clocks = 512 << 20;

constexpr int status_of_error = 70;

}  // namespace

Director::Director(Supervisor& supervisor) : supervisor_(supervisor) {
  for (Cell* cell : {&outside_, &exit_status_, &engines_, &clock_})
    cell->number = numbered_cells_++;
  Agent& system = add_agent();
  open_step(system, policy_.without_choice(system));
}

void Director::attach(Context& context) {
  context_ = &context;
  machine_ = &Machine::of(context.scheduler().worker(0));
}

void Director::obtain_plan() {
  if (plan_) return;
  settle_allocator();  // Or every run would, and then fault those pages in again.
  plan_ = supervisor_.await_plan();
  contention_.set_visible(plan_->visible_sites);
  history_.follow(*plan_, report_);
  policy_.follow(*plan_);
  for (Agent* agent : alive_) policy_.draw_priority(*agent);
  report_.switches = 0;
  time_at_barrier_ = agent_->time;
  work_at_barrier_ = report_.work;
  // What came before is the same in every run, and is not done again.
  plan_->work_limit += std::min(report_.work, UINT64_MAX - plan_->work_limit);
}

void Director::open_step(Agent& agent, const Decision& decision) {
  step_ = {decision, numbered_cells_, {}, std::exchange(agent.causes, {}), {}};
  agent_ = &agent;
  if (!is_too_large_) agent.known.add(step_.stamp());
  agent.idle_since = step_.position();
  polls_in_step_ = 0;
  is_step_over_ = has_accessed_ = has_yielded_ = is_checked_for_spin_ = false;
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
  if (waits && tells_story() && agent.leaps == 0) tell(agent, place_of(*agent.branch), "waits at");
  used_.clear();
  if (!is_checked_for_spin_) check_for_spin();
  is_too_large_ = is_too_large_ || cells_.size() > most_cells || report_.length > most_steps ||
                  VectorClock::bytes_used() > most_bytes_of_clocks;
  if (is_too_large_) history_.note_repetition();
  for (Agent* other : alive_) {
    if (!other->is_spinning || !(is_too_large_ || other->spin.has_seen_a_change())) continue;
    note_cause(*other);
    other->leaps = 0;
  }
  for (Agent* woken : std::exchange(woken_, {})) {
    woken->known.merge(agent.known);
    woken->time = std::max(woken->time, agent.time);
  }
  if (!is_too_large_) history_.add(std::move(step_));
}

bool Director::goes_on() {
  if (is_step_over_) return false;
  check_for_spin();
  is_checked_for_spin_ = agent_->is_spinning || polls_in_step_ >= longest_step;
  return !is_checked_for_spin_;
}

threads::Strand* Director::begin_step() {
  close_step();
  if (plan_ && report_.work > plan_->work_limit) {
    report_.was_cut_short = true;
    conclude(0);
  }
  find_candidates();
  if (is_punctual() && pass_time_punctually()) return nullptr;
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
    if (candidates_.size() == 1 && status_ == 0) look_for_lock_cycle();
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
  // Each step counts its polls anew, so short ones would never come to a stop request.
  if (leaf.is_awaited) machine_->poll_soon();
  return agent.branch;
}

// A step of nobody's, which comes after all that has happened.
void Director::open_barrier() {
  Agent& system = agents_.front();
  history_.add_barrier();
  open_step(system, policy_.without_choice(system));
  system.known.add_all_before(step_.position());
}

void Director::handle_standstill() {
  open_barrier();
  if (leap_all()) return;
  if (context_->scheduler().poller().look_at_files(true)) return;
  if (std::ranges::any_of(alive_, &Agent::is_spinning)) report_endless_spin();
  context_->scheduler().world().stop([&] { context_->host().on_standstill(); });
}

// The evaluator sees no deadlock among threads that the main one does not wait for.
void Director::look_for_lock_cycle() {
  const auto holder_for = [&](const Agent* waiter) -> const Agent* {
    if (waiter == nullptr || waiter->branch == nullptr || waiter->awaited.empty()) return nullptr;
    const std::optional<AgentId> holder = waiter->awaited.back()->holder;
    return holder && holder != waiter->id ? &agents_[*holder] : nullptr;
  };
  for (const Agent* slow : alive_) {
    for (const Agent* fast = holder_for(slow); fast != nullptr;
         fast = holder_for(holder_for(fast))) {
      if (fast == slow) {
        describe_agents(
            "deadlock: the program has ended with threads that wait for each other's mutexes");
        return note_fault("a deadlock");
      }
      slow = holder_for(slow);
    }
  }
}

void Director::report_endless_spin() {
  describe_agents("livelock: every thread is waiting or spinning, and nothing can change");
  note_fault("a livelock");
  conclude(status_of_error);
}

void Director::describe_agents(std::string_view heading) {
  std::string text = fmt::format("error: {}\n", heading);
  for (const Agent* agent : alive_) {
    if (agent->branch->leaf().fork != nullptr) continue;
    const Place place = place_at(place_of(*agent->branch), "");
    text += fmt::format("  note: {} {}{}{}\n", name_of(*agent->branch),
                        agent->is_spinning ? "spins" : "waits", place.where.empty() ? "" : " at ",
                        place.where);
  }
  std::fputs(text.c_str(), stderr);
}

void Director::end_program(int status) {
  obtain_plan();
  status_ = status;
  end_of_program_ = &add_agent();
  note_cause(*end_of_program_);
  context_->run_steered([] { return true; });
  std::abort();
}

void Director::conclude(int status) {
  try {
    flush_all_ports();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the host has reported its own flush.
  }
  if (reads_clock_ && report_.has_deadlines) contention_.expose({site_of_clock});
  report_.contended_sites = contention_.contended();
  if (is_too_large_) report_.gap = "some runs had too many threads, steps or objects to analyse";
  report_.has_strayed |= policy_.has_deviations_left();
  supervisor_.conclude(report_, status);
  std::abort();
}

}  // namespace graft::interp::search
