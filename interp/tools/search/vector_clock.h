// What is known to have happened: for each agent, its latest step that has.
//
// A tree of pcalls has many thousands of agents, and the clock of each would be nearly a copy of
// its parent's. So a clock is a trie whose nodes never change and are shared: a copy costs nothing,
// and a merge visits only the parts that differ. Nodes last as long as the run.
#pragma once

#include <cstddef>

#include "interp/tools/search/plan.h"

namespace graft::interp::search {

struct Stamp {
  AgentId agent;
  Position position;
};

class VectorClock {
 public:
  static constexpr std::size_t most_agents = 1 << 18;
  // Of all clocks together.
  static std::size_t bytes_used();

  [[nodiscard]] bool knows(Stamp step) const;
  // Whether it knows a step at `position` or later, of any agent but one.
  [[nodiscard]] bool knows_from(Position position, AgentId except) const;

  void add(Stamp step);
  void add_all_before(Position position) { floor_ = position; }
  void merge(const VectorClock& other);

 private:
  std::uint32_t root_ = 0;
  Position floor_ = 0;
};

}  // namespace graft::interp::search
