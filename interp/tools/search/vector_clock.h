// What is known to have happened: for each agent, its latest step that has.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "interp/tools/search/plan.h"

namespace graft::interp::search {

struct Stamp {
  AgentId agent;
  Position position;
};

class VectorClock {
 public:
  [[nodiscard]] bool knows(Stamp step) const {
    return step.agent < after_.size() && after_[step.agent] > step.position;
  }
  // Of any agent but one.
  [[nodiscard]] bool knows_from(Position position, AgentId except) const {
    for (AgentId agent = 0; agent < after_.size(); ++agent) {
      if (agent != except && after_[agent] > position) return true;
    }
    return false;
  }
  [[nodiscard]] std::size_t size() const { return after_.size(); }

  void add(Stamp step) {
    if (step.agent >= after_.size()) after_.resize(step.agent + 1);
    after_[step.agent] = step.position + 1;
  }
  void merge(const VectorClock& other) {
    if (other.size() > size()) after_.resize(other.size());
    for (std::size_t i = 0; i < other.size(); ++i) after_[i] = std::max(after_[i], other.after_[i]);
  }

 private:
  boost::container::small_vector<Position, 6> after_;  // 0 for none.
};

}  // namespace graft::interp::search
