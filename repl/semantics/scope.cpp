#include "repl/semantics/scope.h"

#include <algorithm>
#include <string>
#include <utility>

namespace graft::semantics {
namespace {

bool binds(const Term::Parts& formals, Tag name) {
  return std::any_of(formals.begin(), formals.end(),
                     [&](const Term& formal) { return formal.tag() == name; });
}

}  // namespace

void Scope::open(std::span<const Datum> names) {
  Term::Parts formals;
  for (const Datum& name : names) {
    if (!name.is_symbol()) throw Refusal(name.place, "expected the name of a variable");
    if (binds(formals, name.atom->tag())) {
      throw Refusal(name.place, std::string(name.spelling()) + " is bound twice");
    }
    formals.push_back(name.atom->with_kind(Kind::formal));
  }
  formals_.push_back(std::move(formals));
}

bool Scope::has(Tag name) const {
  return std::ranges::any_of(formals_, [&](const auto& formals) { return binds(formals, name); });
}

void Scope::note_assignment(Tag name) {
  for (auto formals = formals_.rbegin(); formals != formals_.rend(); ++formals) {
    for (Term& formal : *formals) {
      if (formal.tag() != name) continue;
      formal = formal.with_kind(Kind::assigned_formal);
      return;
    }
  }
}

Term Scope::close(const Term& body, bool has_rest) {
  Term::Parts parts = std::move(formals_.back());
  formals_.pop_back();
  parts.insert(parts.begin(), body);
  return {Kind::lambda, has_rest ? 1 : 0, std::move(parts)};
}

// Procedures that are never assigned need no store. Any other variable starts as an empty cell.
Term Scope::close_recursively(const Term::Parts& values, Term body) {
  const Term::Parts formals = std::move(formals_.back());
  formals_.pop_back();
  Term::Parts procedures;
  Term::Parts cells;
  for (std::size_t i = values.size(); i-- > 0;) {
    const Term& formal = formals[i];
    if (formal.is(Kind::formal) && values[i].is(Kind::lambda)) {
      procedures.insert(procedures.begin(), Term(Kind::named, formal.tag(), {values[i]}));
    } else {
      cells.insert(cells.begin(), formal.with_kind(Kind::assigned_formal));
      const Term assign(Kind::assign, 0, {values[i], formal.with_kind(Kind::variable)});
      body = Term(Kind::sequence, 0, {assign, body});
    }
  }
  if (!procedures.empty()) {
    procedures.insert(procedures.begin(), body);
    body = Term(Kind::letrec, 0, std::move(procedures));
  }
  if (cells.empty()) return body;
  Term::Parts application(cells.size(), Term(Kind::undefined));
  cells.insert(cells.begin(), body);
  application.insert(application.begin(), Term(Kind::lambda, 0, std::move(cells)));
  return call(std::move(application), Call::let);
}

}  // namespace graft::semantics
