// The cells of one run, and the detector that finds which sites contend for them.
//
// Most accesses are to what one agent has to itself, or a mutex guards. If threads could be
// switched at each, no program could be searched to the end. So a run checks every access against
// vector clocks, and a site becomes visible, in later runs, only when one there is found to be
// unordered. If a whole search finds no new site, the invisible accesses cannot have mattered
// (Musuvathi and Qadeer, "Iterative Context Bounding for Systematic Testing of Multithreaded
// Programs", 2007).
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "interp/object/value.h"
#include "interp/tools/search/vector_clock.h"
#include "runtime/threads/poller.h"

namespace graft::interp::search {

using Sites = boost::container::small_vector<Site, 4>;

inline void add_site(Sites& sites, Site site) {
  if (std::find(sites.rbegin(), sites.rend(), site) == sites.rend()) sites.push_back(site);
}

struct Cell {
  static constexpr std::uint32_t unnumbered = UINT32_MAX;

  // For the detector.
  Sites sites;
  std::optional<Stamp> last_write;
  boost::container::small_vector<Stamp, 2> reads;  // Since then.
  std::unique_ptr<VectorClock> released;           // If it synchronises.

  // For the director.
  std::uint32_t number = unnumbered;
  std::uint32_t kind = 0;
  threads::Time time{};           // Of the latest agent to write it visibly.
  std::uint64_t last_change = 0;  // On the director's count of changes.
  std::uint64_t last_lap = 0;     // See SpinWatch.
  bool is_referred_to = false;    // So it must outlast its object.
};

class Cells {
 public:
  Cell& of_slot(Value object, std::size_t index);
  Cell& of_object(const void* object) { return objects_[{object, 0}]; }
  [[nodiscard]] std::size_t size() const { return size_; }
  // During a collection.
  void follow_moves(bool is_full);

  void set_visible(std::vector<Site> sites) { visible_ = std::move(sites); }
  [[nodiscard]] bool is_visible(Site site) const {
    return std::ranges::binary_search(visible_, site);
  }
  // `known` is what comes before the access by forks, joins and synchronisation alone.
  void check(Cell& cell, Site site, bool writes, Stamp access, const VectorClock& known);
  // A capture contends with all that an agent does, and might have come before any of it. So all
  // its `written_sites` must be visible, and so must its reads of what anybody writes later.
  void note_stopped(AgentId agent, const Sites& written_sites);
  void expose(const Sites& sites);
  [[nodiscard]] std::vector<Site> contended() const {
    return {contended_.begin(), contended_.end()};
  }

 private:
  using Key = std::pair<const void*, std::size_t>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return reinterpret_cast<std::size_t>(key.first) + 8 * key.second;
    }
  };
  using Table = std::unordered_map<Key, Cell, Hash>;

  Table slots_;
  Table objects_;  // Outside the heap.
  std::vector<Table::node_type> of_dead_objects_;
  std::size_t size_ = 0;  // With their reads.

  std::vector<Site> visible_;
  Sites contended_;
  std::vector<bool> was_stopped_;
};

}  // namespace graft::interp::search
