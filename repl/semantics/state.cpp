#include "repl/semantics/state.h"

#include <algorithm>

namespace graft::semantics {

Tag State::fresh_label(const Term& redex, Purpose purpose) {
  for (std::uint64_t attempt = 0;; ++attempt) {
    const auto number = static_cast<Tag>(mix_hash(redex.hash(), attempt) >> 8U) + least_label;
    const Tag label = number * static_cast<Tag>(Purpose::count) + static_cast<Tag>(purpose);
    if (note(label)) return label;
  }
}

bool State::note(Tag tag) {
  const auto place = std::lower_bound(notes.begin(), notes.end(), tag);
  if (place != notes.end() && *place == tag) return false;
  notes.insert(place, tag);
  return true;
}

const Term* State::find(Tag place) const {
  const auto entry = std::ranges::lower_bound(store, place, {}, &std::pair<Tag, Term>::first);
  return entry != store.end() && entry->first == place ? &entry->second : nullptr;
}

void State::put(Tag place, const Term& contents) {
  const auto entry = std::ranges::lower_bound(store, place, {}, &std::pair<Tag, Term>::first);
  if (entry != store.end() && entry->first == place) {
    entry->second = contents;
  } else {
    store.emplace(entry, place, contents);
  }
}

std::uint64_t State::hash() const {
  std::uint64_t result = term.hash();
  for (const Term& item : output) result = mix_hash(result, item.hash());
  for (const auto& [place, contents] : store) result = mix_hash(result, contents.hash());
  for (const Tag noted : notes) result = mix_hash(result, noted);
  return result;
}

}  // namespace graft::semantics
