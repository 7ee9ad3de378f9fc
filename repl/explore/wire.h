// Plans and reports as bytes, for another process of the same executable.
#pragma once

#include <cstring>
#include <type_traits>

#include "interp/host/steered_run.h"

namespace graft::repl::wire {

namespace search = interp::search;

// Calls `each` with the fields of what is not plain bytes.
void fields(search::Move& it, auto each) { each(it.position, it.agent, it.cells_before, it.marks); }
void fields(search::Place& it, auto each) { each(it.where, it.what, it.text); }
void fields(search::DataRace& it, auto each) { each(it.first, it.second); }
void fields(search::StoryLine& it, auto each) { each(it.who, it.place); }
void fields(search::Alternative& it, auto each) {
  each(it.decision, it.move, it.is_of_case, it.options, it.preemptions);
}
void fields(search::Plan& it, auto each) {
  each(it.visible_sites, it.deviations, it.planned, it.sleepers, it.is_punctual, it.strategy,
       it.seed, it.expected_length, it.work_limit, it.tells_story);
}
void fields(search::Report& it, auto each) {
  each(it.was_cut_short, it.gap, it.has_strayed, it.uses_files, it.has_deadlines,
       it.has_unsplit_race, it.fault, it.deviations, it.length, it.switches, it.work,
       it.contended_sites, it.last_planned_move, it.alternatives, it.races, it.story);
}

// `move_bytes` either takes or fills the memory that it is given.
template <class T>
void transfer(T& value, auto& move_bytes) {
  if constexpr (std::is_trivially_copyable_v<T>) {
    move_bytes(&value, sizeof value);
  } else if constexpr (requires { value.resize(0); }) {
    std::size_t size = value.size();
    transfer(size, move_bytes);
    value.resize(size);
    for (auto& element : value) transfer(element, move_bytes);
  } else {
    fields(value, [&](auto&... field) { (transfer(field, move_bytes), ...); });
  }
}

template <class T>
std::string encode(T value) {
  std::string bytes;
  auto take = [&](const void* from, std::size_t size) {
    bytes.append(static_cast<const char*>(from), size);
  };
  transfer(value, take);
  return bytes;
}

template <class T>
T decode(std::string_view bytes) {
  T value{};
  auto fill = [&](void* to, std::size_t size) {
    std::memcpy(to, bytes.data(), size);
    bytes.remove_prefix(size);
  };
  transfer(value, fill);
  return value;
}

}  // namespace graft::repl::wire
