// The cells of one run, found by the addresses of what they stand for.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <deque>
#include <optional>
#include <vector>

#include "interp/object/value.h"
#include "interp/tools/search/vector_clock.h"
#include "runtime/threads/poller.h"

namespace graft::interp::search {

// Sites that are no place in the code.
inline constexpr Site site_of_control_operators = 0;
inline constexpr Site site_of_written_pairs = 1;
inline constexpr Site site_of_written_strings = 2;
inline constexpr Site site_of_apply = 3;
inline constexpr Site site_of_clock = 4;
inline constexpr Site first_site_of_progress = 5;

using Sites = boost::container::small_vector<Site, 4>;

inline void add_site(Sites& sites, Site site) {
  if (std::find(sites.rbegin(), sites.rend(), site) == sites.rend()) sites.push_back(site);
}

struct Cell {
  static constexpr std::uint32_t unnumbered = UINT32_MAX;

  // For Contention.
  Sites sites;
  std::optional<Stamp> last_write;
  boost::container::small_vector<Stamp, 2> reads;  // Since then.
  VectorClock released;                            // If it synchronises.

  // For the director.
  std::uint32_t number = unnumbered;
  std::uint32_t kind = 0;
  bool is_looked_at = false;      // So even a lock that is soon undone may end a spin.
  std::optional<AgentId> holder;  // Of a mutex.
  threads::Time time{};           // Of the latest agent to write it visibly.
  std::uint64_t last_change = 0;  // On the director's count of changes.
  std::uint64_t last_lap = 0;     // See SpinWatch.
  bool is_referred_to = false;    // So it must outlast its object.
};

class Cells {
 public:
  Cell& of_slot(Value object, std::size_t index) { return find(object.address(), index); }
  // For what is outside the heap.
  Cell& of_object(const void* object) { return find(object, whole); }
  [[nodiscard]] std::size_t size() const { return size_; }
  // During a collection.
  void follow_moves(bool is_full);

 private:
  static constexpr std::size_t whole = SIZE_MAX;

  struct Entry {
    const void* address = nullptr;
    std::size_t index = 0;
    Cell* cell = nullptr;
  };

  // Every access comes here, which a map of nodes would make twice as slow.
  Entry& entry_for(const void* address, std::size_t index) {
    std::size_t place =
        (reinterpret_cast<std::size_t>(address) + 8 * index) * 0x9e3779b97f4a7c15 >> 32;
    for (;; ++place) {
      Entry& entry = table_[place & (table_.size() - 1)];
      if (entry.cell == nullptr || (entry.address == address && entry.index == index)) return entry;
    }
  }
  Cell& find(const void* address, std::size_t index) {
    Cell* cell = entry_for(address, index).cell;
    return cell != nullptr ? *cell : add(address, index);
  }
  Cell& add(const void* address, std::size_t index);
  void rebuild(std::size_t capacity);

  std::vector<Entry> table_{64};  // Its size is a power of 2.
  std::size_t size_ = 0;
  std::deque<Cell> cells_;
  std::vector<Cell*> unused_;
};

}  // namespace graft::interp::search
