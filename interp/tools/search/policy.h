// Makes the decisions of one run.
//
// The *usual* decision lets the last agent go on if it can, and otherwise takes the one that became
// ready last, which goes depth first through a tree of forks. Time passes, and the program ends,
// only when no agent is ready. But now and then the agent that has been idle for longest gets the
// step, so that a loop which waits for another agent ends. All that depends only on the decisions
// so far, so a run is described by its deviations.
//
// The two random strategies run the agent of highest priority. One lowers the running agent's at a
// few positions drawn in advance (PCT: Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010). The
// other draws it anew after each step, and so lets an agent stay behind for long (after POS: Yuan,
// Yang and Gu, 2018).
#pragma once

#include <random>

#include "interp/tools/search/agent.h"
#include "interp/tools/search/history.h"

namespace graft::interp::search {

struct Candidate {
  enum class Kind : std::uint8_t { ready, timer, end_of_program };

  Agent* agent;
  Kind kind;
  threads::Time deadline{};
};

class Policy {
 public:
  Policy(History& history, Report& report) : history_(history), report_(report) {}
  void follow(const Plan& plan);

  struct Verdict {
    Candidate chosen;
    Decision decision;
    bool is_for_fairness;
  };
  // `last` took the last step, or has been handed it.
  Verdict pick(std::span<const Candidate> candidates, Agent& last, bool has_yielded);
  Decision pick_case(Agent& agent, std::size_t count);
  // For a step that nobody else could have taken.
  Decision without_choice(Agent& agent);

  void draw_priority(Agent& agent);
  [[nodiscard]] bool has_deviations_left() const { return !deviations_.empty(); }

 private:
  std::optional<std::uint32_t> planned_instead_of(const Agent& usual);
  const Candidate& by_priority(std::span<const Candidate> candidates, Agent& last, bool demotes);
  Decision record(Agent& usual, std::uint32_t taken, bool deviates);

  History& history_;
  Report& report_;
  const Plan* plan_ = nullptr;
  std::multimap<std::pair<AgentId, std::uint32_t>, Deviation> deviations_;  // Still to come.
  std::uint32_t preemptions_ = 0;
  std::uint64_t work_at_last_rotation_ = 0;

  std::minstd_rand random_;
  std::vector<Position> change_points_;
  std::uint64_t lowest_priority_ = std::uint64_t{1} << 32;
  bool timers_compete_ = false;
};

}  // namespace graft::interp::search
