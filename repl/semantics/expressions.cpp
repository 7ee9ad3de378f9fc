#include "repl/semantics/expressions.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "repl/semantics/library.h"
#include "repl/semantics/primitives.h"
#include "repl/semantics/scope.h"
#include "repl/semantics/state.h"

namespace graft::semantics {
namespace {

using Data = std::span<const Datum>;

Data after(const Datum& form, std::size_t count) { return Data(form.items).subspan(count); }

Term quoted(const Datum& datum) {
  if (datum.atom) return *datum.atom;
  std::vector<Term> items;
  for (const Datum& item : datum.items) items.push_back(quoted(item));
  if (!datum.is_dotted) return list_of(items);
  return list_of(Arguments(items).first(items.size() - 1), items.back());
}

// A variable of an expansion, which the program cannot mention.
Term hidden(const char* spelling) { return Term(Kind::variable, name_of(spelling)); }

Term abstract(const Term& variable, const Term& body) {
  return {Kind::lambda, 0, {body, variable.with_kind(Kind::formal)}};
}

Term thunk_of(const Term& body) { return {Kind::lambda, 0, {body}}; }

// The items of ((name value) ...).
Data bindings_of(const Datum& list) {
  const auto check = [](const Datum& datum, bool is_right) {
    if (!is_right) throw Refusal(datum.place, "expected bindings, as in ((name value) ...)");
  };
  check(list, list.is_list());
  for (const Datum& item : list.items) check(item, item.is_list() && item.items.size() == 2);
  return list.items;
}

class Translator {
 public:
  explicit Translator(const Globals& globals) : globals_(globals) {}

  Term expression(const Datum& form) {
    if (form.is_symbol()) return reference(form);
    if (form.atom) return *form.atom;
    if (form.items.empty() || form.is_dotted) throw Refusal(form.place, "this is no expression");
    const Syntax* syntax = is_free(form.items[0]) ? syntax_named(form.head()) : nullptr;
    if (syntax == nullptr) return application(form);
    const std::size_t operands = form.items.size() - 1;
    if (operands < syntax->least || operands > syntax->most) {
      throw Refusal(form.place, "expected " + std::string(syntax->shape));
    }
    return (this->*syntax->translate)(form);
  }

  Term value_of(const Definition& definition) {
    if (definition.expression != nullptr) return expression(*definition.expression);
    const Datum& heading = definition.form->items[1];
    scope_.open(after(heading, 1));
    return scope_.close(body(after(*definition.form, 2)), heading.is_dotted);
  }

 private:
  struct Syntax {
    std::string_view shape;  // It starts with a parenthesis and the keyword.
    std::size_t least;
    std::size_t most;
    Term (Translator::*translate)(const Datum&);
  };

  static const Syntax* syntax_named(std::string_view keyword) {
    constexpr std::size_t many = Term::max_size;
    static constexpr Syntax table[] = {
        {"(quote datum)", 1, 1, &Translator::quote},
        {"(lambda formals body ...)", 2, many, &Translator::lambda},
        {"(if test consequent [alternative])", 2, 3, &Translator::if_form},
        {"(set! variable value)", 2, 2, &Translator::assignment},
        {"(begin expression ...)", 1, many, &Translator::begin},
        {"(define name value)", 0, many, &Translator::misplaced_definition},
        {"(let [name] ((name value) ...) body ...)", 2, many, &Translator::let},
        {"(let* ((name value) ...) body ...)", 2, many, &Translator::let_in_turn},
        {"(let-values ((formals values)) body ...)", 2, many, &Translator::let_values},
        {"(letrec ((name value) ...) body ...)", 2, many, &Translator::letrec},
        {"(letrec* ((name value) ...) body ...)", 2, many, &Translator::letrec},
        {"(cond (test expression ...) ...)", 1, many, &Translator::cond},
        {"(and test ...)", 0, many, &Translator::connective},
        {"(or test ...)", 0, many, &Translator::connective},
        {"(parallel-or test test)", 2, 2, &Translator::parallel_or},
        {"(when test expression ...)", 2, many, &Translator::one_armed},
        {"(unless test expression ...)", 2, many, &Translator::one_armed},
        {"(pcall procedure operand ...)", 1, many, &Translator::pcall},
        {"(parameterize ((parameter value) ...) body ...)", 2, many, &Translator::parameterize},
        {"(guard (variable clause ...) body ...)", 2, many, &Translator::guard},
        {"(reset body ...)", 1, many, &Translator::reset},
        {"(shift k body ...)", 2, many, &Translator::shift},
    };
    const auto* found = std::ranges::find(table, keyword, [](const Syntax& syntax) {
      return syntax.shape.substr(1, syntax.shape.find(' ') - 1);
    });
    return found != std::end(table) ? found : nullptr;
  }

  // Whether it is a symbol that the program has given no meaning.
  [[nodiscard]] bool is_free(const Datum& datum) const {
    return datum.is_symbol() && !scope_.has(datum.atom->tag()) &&
           !globals_.contains(datum.atom->tag());
  }

