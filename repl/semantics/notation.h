// Terms in the notation of the paper's section 6.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>

#include "repl/semantics/term.h"

namespace graft::semantics {

// The numbers of the parts that lead to a redex. Both it, and the term that the first `depth` of
// them lead to, are put in brackets, as in the paper's C1[l : C2[e ^ l]].
struct Marking {
  std::span<const std::size_t> redex;
  std::size_t depth;
};

// It numbers labels, cells and boxes in the order in which it meets them.
class Notation {
 public:
  std::string show(const Term& term, const Marking* marking = nullptr);

  // What calls of display, write and newline have written, as a string in quotes.
  std::string output_of(std::span<const Term> calls);

  // Of something that has been raised.
  std::string message_of(const Term& raised);

  // Empty if nothing with that label has been shown.
  [[nodiscard]] std::string name_of_label(Tag label) const;

 private:
  class Writer;

  std::string numbered(const std::string& prefix, Tag label);

  std::map<Tag, std::string> names_;
  std::map<std::string, int> counts_;
};

}  // namespace graft::semantics
