// Turns Scheme's expressions into terms. A let becomes an application, as in the paper.
#pragma once

#include <map>

#include "repl/semantics/reader.h"
#include "repl/semantics/term.h"

namespace graft::semantics {

// The kind of each name that is defined at the top level: Kind::global or Kind::constant.
using Globals = std::map<Tag, Kind>;

struct Definition {
  const Datum* name;
  const Datum* form;
  // Null for (define (name . formals) body ...).
  const Datum* expression;
};

// Of a form that starts with `define`. These all throw Refusal.
Definition parse_definition(const Datum& form);

Term translate_expression(const Datum& expression, const Globals& globals);
Term translate_value(const Definition& definition, const Globals& globals);

}  // namespace graft::semantics