  Term reference(const Datum& symbol) {
    const Tag name = symbol.atom->tag();
    if (scope_.has(name)) return Term(Kind::variable, name);
    if (globals_.contains(name)) return Term(globals_.at(name), name);
    if (std::optional<Term> primitive = primitive_named(symbol.spelling())) return *primitive;
    if (library_definition(name) != nullptr) return from_library(name);
    const std::string spelling(symbol.spelling());
    if (syntax_named(spelling) != nullptr) {
      throw Refusal(symbol.place, spelling + " is syntax, and has no value");
    }
    throw Refusal(symbol.place,
                  spelling + " is outside the calculus, and the program does not define it",
                  "docs/semantics.md lists the forms and procedures that can be reduced");
  }

  static Term from_library(Tag name) {
    const Globals none;
    Translator translator(none);
    const Definition definition = parse_definition(*library_definition(name));
    translator.scope_.open({definition.name, 1});
    const Term binding(Kind::named, name, {translator.value_of(definition)});
    return {Kind::named, name, {Term(Kind::letrec, 0, {unspecified(), binding})}};
  }

  Term::Parts expressions(Data forms) {
    Term::Parts terms;
    for (const Datum& form : forms) terms.push_back(expression(form));
    return terms;
  }

  Term application(const Datum& form) {
    const Datum& head = form.items[0];
    const Datum* known = is_free(head) ? library_definition(head.atom->tag()) : nullptr;
    if (known != nullptr && known->items[1].items.size() != form.items.size()) {
      throw Refusal(form.place,
                    "the calculus has only " + std::string(known->items[1].place.text()));
    }
    return call(expressions(form.items));
  }

  // Nests to the right, as in (kind a (kind b c)).
  static Term nested(Kind kind, const Term::Parts& terms) {
    Term result = terms.back();
    for (auto term = terms.rbegin() + 1; term != terms.rend(); ++term) {
      result = kind == Kind::if_ ? Term(kind, 0, {*term, result, boolean(false)})
                                 : Term(kind, 0, {*term, result});
    }
    return result;
  }

  Term sequence(Data forms) { return nested(Kind::sequence, expressions(forms)); }

  Term body(Data forms) {
    std::vector<Definition> definitions;
    for (; forms[0].head() == "define" && is_free(forms[0].items[0]); forms = forms.subspan(1)) {
      if (forms.size() == 1) throw Refusal(forms[0].place, "an expression must follow this");
      definitions.push_back(parse_definition(forms[0]));
    }
    return definitions.empty() ? sequence(forms) : recursive(definitions, forms);
  }

  Term recursive(const std::vector<Definition>& definitions, Data forms) {
    std::vector<Datum> names;
    for (const Definition& definition : definitions) names.push_back(*definition.name);
    scope_.open(names);
    Term::Parts values;
    for (const Definition& definition : definitions) values.push_back(value_of(definition));
    return scope_.close_recursively(values, body(forms));
  }

  Term procedure(const Datum& formals, Data forms) {
    scope_.open(formals.atom ? Data(&formals, 1) : Data(formals.items));
    return scope_.close(body(forms), !formals.is_list());
  }

  Term quote(const Datum& form) { return quoted(form.items[1]); }
  Term lambda(const Datum& form) { return procedure(form.items[1], after(form, 2)); }
  Term begin(const Datum& form) { return sequence(after(form, 1)); }
  Term pcall(const Datum& form) { return {Kind::pcall, 0, expressions(after(form, 1))}; }
  Term reset(const Datum& form) { return {Kind::root, reset_label, {body(after(form, 1))}}; }

  Term misplaced_definition(const Datum& form) {
    throw Refusal(form.place, "a definition must be at the top level, or at the start of a body");
  }

  Term if_form(const Datum& form) {
    Term::Parts parts = expressions(after(form, 1));
    if (parts.size() == 2) parts.push_back(unspecified());
    return {Kind::if_, 0, std::move(parts)};
  }

  Term one_armed(const Datum& form) {
    Term::Parts parts{expression(form.items[1]), sequence(after(form, 2)), unspecified()};
    if (form.head() == "unless") std::swap(parts[1], parts[2]);
    return {Kind::if_, 0, std::move(parts)};
  }

  Term connective(const Datum& form) {
    const bool is_and = form.head() == "and";
    if (form.items.size() == 1) return boolean(is_and);
    return nested(is_and ? Kind::if_ : Kind::either, expressions(after(form, 1)));
  }

  Term parallel_or(const Datum& form) {
    const Term::Parts tests = expressions(after(form, 1));
    return call({from_library(name_of("first-true")), thunk_of(tests[0]), thunk_of(tests[1])});
  }

  Term assignment(const Datum& form) {
    const Datum& target = form.items[1];
    if (!target.is_symbol() || is_free(target)) {
      throw Refusal(target.place, "set! needs a variable that the program defines");
    }
    scope_.note_assignment(target.atom->tag());
    return {Kind::assign, 0, {expression(form.items[2]), reference(target)}};
  }

