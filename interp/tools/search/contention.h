// Finds the sites that contend for cells.
//
// Most accesses are to what one agent has to itself, or a mutex guards. If threads could be
// switched at each, no program could be searched to the end. So a run checks every access against
// vector clocks, and a site becomes visible, in later runs, only when one there is found to be
// unordered. If a whole search finds no new site, the invisible accesses cannot have mattered
// (Musuvathi and Qadeer, "Iterative Context Bounding for Systematic Testing of Multithreaded
// Programs", 2007).
#pragma once

#include "interp/tools/search/cells.h"

namespace graft::interp::search {

class Contention {
 public:
  void set_visible(std::vector<Site> sites) { visible_ = std::move(sites); }
  [[nodiscard]] bool is_visible(Site site) const {
    return std::ranges::binary_search(visible_, site);
  }
  [[nodiscard]] std::vector<Site> contended() const {
    return {contended_.begin(), contended_.end()};
  }

  // Most programs change no pair or string once they have threads, and then reading one need not
  // even be checked. The second returns true the first time for a type, unless earlier runs have
  // shown it.
  [[nodiscard]] bool may_be_written(Value object) const;
  bool note_written(Value object);

  // `known` is what comes before the access by forks, joins and synchronisation alone.
  void check(Cell& cell, Site site, bool writes, Stamp access, const VectorClock& known);
  // A capture contends with all that an agent does, and might have come before any of it. So all
  // its `written_sites` must be visible, and so must its reads of what anybody writes later.
  void note_stopped(AgentId agent, const Sites& written_sites);
  void expose(const Sites& sites);

 private:
  std::vector<Site> visible_;
  Sites contended_;
  std::vector<bool> was_stopped_;
};

}  // namespace graft::interp::search
