// The steps of one run, and the other orders of them that have to be tried.
//
// Two steps of different agents *race* if they conflict, and nothing else orders them. For each
// race the run names an earlier decision and the agents with which a run could start from there to
// have the two the other way round. An agent whose step has been tried by another run *sleeps*
// until something conflicts with that. This is Source-DPOR (Abdulla, Aronis, Jonsson and Sagonas,
// "Optimal Dynamic Partial Order Reduction", 2014), with two additions:
//  - A lock races with the last use that found the mutex free, since it cannot come before an
//  unlock.
//  - A step may take away another agent's next step, which is then never seen: a capture stops it,
//  or
//    a message forestalls its timeout. That agent is tried first too. If it is asleep, then
//    whatever would have woken it later is.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>

#include "interp/object/location.h"
#include "interp/tools/search/vector_clock.h"
#include "runtime/threads/steering.h"

namespace graft::interp::search {

struct Touch {
  [[nodiscard]] bool writes() const {
    return use != threads::Use::look && use != threads::Use::pass && use != threads::Use::miss;
  }

  std::uint32_t cell;
  std::uint32_t kind;
  threads::Use use;
  // Known only for an access that is not atomic, which may be half of a data race.
  Location plain_place;
};

struct Decision {
  Deviation made;
  std::uint32_t preemptions_before;
  std::optional<AgentId> could_go_on;  // Who took the last step, if it could take this one too.
};

struct Step {
  Decision decision;
  std::uint32_t cells_before = 0;
  std::vector<Touch> touches;
  std::vector<Position> causes;
  std::vector<AgentId> forestalled;

  [[nodiscard]] AgentId agent() const { return decision.made.taken; }
  [[nodiscard]] Position position() const { return decision.made.position; }
  [[nodiscard]] Stamp stamp() const { return {agent(), position()}; }
};

class History {
 public:
  void follow(const Plan& plan, Report& report);
  // In the order of their positions. Those that are given before the plan have no touches.
  void add(Step step);
  void add_cases(const Decision& decision, std::size_t count);
  // All that has happened comes before the step that is added next.
  void add_barrier() { is_at_barrier_ = true; }

  [[nodiscard]] bool is_asleep(AgentId agent, Position position) const;
  // The rest of this run is the same as that of another, and so has nothing new to try.
  void note_repetition() { has_news_ = false; }

 private:
  struct Entry {
    Step step;
    VectorClock clock{};
    const Entry* previous = nullptr;  // Of the same agent.
  };
  struct Access {
    const Entry* entry;
    const Touch* touch;
  };
  struct CellHistory {
    std::optional<Access> last_write;
    std::vector<Access> reads;                 // Since then.
    std::optional<Access> last_write_if_free;  // Of a mutex.
    bool is_held = false;
  };
  struct Conflict {
    Access earlier;
    const Touch* later;
    bool can_race;
    bool orders;
  };
  struct Sleeper {
    const Move* move;
    Position woken_at = UINT32_MAX;
    const Entry* forestalled_by = nullptr;  // While it slept.
  };

  std::vector<Conflict> conflicts_of(const Step& step);
  void record(const Entry& entry);
  void find_races(const Entry& entry, const VectorClock& before,
                  std::span<const Conflict> conflicts);
  void reverse(const Entry& earlier, const Entry& later, const VectorClock& also_before);
  void propose(const Step& step, std::vector<AgentId> options);
  void note_data_race(const Touch& first, const Touch& second);
  void attend_to_sleepers(const Entry& entry);

  const Plan* plan_ = nullptr;
  Report* report_ = nullptr;
  bool has_news_ = false;
  bool is_at_barrier_ = false;

  std::deque<Entry> entries_;
  std::vector<const Entry*> by_position_;
  std::vector<const Entry*> last_of_agent_;
  std::unordered_map<std::uint32_t, CellHistory> cells_;
  std::vector<Sleeper> sleepers_;
  std::set<std::pair<Position, AgentId>> proposed_;
  std::set<std::array<std::uintptr_t, 4>> raced_places_;
};

}  // namespace graft::interp::search
