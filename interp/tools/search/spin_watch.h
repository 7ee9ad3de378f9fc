// Finds out when an agent is spinning.
//
// It is if its frames are as they were before, it has changed nothing since, and nobody has changed
// what it has read. Each further lap would be the same, so it may as well wait for such a change.
// That is exact: a loop that counts its laps, or allocates what it keeps, is not taken for a spin.
#pragma once

#include "interp/machine/segment.h"
#include "interp/tools/search/cells.h"

namespace graft::interp::search {

class SpinWatch {
 public:
  // Forgets all that has been seen.
  void reset() { states_.clear(); }
  void note_read(Cell& cell) {
    if (!states_.empty() && cell.last_lap != lap_) add(cell);
  }
  // A lap may take mutexes if it releases them. The second returns whether it has taken one.
  void note_lock() { ++locks_; }
  [[nodiscard]] bool note_unlock() { return --locks_ >= 0 && !states_.empty(); }
  void note_time(bool is_programs) {
    uses_time_ = true;
    reads_clock_ = reads_clock_ || is_programs;
  }

  // The agent has been frozen. `changes` counts those of all cells, and this advances it.
  [[nodiscard]] bool has_come_round(const control::Branch& branch, std::uint64_t& changes);
  [[nodiscard]] bool has_seen_a_change() const;
  [[nodiscard]] std::span<Cell* const> reads() const { return reads_; }
  // If it has, time alone may end the spin.
  [[nodiscard]] bool uses_time() const { return uses_time_; }
  [[nodiscard]] bool reads_clock() const { return reads_clock_; }

 private:
  void add(Cell& cell);

  std::vector<std::uint64_t> states_;  // Hashes. With none, nothing is being watched.
  std::vector<Cell*> reads_;
  std::uint64_t lap_ = 0;  // The count of changes at the first state, which is also unique.
  int locks_ = 0;
  bool uses_time_ = false;
  bool reads_clock_ = false;
};

}  // namespace graft::interp::search
