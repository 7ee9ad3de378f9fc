#include "repl/semantics/explorer.h"

#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "repl/semantics/local_rules.h"
#include "repl/semantics/reducer.h"

namespace graft::semantics {
namespace {

// Rough costs in memory or time, where an entry of a state, or a frame around a redex, costs 1.
constexpr std::size_t cost_of_state = 100;
constexpr std::size_t cost_of_local_step = 2;

// A search in depth, which has met a cycle if it reaches a state that is on its own path.
class Explorer {
 public:
  Explorer(const Exploration& exploration, Events& events)
      : exploration_(exploration), events_(events) {}

  void search_from(State start) {
    reach(std::move(start));
    while (!path_.empty()) {
      if (exploration_.poll) exploration_.poll();
      Visit& visit = path_.back();
      if (visit.untried.empty()) {
        *visit.is_on_path = false;
        path_.pop_back();
        continue;
      }
      State next = std::move(visit.untried.back().state);
      visit.untried.pop_back();
      reach(std::move(next));
    }
  }

  Endings endings() && { return std::move(endings_); }

 private:
  void reach(State reached) {
    if (exploration_.interleaving == Interleaving::observable_steps) {
      cost_ += settle(reached, events_) * cost_of_local_step;
    }
    const auto [entry, is_new] = seen_.try_emplace(std::move(reached), false);
    auto& [state, is_on_path] = *entry;
    if (is_on_path) endings_.may_not_end = true;
    if (is_new) {
      cost_ += cost_of_state + state.output.size() + state.store.size() + state.notes.size();
    }
    if (cost_ / cost_of_state > exploration_.max_states) {
      throw NoVerdict("there are too many steps to try, and perhaps no end to them");
    }
    if (!is_new) return;
    if (state.term.is_value()) return endings_.states.push_back(state);
    is_on_path = true;
    path_.push_back({&is_on_path, steps_from(state, events_)});
    for (const Step& step : path_.back().untried) cost_ += step.redex.size();
    if (path_.back().untried.empty()) throw std::logic_error("the reducer is stuck");
  }

  struct Visit {
    bool* is_on_path;
    std::vector<Step> untried;
  };

  struct Hash {
    std::size_t operator()(const State& state) const { return state.hash(); }
  };

  const Exploration& exploration_;
  Events& events_;
  std::unordered_map<State, bool, Hash> seen_;
  std::vector<Visit> path_;
  std::size_t cost_ = 0;
  Endings endings_;
};

}  // namespace

Endings explore(const Term& form, std::vector<State> starts, const Exploration& exploration,
                Events& events) {
  Explorer explorer(exploration, events);
  for (State& start : starts) {
    start.term = form;
    explorer.search_from(std::move(start));
  }
  return std::move(explorer).endings();
}

}  // namespace graft::semantics
