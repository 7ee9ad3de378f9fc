// The schedules that the systematic search has tried, and those that it still has to.
//
// Each run follows an earlier one up to some decision, a *node*, and there takes another way. Its
// report names further ways, at its own decisions or at those that it shares with its forebears.
// Those with the fewest preemptions are tried first, since most bugs need few. None is ever left
// out for having many, so when none is waiting, every schedule has been tried or has a twin that
// differs only in the order of independent steps.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "interp/host/steered_run.h"

namespace graft::repl {

class ScheduleTree {
  struct Node;

 public:
  // One way from a node. The first run has none.
  struct Way {
    Node* node = nullptr;
    std::uint32_t taken = 0;
    std::size_t sleepers = 0;  // How many of the node's moves were known when it was tried.
    std::vector<interp::search::Deviation> deviations{};  // Of its whole run.
  };

  ScheduleTree() { waiting_[0].emplace_back(nullptr, 0); }

  [[nodiscard]] bool has_waiting() const { return !waiting_.empty(); }
  // Fills in the plan for it.
  Way& take_next(interp::search::Plan& plan);
  void add_run(Way& way, interp::search::Report& report);

  // The most that a schedule which has been taken was known to need.
  [[nodiscard]] std::uint32_t preemptions() const { return preemptions_; }
  [[nodiscard]] bool has_dropped_some() const { return has_dropped_some_; }

 private:
  struct Node {
    const Way* first;  // The run that made this decision first.
    interp::search::Deviation decision;
    bool is_of_case;
    std::vector<std::uint32_t> options;       // Tried, or waiting.
    std::vector<interp::search::Move> moves;  // Of those that have been tried.
  };

  Node& node_for(const Way* way, interp::search::Alternative& alternative);

  std::deque<Way> ways_;
  std::map<std::pair<const Way*, interp::search::Position>, Node> nodes_;
  std::map<std::uint32_t, std::deque<std::pair<Node*, std::uint32_t>>> waiting_;  // By preemptions.
  std::uint32_t preemptions_ = 0;
  bool has_dropped_some_ = false;
};

}  // namespace graft::repl
