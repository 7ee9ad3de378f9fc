#include "repl/semantics/effects.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "repl/semantics/continuations.h"

namespace graft::semantics {
namespace {

// Each call of a handler hides that handler, so calls and installations match like brackets.
std::optional<Term> current_handler(Context context) {
  std::vector<Term> hidden;
  std::vector<Term> passed;
  const auto unmatched = [] {
    return NoVerdict("the rules leave open a raise in a handler that has been moved or copied");
  };
  for (auto frame = context.rbegin(); frame != context.rend(); ++frame) {
    if (frame->term.is(Kind::handling)) hidden.push_back(frame->term[1]);
    if (!frame->term.is(Kind::handle)) continue;
    const Term& handler = frame->term[1];
    if (hidden.empty() && std::count(passed.begin(), passed.end(), handler) == 0) return handler;
    if (hidden.empty() || hidden.back() != handler) throw unmatched();
    hidden.pop_back();
    passed.push_back(handler);
  }
  if (!hidden.empty()) throw unmatched();
  return std::nullopt;
}

// Making a label is such a rule, since the copies of a subcontinuation share a label made before
// the capture, and not one made after.
class Rules {
 public:
  Rules(const Term& redex, Context context, State& state, Events& events)
      : redex_(redex), context_(context), state_(state), events_(events) {}

  std::optional<Reduct> reduce() {
    switch (redex_.kind()) {
      case Kind::apply:
        return apply(redex_[0]);
      case Kind::global:
      case Kind::constant:
      case Kind::cell:
        return Reduct{is_defined(redex_) ? *state_.find(redex_.tag()) : undefined(redex_), "read"};
      case Kind::assign:
        return Reduct{assign(), "set!"};
      case Kind::pcall:
        return Reduct{fork(), "fork"};
      case Kind::branch:
        note_return(redex_, state_);
        return Reduct{redex_.with_kind(Kind::finished), "finish"};
      case Kind::dynamic_wind:
        return Reduct{enter_wind(), "enter"};
      case Kind::wound:
        return Reduct{Term(Kind::exiting, 0, {redex_[2], redex_[0]}), "leave"};
      case Kind::left_open:
        throw NoVerdict("the rules leave open the resuming of a capture that a thunk has left");
      default:
        return std::nullopt;
    }
  }

 private:
  Reduct apply(const Term& procedure) {
    switch (procedure.kind()) {
      case Kind::primitive:
        return perform(effect_of(procedure));
      case Kind::parameter:
        return {parameter_value(), "parameter"};
      case Kind::one_shot:
        if (!state_.note(-procedure.tag())) {
          events_.record(Event::one_shot_refused);
          return {failure("a one-shot subcontinuation has been used already"), "error"};
        }
        events_.record(Event::one_shot_used);
        return apply_subcontinuation(procedure[0], arguments_of(redex_), state_, events_);
      case Kind::subcontinuation:
        return apply_subcontinuation(procedure, arguments_of(redex_), state_, events_);
      default:
        return apply_lambda(redex_, state_, events_);
    }
  }

  Reduct perform(Effect effect) {
    switch (effect) {
      case Effect::spawn:
        return add_root(Purpose::spawn);
      case Effect::spawn_one_shot:
        return add_root(Purpose::one_shot);
      case Effect::spawn_for_guard:
        return add_root(Purpose::guard);
      case Effect::call_cc:
        return {call({redex_[1], continuation_of(context_)}, Call::rule), "call/cc"};
      case Effect::raise:
      case Effect::raise_continuable:
        return {call_handler(effect == Effect::raise_continuable), "raise"};
      case Effect::make_parameter:
        return {Term(Kind::parameter, state_.fresh_label(redex_), {redex_[1]}), "parameter"};
      case Effect::display:
      case Effect::write:
      case Effect::newline:
        state_.output.push_back(redex_);
        return {unspecified(), "output"};
      default:
        return {use_box(effect), "box"};
    }
  }

