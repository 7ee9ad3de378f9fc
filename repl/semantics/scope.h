// The local variables around an expression that is being translated. Whether one is assigned is
// known only when its scope closes, so that is where the term that binds it is made.
#pragma once

#include <span>
#include <vector>

#include "repl/semantics/reader.h"
#include "repl/semantics/term.h"

namespace graft::semantics {

class Scope {
 public:
  // Throws Refusal unless they are different symbols.
  void open(std::span<const Datum> names);

  [[nodiscard]] bool has(Tag name) const;
  void note_assignment(Tag name);

  // Each closes the scope that was opened last. The first gives a lambda, and the second a letrec*.
  Term close(const Term& body, bool has_rest);
  Term close_recursively(const Term::Parts& values, Term body);

 private:
  std::vector<Term::Parts> formals_;  // Innermost last.
};

}  // namespace graft::semantics
