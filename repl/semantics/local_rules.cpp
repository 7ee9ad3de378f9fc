#include "repl/semantics/local_rules.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "repl/semantics/context.h"

namespace graft::semantics {
namespace {

constexpr int max_steps_of_branch = 2'000;
constexpr int max_steps_in_all = 200'000;

// `term`, with each name that a letrec with no body defines replaced by the procedure of that name.
Term tie(Term term, const Term& group) {
  for (std::size_t i = 1; i < group.parts().size(); ++i) {
    const Tag name = group[i].tag();
    if (term.mentions(name)) term = term.substitute(name, Term(Kind::named, name, {group}));
  }
  return term;
}

// The lambda of a procedure, which may still mention the names of its letrec.
Term definition_of(const Term& procedure) {
  if (procedure.is(Kind::lambda)) return procedure;
  if (procedure[0].is(Kind::lambda)) return procedure[0];
  const Term::Parts& parts = procedure[0].parts();
  return (*std::find_if(parts.begin() + 1, parts.end(),
                        [&](const Term& part) { return part.tag() == procedure.tag(); }))[0];
}

bool makes_cell(const Term& lambda) {
  return std::any_of(lambda.parts().begin() + 1, lambda.parts().end(),
                     [](const Term& formal) { return formal.is(Kind::assigned_formal); });
}

void record_what_is_passed(const Term& application, Events& events) {
  if (static_cast<Call>(application.tag()) != Call::program) return;
  for (const Term& argument : arguments_of(application)) {
    events.record(Event::controller_passed, argument.is(Kind::lambda) &&
                                                argument[0].is(Kind::control) &&
                                                argument[0].tag() != reset_label);
    events.record(Event::subcontinuation_passed,
                  argument.is(Kind::subcontinuation) || argument.is(Kind::one_shot));
  }
}

std::optional<Reduct> apply_procedure(const Term& redex, State& state, Events& events) {
  const Term& procedure = redex[0];
  switch (procedure.kind()) {
    case Kind::lambda:
    case Kind::named:
      if (makes_cell(definition_of(procedure))) return std::nullopt;
      return apply_lambda(redex, state, events);
    case Kind::subcontinuation:
      if (has_wind_in_progress(procedure[0].substitute(hole_name, unspecified()))) return {};
      return apply_subcontinuation(procedure, arguments_of(redex), state, events);
    case Kind::primitive: {
      std::optional<Term> result = apply_primitive(procedure, arguments_of(redex));
      return result ? std::optional(Reduct{std::move(*result), "δ"}) : std::nullopt;
    }
    default:
      if (procedure.is_procedure()) return std::nullopt;
      return Reduct{failure("expected a procedure to call, got", {&procedure, 1}), "error"};
  }
}

Term receive_values(const Term& redex, Events& events) {
  if (!redex[0].is(Kind::values)) return call({redex[1], redex[0]}, Call::rule);
  events.record(Event::several_values);
  Term::Parts parts = redex[0].parts();
  parts.insert(parts.begin(), redex[1]);
  return call(std::move(parts), Call::rule);
}

Term bind_parameters(const Term& redex) {
  Term body = redex.parts().back();
  for (std::size_t i = 0; i + 1 < redex.parts().size(); i += 2) {
    if (!redex[i].is(Kind::parameter)) {
      return failure("parameterize: expected a parameter, got", {&redex[i], 1});
    }
    body = Term(Kind::bound, 0, {body, redex[i], redex[i + 1]});
  }
  return body;
}

// With no call/cc, a branch needs neither a label nor its start.
Term fork_plainly(const Term& pcall) {
  Term::Parts branches;
  for (const Term& start : pcall.parts()) {
    branches.push_back(Term(start.is_value() ? Kind::finished : Kind::branch, 0, {start}));
  }
  return {Kind::join, 0, std::move(branches)};
}

Term apply_joined(const Term& join) {
  Term::Parts parts;
  for (const Term& branch : join.parts()) parts.push_back(branch[0]);
  return call(std::move(parts));
}

class Settler {
 public:
  Settler(State& state, Events& events) : state_(state), events_(events) {}

  Term settled(Term term, int& steps_of_branch, std::size_t depth) {
    if (depth > Term::max_depth) throw NoVerdict("the term grows too deep");
    while (!term.is_value()) {
      const auto [first, last] = active_parts(term);
      for (std::size_t i = first; i < last; ++i) {
        int own_steps = 0;
        int& steps = term.is(Kind::join) ? own_steps : steps_of_branch;
        term = term.with_part(i, settled(term[i], steps, depth + 1));
      }
      const ActiveParts now = active_parts(term);
      if (now.first > first) continue;  // On to the next operand.
      if (now.last != 0 || steps_of_branch == max_steps_of_branch) break;
      std::optional<Reduct> next = reduce_locally(term, state_, events_);
      if (!next) break;
      ++steps_of_branch;
      if (++steps_ > max_steps_in_all) throw NoVerdict("it takes too many steps");
      term = std::move(next->term);
    }
    return term;
  }

