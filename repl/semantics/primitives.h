// The procedures that are constants of the calculus.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "repl/semantics/term.h"

namespace graft::semantics {

using Arguments = std::span<const Term>;

// What the reducer has to do for a primitive that needs its context or the store.
enum class Effect : std::uint8_t {
  none,
  spawn,
  spawn_one_shot,
  spawn_for_guard,
  call_cc,
  raise,
  raise_continuable,
  make_parameter,
  make_box,
  unbox,
  set_box,
  fetch_and_add,
  display,
  write,
  newline,
};

// Nothing if there is no such primitive.
std::optional<Term> primitive_named(std::string_view name);
std::string_view name_of_primitive(const Term& primitive);
Effect effect_of(const Term& primitive);

// What the call becomes: a result, or a term that raises an error. Gives nothing if the arguments
// are right and the primitive has an effect.
std::optional<Term> apply_primitive(const Term& primitive, Arguments arguments);

// A term that raises an error.
Term failure(const std::string& message, Arguments irritants = {});

Term list_of(Arguments items, Term tail = Term(Kind::empty_list));
Term values_of(Arguments items);
Term sum_of(const Term& left, const Term& right);

}  // namespace graft::semantics
