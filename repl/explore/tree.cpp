#include "repl/explore/tree.h"

#include <algorithm>

namespace graft::repl {
namespace {

using namespace interp::search;

constexpr std::size_t most_nodes = 2'000'000;  // About half a gigabyte.

}  // namespace

ScheduleTree::Way& ScheduleTree::take_next(Plan& plan) {
  const auto fewest = waiting_.begin();
  const auto [node, taken] = fewest->second.front();
  preemptions_ = std::max(preemptions_, fewest->first);
  fewest->second.pop_front();
  if (fewest->second.empty()) waiting_.erase(fewest);

  plan.planned = 0;
  if (node == nullptr) return ways_.emplace_back();
  Way& way = ways_.emplace_back(Way{node, taken, node->moves.size()});
  plan.planned = node->decision.position + 1;
  for (const Deviation& deviation : node->first->deviations) {
    if (deviation.position < node->decision.position) plan.deviations.push_back(deviation);
  }
  plan.deviations.push_back(node->decision);
  plan.deviations.back().taken = taken;
  for (const Way* above = &way; above->node != nullptr; above = above->node->first) {
    const auto& moves = above->node->moves;
    std::copy_n(moves.begin(), above->sleepers, std::back_inserter(plan.sleepers));
  }
  return way;
}

ScheduleTree::Node& ScheduleTree::node_for(const Way* way, Alternative& alternative) {
  const Position position = alternative.decision.position;
  for (; way->node != nullptr && position <= way->node->decision.position; way = way->node->first) {
    if (position == way->node->decision.position) return *way->node;
  }
  const auto [entry, is_new] = nodes_.try_emplace({way, position});
  Node& node = entry->second;
  if (!is_new) return node;
  node = {way, alternative.decision, alternative.is_of_case, {alternative.decision.taken}, {}};
  if (!node.is_of_case) node.moves.push_back(std::move(alternative.move));
  return node;
}

void ScheduleTree::add_run(Way& way, Report& report) {
  way.deviations = report.deviations;
  if (way.node != nullptr && !way.node->is_of_case) {
    way.node->moves.push_back(std::move(report.last_planned_move));
  }
  if (nodes_.size() >= most_nodes) has_dropped_some_ = true;
  if (has_dropped_some_) return;
  for (Alternative& alternative : report.alternatives) {
    Node& node = node_for(&way, alternative);
    if (std::ranges::find_first_of(alternative.options, node.options) !=
        alternative.options.end()) {
      continue;
    }
    node.options.push_back(alternative.options.front());
    waiting_[alternative.preemptions].emplace_back(&node, alternative.options.front());
  }
}

}  // namespace graft::repl
