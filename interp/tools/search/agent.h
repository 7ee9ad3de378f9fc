// What a director knows of one strand.
#pragma once

#include "interp/tools/search/spin_watch.h"

namespace graft::interp::search {

struct Agent {
  AgentId id = 0;
  control::Branch* branch = nullptr;  // Null if it has gone, or stands for no strand.
  // Each of its steps reads this, and whoever stops it writes it.
  Cell control;

  VectorClock known;  // See Contention::check.
  // Each agent has a clock of its own, which catches up with those that it hears from. One clock
  // for all would make every two sleeps depend on each other.
  threads::Time time{};
  Sites written_sites;

  // The steps that its next must follow, besides its own.
  std::vector<Position> causes;
  // What the branches of its fork leave as they end. It takes that over when it has joined.
  struct Legacy {
    std::vector<Position> last_steps;
    VectorClock known;
    threads::Time time{};
    Sites written_sites;
  } legacy;
  std::vector<Cell*> awaited;  // While it waits.
  Cell* last_table = nullptr;

  SpinWatch spin;
  bool is_spinning = false;
  bool has_moved = false;  // Since it was last checked for that. A call may be merely tried again.
  int polls_to_watch = 0;  // It is checked at each of so many more.
  bool has_outlasted_mask = false;
  unsigned leaps = 0;  // Of its clock, since it last changed anything or saw a change.

  // For the policy.
  std::uint32_t decisions = 0;
  Position idle_since = 0;  // Its latest step, or the one that made it ready.
  Position last_offered = UINT32_MAX;
  std::uint64_t priority = 0;
};

}  // namespace graft::interp::search
