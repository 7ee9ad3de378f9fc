#include "interp/tools/search/vector_clock.h"

#include <algorithm>
#include <array>
#include <deque>

namespace graft::interp::search {
namespace {

constexpr unsigned bits_per_level = 3;
constexpr unsigned levels = 6;
constexpr unsigned fan_out = 1 << bits_per_level;
static_assert(VectorClock::most_agents == std::size_t{1} << (bits_per_level * levels));

// A subtree is the index of a node, or at level 0 the position after an agent's step. 0 is empty.
using Subtree = std::uint32_t;

struct Node {
  std::array<Subtree, fan_out> parts{};
  Position latest = 0;  // The greatest at level 0 under it.
};

std::deque<Node>& nodes() {
  static std::deque<Node> all(1);
  return all;
}

Position latest_in(Subtree tree, unsigned level) {
  return level == 0 ? tree : nodes()[tree].latest;
}

unsigned part_for(AgentId agent, unsigned level) {
  return (agent >> (bits_per_level * (level - 1))) % fan_out;
}

Subtree keep(const Node& node) {
  nodes().push_back(node);
  return static_cast<Subtree>(nodes().size() - 1);
}

Subtree with_step(Subtree tree, unsigned level, Stamp step) {
  if (level == 0) return step.position + 1;
  Node node = nodes()[tree];
  Subtree& part = node.parts[part_for(step.agent, level)];
  part = with_step(part, level - 1, step);
  node.latest = std::max(node.latest, step.position + 1);
  return keep(node);
}

Subtree merged(Subtree one, Subtree other, unsigned level) {
  if (level == 0 || one == other || one == 0 || other == 0) return std::max(one, other);
  const Node& first = nodes()[one];
  const Node& second = nodes()[other];
  Node node{.latest = std::max(first.latest, second.latest)};
  for (unsigned i = 0; i < fan_out; ++i)
    node.parts[i] = merged(first.parts[i], second.parts[i], level - 1);
  return node.parts == first.parts ? one : node.parts == second.parts ? other : keep(node);
}

}  // namespace

std::size_t VectorClock::bytes_used() { return nodes().size() * sizeof(Node); }

bool VectorClock::knows(Stamp step) const {
  Subtree tree = root_;
  for (unsigned level = levels; level > 0; --level)
    tree = nodes()[tree].parts[part_for(step.agent, level)];
  return std::max(tree, floor_) > step.position;
}

bool VectorClock::knows_from(Position position, AgentId except) const {
  Subtree tree = root_;
  for (unsigned level = levels; level > 0; --level) {
    const Node& node = nodes()[tree];
    const unsigned own = part_for(except, level);
    for (unsigned i = 0; i < fan_out; ++i) {
      if (i != own && latest_in(node.parts[i], level - 1) > position) return true;
    }
    tree = node.parts[own];
  }
  return floor_ > position;
}

void VectorClock::add(Stamp step) { root_ = with_step(root_, levels, step); }

void VectorClock::merge(const VectorClock& other) {
  root_ = merged(root_, other.root_, levels);
  floor_ = std::max(floor_, other.floor_);
}

}  // namespace graft::interp::search
