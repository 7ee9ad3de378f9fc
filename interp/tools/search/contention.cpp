#include "interp/tools/search/contention.h"

namespace graft::interp::search {
namespace {

std::optional<Site> site_for_type_of(Value object) {
  if (object.is_pair()) return site_of_written_pairs;
  return object.has_type(Type::string) ? std::optional(site_of_written_strings) : std::nullopt;
}

}  // namespace

bool Contention::may_be_written(Value object) const {
  const std::optional<Site> site = site_for_type_of(object);
  return !site || is_visible(*site) || std::ranges::count(contended_, *site) > 0;
}

bool Contention::note_written(Value object) {
  if (may_be_written(object)) return false;
  contended_.push_back(*site_for_type_of(object));
  return true;
}

void Contention::check(Cell& cell, Site site, bool writes, Stamp access, const VectorClock& known) {
  add_site(cell.sites, site);
  const auto contends = [&](Stamp earlier) {
    return earlier.agent != access.agent &&
           (!known.knows(earlier) ||
            (earlier.agent < was_stopped_.size() && was_stopped_[earlier.agent]));
  };
  if ((cell.last_write && contends(*cell.last_write)) ||
      (writes && std::ranges::any_of(cell.reads, contends))) {
    expose(cell.sites);
  }
  if (writes) {
    cell.last_write = access;
    cell.reads.clear();
  } else if (!cell.reads.empty() && cell.reads.back().agent == access.agent) {
    cell.reads.back() = access;
  } else {
    cell.reads.push_back(access);
  }
}

void Contention::note_stopped(AgentId agent, const Sites& written_sites) {
  if (agent >= was_stopped_.size()) was_stopped_.resize(agent + 1);
  was_stopped_[agent] = true;
  expose(written_sites);
}

void Contention::expose(const Sites& sites) {
  for (const Site site : sites) {
    if (!is_visible(site)) add_site(contended_, site);
  }
}

}  // namespace graft::interp::search
