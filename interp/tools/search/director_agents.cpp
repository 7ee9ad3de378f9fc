// How a step makes, wakes, stops and ends agents.
#include "interp/tools/search/director.h"
#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

constexpr std::uint32_t kind_of_agent = UINT32_MAX - 1;

bool is_above(const control::Branch& upper, const control::Branch* branch) {
  while (branch != nullptr && branch != &upper) {
    branch = branch->fork() != nullptr ? branch->fork()->parent() : nullptr;
  }
  return branch != nullptr;
}

}  // namespace

Agent& Director::add_agent() {
  Agent& agent = agents_.emplace_back();
  agent.id = static_cast<AgentId>(agents_.size() - 1);
  is_too_large_ = is_too_large_ || agents_.size() >= VectorClock::most_agents;
  agent.control.kind = kind_of_agent;
  agent.control.number = numbered_cells_++;
  policy_.draw_priority(agent);
  return agent;
}

// The strand is still under construction. It is made ready, or handed the worker, within this step.
void Director::note_made(threads::Strand& strand) {
  if (!alive_.empty()) obtain_plan();
  Agent& agent = add_agent();
  alive_.push_back(&agent);
  by_strand_[&strand] = &agent;
  if (machine_->running.primitive() != nullptr) tell("calls");
  note_cause(agent);
  note_effect();
  end_step_soon();
}

void Director::note_cause(Agent& agent) {
  if (&agent == agent_) return;
  forestall(agent);
  agent.causes.push_back(step_.position());
  agent.idle_since = step_.position();
  agent.is_spinning = false;
  woken_.push_back(&agent);
}

void Director::forestall(Agent& agent) {
  if (agent.last_offered == step_.position() && agent.id != step_.agent()) {
    step_.forestalled.push_back(agent.id);
  }
}

void Director::note_ready(threads::Strand& strand) {
  Agent& agent = agent_of(strand);
  agent.branch = &static_cast<control::Branch&>(strand);
  note_cause(agent);
  if (agent.legacy.last_steps.empty()) return;
  const Agent::Legacy legacy = std::exchange(agent.legacy, {});
  agent.causes.insert(agent.causes.end(), legacy.last_steps.begin(), legacy.last_steps.end());
  agent.known.merge(legacy.known);
  agent.time = std::max(agent.time, legacy.time);
  for (const Site site : legacy.written_sites) add_site(agent.written_sites, site);
}

void Director::take_control_of(Agent& agent) {
  touch(agent.control, Use::brush);
  contention_.expose(agent.legacy.written_sites);
  agent_->time = std::max({agent_->time, agent.time, agent.legacy.time});
  agent.legacy = {};
  note_effect();
  end_step_soon();
}

void Director::note_stopped(threads::Strand& strand) {
  Agent& agent = agent_of(strand);
  if (!plan_) return;
  take_control_of(agent);
  if (is_above(static_cast<control::Branch&>(strand), agent_->branch)) return;
  contention_.note_stopped(agent.id, agent.written_sites);
  forestall(agent);
  leave_queues(agent);
  if (agent.is_spinning) {
    for (Cell* cell : agent.spin.reads()) touch(*cell, Use::look);
  }
  if (agent.branch != nullptr && agent.branch->leaf().fork == nullptr && tells_story()) {
    tell("stops " + name_of(*agent.branch) + " in");
  }
}

void Director::leave_queues(Agent& agent) {
  for (Cell* cell : agent.awaited) touch(*cell, Use::brush);
}

// From a fork to its first branch, or from a controller call to the branch that has the root.
void Director::note_handover(threads::Strand& next) {
  Agent& agent = agent_of(next);
  agent.branch = &static_cast<control::Branch&>(next);
  if (is_above(*agent.branch, agent_->branch)) take_control_of(agent);
  touch(agent.control, Use::look);
  note_cause(agent);
  if (!is_too_large_) {
    agent.known.merge(agent_->known);
    agent.known.add({agent.id, step_.position()});
  }
  agent.time = std::max(agent.time, agent_->time);
  agent_ = &agent;
  end_step_soon();
}

void Director::note_ended(threads::Strand& strand) {
  Agent& agent = agent_of(strand);
  retire(agent);
  if (strand.group->owner == nullptr) return;
  Agent& owner = agent_of(*strand.group->owner);
  touch(owner.control, Use::look);
  owner.legacy.last_steps.push_back(step_.position());
  owner.legacy.known.merge(agent.known);
  owner.legacy.time = std::max(owner.legacy.time, agent.time);
  for (const Site site : agent.written_sites) add_site(owner.legacy.written_sites, site);
}

void Director::note_destroyed(threads::Strand& strand) {
  retire(*by_strand_.extract(&strand).mapped());
}

void Director::retire(Agent& agent) {
  agent.branch = nullptr;
  std::erase(alive_, &agent);
}

// A call that is only to be tried again does not give way to others.
void Director::note_yield() {
  has_yielded_ = Segment::from(agent_->branch->leaf()).tip_kind != Tip::call;
  is_step_over_ = true;
}

void Director::end_step_soon() {
  if (!std::exchange(is_step_over_, true)) machine_->poll_soon();
}

}  // namespace graft::interp::search
