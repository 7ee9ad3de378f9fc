#include "interp/tools/search/cells.h"

#include "interp/object/collector.h"

namespace graft::interp::search {

Cell& Cells::of_slot(Value object, std::size_t index) {
  const auto [entry, is_new] = slots_.try_emplace({object.address(), index});
  if (is_new) {
    ++size_;
    const auto type =
        object.is_object() ? static_cast<std::uint32_t>(object.header().type()) + 1 : 0;
    entry->second.kind = static_cast<std::uint32_t>(index) << 8 | type;
  }
  return entry->second;
}

void Cells::follow_moves(bool is_full) {
  std::vector<Table::node_type> moved;
  for (auto next = slots_.begin(); next != slots_.end();) {
    const auto* address = static_cast<const Word*>(next->first.first);
    const auto entry = next++;
    if (!is_full && Block::of(address).age != Age::young) continue;
    Table::node_type node = slots_.extract(entry);
    node.key().first = Collector::new_address(address);
    if (node.key().first != nullptr) {
      moved.push_back(std::move(node));
    } else if (node.mapped().is_referred_to) {
      of_dead_objects_.push_back(std::move(node));
    } else {
      size_ -= 1 + node.mapped().reads.size();
    }
  }
  for (Table::node_type& node : moved) slots_.insert(std::move(node));
}

void Cells::check(Cell& cell, Site site, bool writes, Stamp access, const VectorClock& known) {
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
    size_ -= cell.reads.size();
    cell.reads.clear();
  } else if (!cell.reads.empty() && cell.reads.back().agent == access.agent) {
    cell.reads.back() = access;
  } else {
    cell.reads.push_back(access);
    ++size_;
  }
}

void Cells::note_stopped(AgentId agent, const Sites& written_sites) {
  if (agent >= was_stopped_.size()) was_stopped_.resize(agent + 1);
  was_stopped_[agent] = true;
  expose(written_sites);
}

void Cells::expose(const Sites& sites) {
  for (const Site site : sites) {
    if (!is_visible(site)) add_site(contended_, site);
  }
}

}  // namespace graft::interp::search