  // The spawn rule: C[spawn v] => C[l : v (lambda x. x ^ l)].
  Reduct add_root(Purpose purpose) {
    const Tag label = state_.fresh_label(redex_, purpose);
    const Term receiver(Kind::variable, name_of("x"));
    const Term control(Kind::control, label, {receiver});
    const Term controller(Kind::lambda, 0, {control, receiver.with_kind(Kind::formal)});
    return {Term(Kind::root, label, {call({redex_[1], controller}, Call::rule)}), "spawn"};
  }

  Term use_box(Effect effect) {
    if (effect == Effect::make_box) {
      const Tag label = state_.fresh_label(redex_);
      state_.put(label, redex_[1]);
      return Term(Kind::box, label);
    }
    events_.record(Event::box_in_branch, has_running_sibling(context_));
    const Tag place = redex_[1].tag();
    Term old = *state_.find(place);
    if (effect == Effect::unbox) return old;
    if (effect == Effect::set_box) {
      state_.put(place, redex_[2]);
      return unspecified();
    }
    if (!old.is(Kind::number) || !redex_[2].is(Kind::number)) {
      return failure("box-fetch-and-add!: expected numbers");
    }
    state_.put(place, sum_of(old, redex_[2]));
    return old;
  }

  [[nodiscard]] bool is_defined(const Term& place) const {
    const Term* contents = state_.find(place.tag());
    return contents != nullptr && !contents->is(Kind::undefined);
  }

  static Term undefined(const Term& place) {
    const Term name = place.is(Kind::cell) ? place[0] : place.with_kind(Kind::symbol);
    return failure("a variable is used before its definition:", {&name, 1});
  }

  Term assign() {
    const Term& place = redex_[1];
    if (place.is(Kind::global) && !is_defined(place)) return undefined(place);
    events_.record(Event::assignment);
    events_.record(Event::assignment_in_branch, has_running_sibling(context_));
    state_.put(place.tag(), redex_[0]);
    return unspecified();
  }

  Term parameter_value() {
    if (redex_.parts().size() > 1) throw NoVerdict("to set a parameter is outside the calculus");
    for (auto frame = context_.rbegin(); frame != context_.rend(); ++frame) {
      if (!frame->term.is(Kind::bound) || frame->term[1] != redex_[0]) continue;
      events_.record(Event::parameter_found_bound);
      return frame->term[2];
    }
    return redex_[0][0];
  }

  Term fork() {
    Term::Parts branches;
    for (const Term& start : redex_.parts()) {
      const Kind kind = start.is_value() ? Kind::finished : Kind::branch;
      branches.push_back(Term(kind, state_.fresh_label(redex_), {start, start}));
    }
    return {Kind::join, 0, std::move(branches)};
  }

  Term enter_wind() {
    events_.record(Event::wind_entered_again, redex_.tag() != 0);
    const Tag label = redex_.tag() != 0 ? redex_.tag() : state_.fresh_label(redex_);
    return {Kind::entering, label, {redex_[1], redex_}};
  }

  // What nothing handles ends the form, by a jump to the empty context.
  Term call_handler(bool is_continuable) {
    events_.record(Event::raise);
    events_.record(Event::raise_in_handler, has_frame(context_, Kind::handling));
    events_.record(Event::raise_in_branch, has_running_sibling(context_));
    events_.record(Event::raise_in_thunk,
                   has_frame(context_, Kind::entering) || has_frame(context_, Kind::exiting));
    const Term& raised = redex_[1];
    const std::optional<Term> handler = current_handler(context_);
    if (!handler) return call({continuation_of({}), Term(Kind::uncaught, 0, {raised})}, Call::rule);
    Term body = call({*handler, raised}, Call::rule);
    if (!is_continuable) {
      body = Term(Kind::sequence, 0, {body, failure("a handler returned from", {&raised, 1})});
    }
    return {Kind::handling, 0, {body, *handler}};
  }

  const Term& redex_;
  Context context_;
  State& state_;
  Events& events_;
};

}  // namespace

std::optional<Reduct> reduce_with_effect(const Term& redex, Context context, State& state,
                                         Events& events) {
  return Rules(redex, context, state, events).reduce();
}

}  // namespace graft::semantics
