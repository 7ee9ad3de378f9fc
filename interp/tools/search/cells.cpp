#include "interp/tools/search/cells.h"

#include <utility>

#include "interp/object/collector.h"

namespace graft::interp::search {

Cell& Cells::add(const void* address, std::size_t index) {
  if (2 * ++size_ > table_.size()) rebuild(2 * table_.size());
  if (unused_.empty()) unused_.push_back(&cells_.emplace_back());
  Cell& cell = *unused_.back();
  unused_.pop_back();
  cell.kind = static_cast<std::uint32_t>(index);
  entry_for(address, index) = {address, index, &cell};
  return cell;
}

void Cells::rebuild(std::size_t capacity) {
  for (const Entry& entry : std::exchange(table_, std::vector<Entry>(capacity))) {
    if (entry.cell != nullptr) entry_for(entry.address, entry.index) = entry;
  }
}

void Cells::follow_moves(bool is_full) {
  bool has_changed = false;
  for (Entry& entry : table_) {
    if (entry.cell == nullptr || entry.index == whole) continue;
    const auto* address = static_cast<const Word*>(entry.address);
    if (!is_full && Block::of(address).age != Age::young) continue;
    has_changed = true;
    entry.address = Collector::new_address(address);
    if (entry.address != nullptr) continue;
    if (!entry.cell->is_referred_to) unused_.push_back(&(*entry.cell = {}));
    entry = {};
    --size_;
  }
  if (has_changed) rebuild(table_.size());
}

}  // namespace graft::interp::search