  Term let(const Datum& form) {
    const bool is_named = form.items[1].is_symbol() && form.items.size() > 3;
    std::vector<Datum> names;
    Term::Parts parts{unspecified()};
    for (const Datum& binding : bindings_of(form.items[is_named ? 2 : 1])) {
      names.push_back(binding.items[0]);
      parts.push_back(expression(binding.items[1]));
    }
    if (is_named) scope_.open(after(form, 1).first(1));
    scope_.open(names);
    parts[0] = scope_.close(body(after(form, is_named ? 3 : 2)), false);
    if (is_named) parts[0] = scope_.close_recursively({parts[0]}, reference(form.items[1]));
    return call(std::move(parts), Call::let);
  }

  Term let_in_turn(const Datum& form) {
    std::vector<Term> values;
    for (const Datum& binding : bindings_of(form.items[1])) {
      values.push_back(expression(binding.items[1]));
      scope_.open(Data(binding.items).first(1));
    }
    Term result = body(after(form, 2));
    for (auto value = values.rbegin(); value != values.rend(); ++value) {
      result = call({scope_.close(result, false), *value}, Call::let);
    }
    return result;
  }

  Term let_values(const Datum& form) {
    const Data bindings = bindings_of(form.items[1]);
    if (bindings.size() != 1) {
      throw Refusal(form.items[1].place, "let-values has just one binding in the calculus");
    }
    const Term producer = expression(bindings[0].items[1]);
    return {Kind::receive, 0, {producer, procedure(bindings[0].items[0], after(form, 2))}};
  }

  Term letrec(const Datum& form) {
    std::vector<Definition> definitions;
    for (const Datum& binding : bindings_of(form.items[1])) {
      definitions.push_back({binding.items.data(), &binding, &binding.items[1]});
    }
    return recursive(definitions, after(form, 2));
  }

  Term cond(const Datum& form) { return clauses(after(form, 1), unspecified()); }

  Term clauses(Data all, Term result) {
    for (auto clause = all.rbegin(); clause != all.rend(); ++clause) {
      const bool is_else = clause->head() == "else" && is_free(clause->items[0]);
      if (!clause->is_list() || clause->items.size() < (is_else ? 2U : 1U) ||
          (is_else && clause != all.rbegin())) {
        throw Refusal(clause->place,
                      "expected (test expression ...), or lastly (else expression ...)");
      }
      if (is_else) {
        result = sequence(after(*clause, 1));
        continue;
      }
      const Term test = expression(clause->items[0]);
      result = clause->items.size() == 1
                   ? Term(Kind::either, 0, {test, result})
                   : Term(Kind::if_, 0, {test, sequence(after(*clause, 1)), result});
    }
    return result;
  }

  Term parameterize(const Datum& form) {
    Term::Parts parts;
    for (const Datum& binding : bindings_of(form.items[1])) {
      for (const Datum& item : binding.items) parts.push_back(expression(item));
    }
    parts.push_back(body(after(form, 2)));
    return {Kind::parameterize, 0, std::move(parts)};
  }

  // A guard is a root and a handler. The handler captures up to the root and tests the clauses
  // there. If they decline, it grafts the subtree back and raises again from where it was.
  Term guard(const Datum& form) {
    const Datum& heading = form.items[1];
    if (!heading.is_list() || heading.items.empty()) {
      throw Refusal(heading.place, "expected (variable clause ...)");
    }
    const Term controller = hidden(" c′");
    const Term rest = hidden(" k′");
    const Term raised = hidden(" e′");
    const Term again = thunk_of(call({*primitive_named("raise-continuable"), raised}, Call::rule));
    scope_.open(Data(heading.items).first(1));
    const Term choose = scope_.close(clauses(after(heading, 1), call({rest, again})), false);
    const Term leave = call({controller, abstract(rest, call({choose, raised}, Call::let))});
    const Term guarded(Kind::handle, 0, {body(after(form, 2)), abstract(raised, call({leave}))});
    return call({*primitive_named(" spawn"), abstract(controller, guarded)});
  }

  Term shift(const Datum& form) {
    scope_.open(after(form, 1).first(1));
    const Term delimited(Kind::root, reset_label, {body(after(form, 2))});
    return {Kind::control, reset_label, {scope_.close(delimited, false)}};
  }

  const Globals& globals_;
  Scope scope_;
};

}  // namespace

Definition parse_definition(const Datum& form) {
  if (form.is_list() && form.items.size() >= 3) {
    const Datum& target = form.items[1];
    if (target.is_symbol() && form.items.size() == 3) return {&target, &form, &form.items[2]};
    if (!target.head().empty()) return {target.items.data(), &form, nullptr};
  }
  throw Refusal(form.place, "expected (define name value) or (define (name formal ...) body ...)");
}

Term translate_expression(const Datum& expression, const Globals& globals) {
  return Translator(globals).expression(expression);
}

Term translate_value(const Definition& definition, const Globals& globals) {
  return Translator(globals).value_of(definition);
}

}  // namespace graft::semantics