  [[nodiscard]] int steps() const { return steps_; }

 private:
  State& state_;
  Events& events_;
  int steps_ = 0;
};

}  // namespace

Arguments arguments_of(const Term& application) {
  return {application.parts().data() + 1, application.parts().size() - 1};
}

Reduct apply_lambda(const Term& application, State& state, Events& events) {
  const Term& procedure = application[0];
  Term lambda = definition_of(procedure);
  if (!lambda.is_closed()) {
    events.record(Event::recursion, procedure[0].tag() != 0);
    lambda = tie(lambda, Term(Kind::letrec, 1, procedure[0].parts()));
  }
  const Arguments arguments = arguments_of(application);
  const bool has_rest = lambda.tag() != 0;
  const std::size_t required = lambda.parts().size() - (has_rest ? 2 : 1);
  if (has_rest ? arguments.size() < required : arguments.size() != required) {
    return {failure("wrong number of arguments for", {&procedure, 1}), "error"};
  }
  record_what_is_passed(application, events);
  Term body = lambda[0];
  for (std::size_t i = 0; i + 1 < lambda.parts().size(); ++i) {
    const Term& formal = lambda[i + 1];
    Term meaning = i < required ? arguments[i] : list_of(arguments.subspan(i));
    if (formal.is(Kind::assigned_formal)) {
      const Tag label = state.fresh_label(application);
      state.put(label, meaning);
      meaning = Term(Kind::cell, label, {Term(Kind::symbol, formal.tag())});
    }
    body = body.substitute(formal.tag(), meaning);
  }
  return {body, "(1) β"};
}

// It is the abstraction that rule 3 makes, with a kind of its own so that its uses can be counted.
Reduct apply_subcontinuation(const Term& subcontinuation, Arguments arguments, State& state,
                             Events& events) {
  if (purpose_of(subcontinuation[0].tag()) != Purpose::guard) {
    events.record(state.note(static_cast<Tag>(subcontinuation.hash())) ? Event::graft
                                                                       : Event::second_graft);
  }
  events.record(Event::several_values_to_continuation, arguments.size() > 1);
  return {subcontinuation[0].substitute(hole_name, values_of(arguments)), "(1) β"};
}

std::optional<Reduct> reduce_locally(const Term& redex, State& state, Events& events) {
  switch (redex.kind()) {
    case Kind::apply:
      return apply_procedure(redex, state, events);
    case Kind::root:
      return Reduct{redex[0], "(2) label"};
    case Kind::handle:
    case Kind::handling:
    case Kind::bound:
      return Reduct{redex[0], "return"};
    case Kind::if_:
      return Reduct{redex[0].is_false() ? redex[2] : redex[1], "if"};
    case Kind::either:
      return Reduct{redex[0].is_false() ? redex[1] : redex[0], "or"};
    case Kind::sequence:
      return Reduct{redex[1], "begin"};
    case Kind::letrec:
      return Reduct{tie(redex[0], redex.with_part(0, unspecified())), "letrec"};
    case Kind::constant: {
      const Term* value = state.find(redex.tag());
      return value != nullptr ? std::optional(Reduct{*value, "read"}) : std::nullopt;
    }
    case Kind::define:  // It is at the top, where no other branch runs.
      state.put(redex.tag(), redex[0]);
      return Reduct{unspecified(), "define"};
    case Kind::receive:
      return Reduct{receive_values(redex, events), "values"};
    case Kind::parameterize:
      return Reduct{bind_parameters(redex), "bind"};
    case Kind::pcall:
      events.record(Event::fork);
      return state.uses_call_cc ? std::nullopt : std::optional(Reduct{fork_plainly(redex), "fork"});
    case Kind::branch:
      if (state.uses_call_cc) return std::nullopt;
      return Reduct{redex.with_kind(Kind::finished), "finish"};
    case Kind::join:
      return Reduct{apply_joined(redex), "join"};
    case Kind::entering:
      return Reduct{Term(Kind::wound, redex.tag(), redex[1].parts()), "entered"};
    case Kind::exiting:
      return Reduct{redex[1], "left"};
    default:
      return std::nullopt;
  }
}

int settle(State& state, Events& events) {
  Settler settler(state, events);
  int steps_of_branch = 0;
  state.term = settler.settled(state.term, steps_of_branch, 0);
  return settler.steps();
}

}  // namespace graft::semantics
