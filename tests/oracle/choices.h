// What the generator chooses from, and its small choices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "tests/oracle/text.h"

namespace graft::oracle {

// What an expression can refer to, innermost last, and what it is likely to run under.
struct Scope {
  std::vector<Text> numbers;
  std::vector<Text> variables;   // Numbers that may be assigned.
  std::vector<Text> procedures;  // From a number to a number.
  std::vector<Text> controllers;
  bool in_branch = false;
  bool in_handler_extent = false;
  bool in_reset = false;
  bool in_binding = false;
};

// The first letter of a name tells what it stands for.
inline Scope with(Scope scope, const Text& name) {
  if (name[0] == 'x') scope.numbers.push_back(name);
  if (name[0] == 'v') scope.variables.push_back(name);
  if (name[0] == 'k') scope.procedures.push_back(name);
  if (name[0] == 'c') scope.controllers.push_back(name);
  return scope;
}

inline Scope with(Scope scope, bool Scope::*circumstance) {
  scope.*circumstance = true;
  return scope;
}

class Choices {
 public:
  Choices(bool concurrent, std::uint64_t seed) : random_(seed), concurrent_(concurrent) {}

 protected:
  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  bool one_in(std::size_t chances) { return below(chances) == 0; }
  Text fresh(char letter) { return letter + std::to_string(++names_); }
  // Each is new, so a trace shows where it came from.
  Text constant() { return std::to_string(++constants_); }
  Text counter() { return one_in(4) ? "counter-b" : "counter-a"; }

  const Text& pick(const std::vector<Text>& names) {
    return one_in(2) ? names.back() : names[below(names.size())];
  }

  // Loops before or after a term give heartbeats and captures somewhere to fall.
  Text sometimes_slow(const Text& term) {
    if (!concurrent_ || one_in(3)) return term;
    const Text turns = std::to_string(1 + below(12));
    return one_in(3) ? form({"dawdle", turns, term})
                     : form({"begin", form({"dawdle", turns, "0"}), term});
  }

  std::mt19937_64 random_;
  bool concurrent_;
  // Leaving features out of some programs lets the others meet more often (Groce et al., "Swarm
  // Testing").
  bool jumps_ = one_in(2);
  bool winds_ = one_in(2);
  bool raises_ = one_in(3);
  bool counters_ = one_in(2);
  bool assignments_ = one_in(4);
  bool loops_ = one_in(4);
  bool values_ = one_in(4);
  bool bindings_ = one_in(4);
  bool passes_ = one_in(3);
  bool one_shots_ = one_in(5);
  bool shifts_ = one_in(4);
  bool controls_in_thunks_ = one_in(2);
  int names_ = 0;
  int constants_ = 0;
};

}  // namespace graft::oracle
