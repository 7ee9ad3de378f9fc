// What a search tells one run of a program, and what the run reports. docs/architecture.md has the
// whole design, under "The schedule search".
//
//   Agent     A strand. Agents are numbered as they are made. A capture ends those that it stops,
//             and a graft makes new ones.
//   Step      What one agent does up to the first poll after a visible access.
//   Decision  Which agent takes the next step, or which case a sync takes. Its number is its
//             *position*.
//   Cell      Something that agents may share: a variable, one field of an object, a mutex.
//   Site      A place in the code that accesses cells. It is *visible* once an access there has
//   been
//             seen to contend with another agent's. Uses of mutexes and the like always are.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace graft::interp::search {

using AgentId = std::uint32_t;
using Position = std::uint32_t;
using Site = std::uint32_t;  // A hash. If two places have the same, one is visible needlessly.
inline constexpr unsigned site_bits = 20;

// A decision that is not the usual one. It is told by an agent's own count, not by its position, so
// it keeps its sense when earlier ones are left out.
struct Deviation {
  AgentId usual;        // Who would have taken the step, or who is choosing a case.
  std::uint32_t count;  // How many decisions have been for that agent so far.
  std::uint32_t taken;  // An agent, or a case.
  Position position;
};

struct Mark {
  // Cells are numbered as a run meets them, so two runs agree only on the numbers given
  // before they part. Later cells can be told apart only by their kind.
  std::uint32_t cell;
  std::uint32_t kind;
  bool writes;
};

// A step, as another run can know it.
struct Move {
  Position position = 0;
  AgentId agent = 0;
  std::uint32_t cells_before = 0;
  std::vector<Mark> marks;
};

enum class Strategy : std::uint8_t { usual, priority_changes, redrawn_priorities };

struct Plan {
  std::vector<Site> visible_sites;  // Sorted.
  std::vector<Deviation> deviations;
  // The decisions before this position follow from the deviations alone.
  Position planned = UINT32_MAX;
  // Steps that other runs have tried. Until something conflicts with one, its agent is passed over.
  std::vector<Move> sleepers;

  // Steps take no time, so a deadline passes only when no agent is ready, or one has been for long.
  bool is_punctual = false;
  Strategy strategy = Strategy::usual;
  std::uint64_t seed = 0;
  Position expected_length = 0;
  std::uint64_t work_limit = UINT64_MAX;  // In polls, or what takes about as long.
  bool tells_story = false;
};

// A decision that has to be tried another way, by any one of the `options`.
struct Alternative {
  Deviation decision;  // As it was made.
  Move move;           // The step that followed. It has no marks if the decision was of a case.
  bool is_of_case = false;
  std::vector<std::uint32_t> options;
  std::uint32_t preemptions = 0;  // Up to and with the first option.
};

struct Place {
  friend auto operator<=>(const Place&, const Place&) = default;

  std::string where;  // "totals.scm:12:25". Empty if it is not known.
  std::string what;   // "reads", "waits for"
  std::string text;   // The start of the source text.
};

struct DataRace {
  friend auto operator<=>(const DataRace&, const DataRace&) = default;

  Place first;
  Place second;
};

struct StoryLine {
  std::string who;
  Place place;
};

struct Report {
  bool was_cut_short = false;  // By the limit on work.
  bool has_strayed = false;    // It could not follow the plan.
  bool uses_files = false;
  bool has_deadlines = false;
  bool has_unsplit_race = false;  // One of its two steps has further accesses.
  std::string gap;    // Why its alternatives are not all that there are, if they are not.
  std::string fault;  // Empty, or such as "a deadlock".

  std::vector<Deviation> deviations;
  Position length = 0;
  std::uint32_t switches = 0;
  std::uint64_t work = 0;

  std::vector<Site> contended_sites;  // That were not visible.
  Move last_planned_move;
  std::vector<Alternative> alternatives;
  std::vector<DataRace> races;
  std::vector<StoryLine> story;
};

// What a steered process has for a host.
class Supervisor {
 public:
  // Called once, when the program first does something that may differ between runs, or cannot be
  // undone. It may return many times, each in a copy of the process.
  virtual Plan await_plan() = 0;
  // The program is about to read its standard input for the first time.
  virtual void provide_input() = 0;
  // Ends the process.
  virtual void conclude(const Report& report, int status) = 0;

 protected:
  ~Supervisor() = default;
};

}  // namespace graft::interp::search
