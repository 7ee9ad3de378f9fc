#include "interp/tools/search/policy.h"

namespace graft::interp::search {
namespace {

// The work between two decisions for fairness. It grows with the run, up to a time slice.
constexpr std::uint64_t least_rotation = 20'000;
constexpr std::uint64_t longest_rotation = 200'000;
constexpr std::uint64_t rotation_divisor = 16;

constexpr unsigned most_change_points = 4;

// Null if `is_eligible` accepts none.
template <class IsEligible>
const Candidate* usual_among(std::span<const Candidate> candidates, const Agent& last,
                             bool has_yielded, bool rotates, IsEligible is_eligible) {
  const auto rank = [&](const Candidate& candidate) {
    const std::int64_t idle_since = candidate.agent->idle_since;
    if (rotates) return std::tuple(Candidate::Kind::ready, threads::Time(), false, idle_since);
    const bool is_last = candidate.agent == &last;
    return std::tuple(candidate.kind, candidate.deadline, is_last == has_yielded,
                      has_yielded ? idle_since : -idle_since);
  };
  const Candidate* best = nullptr;
  for (const Candidate& candidate : candidates) {
    if ((best == nullptr || rank(candidate) < rank(*best)) && is_eligible(candidate))
      best = &candidate;
  }
  return best;
}

}  // namespace

void Policy::follow(const Plan& plan) {
  plan_ = &plan;
  for (const Deviation& deviation : plan.deviations) {
    deviations_.emplace(std::pair(deviation.usual, deviation.count), deviation);
  }
  if (plan.strategy == Strategy::usual) return;
  std::seed_seq seeds{plan.seed};
  random_.seed(seeds);
  timers_compete_ = random_() % 2 == 0;
  if (plan.strategy != Strategy::priority_changes) return;
  for (std::uint64_t count = random_() % (most_change_points + 1); count > 0; --count) {
    change_points_.push_back(random_() % (plan.expected_length + 1));
  }
}

void Policy::draw_priority(Agent& agent) { agent.priority = (std::uint64_t{1} << 32) + random_(); }

std::optional<std::uint32_t> Policy::planned_instead_of(const Agent& usual) {
  const auto key = std::pair(usual.id, usual.decisions);
  const auto first = deviations_.lower_bound(key);
  if (first == deviations_.end() || first->first != key) return std::nullopt;
  const Deviation deviation = deviations_.extract(first).mapped();
  // The sleepers and the alternatives go by positions.
  if (plan_->planned != UINT32_MAX && deviation.position != report_.length)
    report_.has_strayed = true;
  return deviation.taken;
}

const Candidate& Policy::by_priority(std::span<const Candidate> candidates, Agent& last,
                                     bool demotes) {
  if (plan_->strategy == Strategy::redrawn_priorities) {
    draw_priority(last);
  } else if (demotes || std::ranges::count(change_points_, report_.length) > 0) {
    last.priority = --lowest_priority_;
  }
  return *std::ranges::max_element(candidates, {}, [&](const Candidate& candidate) {
    return std::pair(timers_compete_ || candidate.kind == Candidate::Kind::ready,
                     candidate.agent->priority);
  });
}

Policy::Verdict Policy::pick(std::span<const Candidate> candidates, Agent& last, bool has_yielded) {
  const bool rotates =
      report_.work - work_at_last_rotation_ >
      std::clamp(report_.work / rotation_divisor, least_rotation, longest_rotation);
  if (rotates) work_at_last_rotation_ = report_.work;
  const Candidate* const usual =
      usual_among(candidates, last, has_yielded, rotates, [](const Candidate&) { return true; });
  const auto find = [&](AgentId id) {
    return std::ranges::find_if(candidates,
                                [&](const Candidate& any) { return any.agent->id == id; });
  };

  const Candidate* chosen = usual;
  if (const std::optional<AgentId> planned = planned_instead_of(*usual->agent)) {
    const auto found = find(*planned);
    if (found != candidates.end()) chosen = &*found;
    report_.has_strayed |= found == candidates.end();
  } else if (plan_ != nullptr && plan_->strategy != Strategy::usual) {
    const Candidate& highest = by_priority(candidates, last, rotates || has_yielded);
    if (!rotates) chosen = &highest;
  } else if (plan_ != nullptr && report_.length >= plan_->planned &&
             // A loop may be waiting for what a sleeper will do later.
             !(rotates && report_.work > plan_->work_limit / 2)) {
    const auto is_awake = [&](const Candidate& any) {
      return !history_.is_asleep(any.agent->id, report_.length);
    };
    const Candidate* awake = usual_among(candidates, last, has_yielded, rotates, is_awake);
    if (awake != nullptr) chosen = awake;
    if (awake == nullptr) history_.note_repetition();
  }

  Decision decision = record(*usual->agent, chosen->agent->id, chosen != usual);
  const auto last_again = find(last.id);
  if (!has_yielded && last_again != candidates.end() &&
      last_again->kind == Candidate::Kind::ready) {
    decision.could_go_on = last.id;
    if (chosen->agent != &last && !rotates) ++preemptions_;
  }
  if (chosen->agent != &last) ++report_.switches;
  ++chosen->agent->decisions;
  return {*chosen, decision, rotates};
}

Decision Policy::pick_case(Agent& agent, std::size_t count) {
  std::uint32_t taken = planned_instead_of(agent).value_or(
      plan_->strategy == Strategy::usual ? 0 : static_cast<std::uint32_t>(random_() % count));
  if (taken >= count) {
    report_.has_strayed = true;
    taken = 0;
  }
  const Decision decision = record(agent, taken, taken != 0);
  ++agent.decisions;
  return decision;
}

Decision Policy::without_choice(Agent& agent) { return record(agent, agent.id, false); }

Decision Policy::record(Agent& usual, std::uint32_t taken, bool deviates) {
  const Deviation made{usual.id, usual.decisions, taken, report_.length++};
  if (deviates) report_.deviations.push_back(made);
  return {made, preemptions_, std::nullopt};
}

}  // namespace graft::interp::search
