// The state of the machine: a term, and all that its branches share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "repl/semantics/term.h"

namespace graft::semantics {

// What made a root. It is the remainder of the root's label.
enum class Purpose : std::uint8_t { spawn, one_shot, guard, reset, count };
inline Purpose purpose_of(Tag label) {
  return static_cast<Purpose>(label % static_cast<Tag>(Purpose::count));
}
inline constexpr Tag reset_label = static_cast<Tag>(Purpose::reset);

// Every label that reduction makes is above every name.
inline constexpr Tag least_label = Tag{1} << 56;
inline bool is_label(Tag place) { return place >= least_label; }

struct State {
  // It depends only on the redex and on how often that has asked
  // before, so that interleavings which differ in nothing else meet in one state.
  Tag fresh_label(const Term& redex, Purpose purpose = Purpose::spawn);

  // Returns false if it had been noted already.
  bool note(Tag tag);

  [[nodiscard]] const Term* find(Tag place) const;  // Null if nothing is stored there.
  void put(Tag place, const Term& contents);

  [[nodiscard]] std::uint64_t hash() const;
  bool operator==(const State&) const = default;

  // Of the whole program. If so, a branch can be entered again, and needs an identity.
  bool uses_call_cc = false;
  Term term = unspecified();
  std::vector<Term> output;  // The calls that have written something.
  // Sorted. Globals are there by name. Cells, boxes and what branches have returned are by label.
  std::vector<std::pair<Tag, Term>> store;
  std::vector<Tag> notes;  // Sorted. The labels made, and the subcontinuations used.
};

}  // namespace graft::semantics
