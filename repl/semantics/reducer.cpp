#include "repl/semantics/reducer.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "repl/semantics/context.h"
#include "repl/semantics/continuations.h"
#include "repl/semantics/effects.h"
#include "repl/semantics/local_rules.h"

namespace graft::semantics {
namespace {

bool is_jump(const Term& term) { return term.is(Kind::apply) && term[0].is(Kind::continuation); }

// Makes every wind that was left ready to be entered again.
Term rearm_winds(Term term) {
  if (term.is(Kind::unwound)) {
    return term.with_part(0, rearm_winds(term[0])).with_kind(Kind::dynamic_wind);
  }
  const auto [first, last] = active_parts(term);
  for (std::size_t i = first; i < last; ++i) term = term.with_part(i, rearm_winds(term[i]));
  return term;
}

bool has_thunk(Context context) {
  return has_frame(context, Kind::entering) || has_frame(context, Kind::exiting);
}

bool is_in_thunk_for_stop(Context context) {
  return std::any_of(context.begin(), context.end(), [](const Frame& frame) {
    const Term& term = frame.term;
    return term.is(Kind::exiting) && (term[1].is(Kind::leaving) || term[1].is(Kind::unwound));
  });
}

[[noreturn]] void refuse_escape() {
  throw NoVerdict("the rules leave open a thunk that escapes from a capture of several branches");
}

// Visits every evaluation context of one state, and gathers the steps that can be taken there.
class Stepper {
 public:
  Stepper(const State& state, Events& events) : state_(state), events_(events) {}

  std::vector<Step> run() && {
    visit(state_.term, false);
    return std::move(steps_);
  }

 private:
  void visit(const Term& term, bool is_stopped) {
    if (term.is_value() || term.is(Kind::finished)) return;
    if (holds_off_capture(term)) is_stopped = term.is(Kind::stopped);
    const auto [first, last] = active_parts(term);
    for (std::size_t i = first; i < last; ++i) {
      path_.push_back({term, i});
      visit(term[i], is_stopped);
      path_.pop_back();
    }
    if (is_stopped) {
      unwind(term);
    } else if (first == last) {
      reduce(term);
    }
  }

  // Adds the step in which the reduct stands for the subterm at `depth` on the current path.
  void offer(std::size_t depth, State next, const Reduct& reduct) {
    next.term = plug(Context(path_).first(depth), reduct.term);
    std::vector<std::size_t> redex(path_.size());
    std::ranges::transform(path_, redex.begin(), &Frame::index);
    steps_.push_back({std::move(next), reduct.rule, std::move(redex), depth});
  }

  [[nodiscard]] Context below(std::size_t depth) const { return Context(path_).subspan(depth); }

  void reduce(const Term& redex) {
    if (redex.is(Kind::leaving)) return transfer(redex[0], redex[1]);
    if (redex.is(Kind::control) || is_jump(redex)) return transfer(redex, hole());
    State next = state_;
    std::optional<Reduct> reduct = reduce_locally(redex, next, events_);
    if (!reduct) reduct = reduce_with_effect(redex, path_, next, events_);
    if (reduct) offer(path_.size(), std::move(next), *reduct);
  }

  void unwind(const Term& term) {
    if (term.is(Kind::stopped) && !has_wind_in_progress(term[0])) {
      complete(path_.size(), term[1], term[0]);
    } else if (term.is(Kind::wound) && !has_wind_in_progress(term[0])) {
      events_.record(Event::wind_interrupted);
      events_.record(Event::wind_of_sibling_interrupted, term.is_closed());  // It has no hole.
      const Term exiting(Kind::exiting, 0, {term[2], term.with_kind(Kind::unwound)});
      offer(path_.size(), state_, {exiting, "unwind"});
    }
  }

  // `operation` is a control or a jump, and `left` is the part of its context that it has left.
  void transfer(const Term& operation, const Term& left) {
    if (operation.is(Kind::control)) return call_controller(operation, left);
    Path target = path_to_hole(operation[0][0]);
    const Meeting branch = shared_branch(path_, target);
    const Meeting winds = shared_winds(path_, target, branch);
    if (splits_mark(branch.here) || has_frame(below(branch.here), Kind::stopped)) refuse_escape();
    if (left.is(Kind::variable)) record_jump(operation, target, branch);
    const Term subtree = plug(detached(below(winds.here)), hole());
    if (has_wind_in_progress(subtree)) return begin_to_leave(winds.here, operation, left, subtree);
    const Term value = values_of(arguments_of(operation));
    offer(branch.here, state_, {arrival(std::move(target), branch, winds, value, state_), "jump"});
  }

  // Rule 3: C1[l : C2[e ^ l]] => C1[e (lambda x. l : C2[x])], if l does not label C2.
  void call_controller(const Term& control, const Term& left) {
    std::vector<std::size_t> roots = depths_of(path_, Kind::root);
    std::erase_if(roots, [&](std::size_t at) { return path_[at].term.tag() != control.tag(); });
    if (roots.empty()) {
      events_.record(Event::missing_root);
      const char* message = control.tag() == reset_label
                                ? "there is no reset around this shift"
                                : "the controller's root is not in the continuation of this call";
      return offer(path_.size(), state_, {failure(message), "error"});
    }
    const std::size_t depth = roots.back();
    if (splits_mark(depth)) refuse_escape();
    if (left.is(Kind::variable)) record_capture(control, roots);
    const Term subtree = plug(detached(below(depth)), left);
    if (has_wind_in_progress(subtree)) return begin_to_leave(depth, control, left, subtree);
    complete(depth, control, subtree);
  }

  // Whether another operation's mark is above `depth`, and its caller below.
  [[nodiscard]] bool splits_mark(std::size_t depth) const {
    return depth < path_.size() && !path_[depth].term.is_closed();
  }

  void begin_to_leave(std::size_t depth, const Term& operation, const Term& left,
                      const Term& subtree) {
    if (has_running_sibling(below(depth))) {
      return offer(depth, state_, {Term(Kind::stopped, 0, {subtree, operation}), "stop"});
    }
    events_.record(Event::wind_interrupted);
    const std::size_t innermost = depths_of(path_, Kind::wound, depth).back();
    const Term wind = plug(detached(below(innermost)), left).with_kind(Kind::dynamic_wind);
    const Term leaving(Kind::leaving, 0, {operation, wind});
    offer(innermost, state_, {Term(Kind::exiting, 0, {wind[2], leaving}), "unwind"});
  }

  // The subtree at `depth` has no wind left.
  void complete(std::size_t depth, const Term& operation, const Term& subtree) {
    if (is_jump(operation)) {
      const Term leaving(Kind::leaving, 0, {operation, rearm_winds(subtree)});
      return offer(depth, state_, {leaving, "drop"});
    }
    State next = state_;
    Term rest(Kind::subcontinuation, 0, {rearm_winds(subtree)});
    if (purpose_of(operation.tag()) == Purpose::one_shot) {
      rest = Term(Kind::one_shot, next.fresh_label(operation), {rest});
    }
    offer(depth, std::move(next), {call({operation[0], rest}, Call::rule), "(3) control"});
  }

  void record_thunks(std::size_t depth) {
    events_.record(Event::control_in_thunk, has_thunk(path_));
    events_.record(Event::control_out_of_thunk, has_thunk(below(depth)));
    events_.record(Event::control_while_stopping, is_in_thunk_for_stop(path_));
  }

  void record_jump(const Term& jump, Context target, Meeting branch) {
    record_thunks(shared_depth(path_, target));
    events_.record(Event::jump);
    events_.record(Event::jump_back_in, shared_depth(path_, target) < target.size());
    events_.record(Event::jump_to_earlier_form, !target.empty() &&
                                                    target[0].term.is(Kind::define) &&
                                                    shared_depth(path_, target) == 0);
    events_.record(Event::jump_within_branch, branch.here != 0);
    events_.record(Event::jump_out_of_pcall, has_frame(below(branch.here), Kind::join));
    events_.record(Event::jump_into_pcall, has_frame(target.subspan(branch.there), Kind::join));
    events_.record(Event::several_values_to_continuation, arguments_of(jump).size() > 1);
  }

  void record_capture(const Term& control, const std::vector<std::size_t>& roots) {
    const std::size_t depth = roots.back();
    events_.record(Event::stop_overtaken, has_frame(below(depth), Kind::stopped));
    if (purpose_of(control.tag()) == Purpose::guard) return;
    record_thunks(depth);
    events_.record(Event::capture);
    events_.record(Event::shift, control.tag() == reset_label);
    events_.record(Event::capture_under_two_instances,
                   roots.size() > 1 && control.tag() != reset_label);
    events_.record(Event::capture_of_running_sibling, has_running_sibling(below(depth)));
    events_.record(Event::capture_of_binding, has_frame(below(depth), Kind::bound));
    for (const std::size_t inner : depths_of(path_, Kind::root, depth + 1)) {
      events_.record(Event::capture_of_inner_root,
                     purpose_of(path_[inner].term.tag()) != Purpose::guard);
    }
    const auto& [around, index] = path_.back();
    events_.record(Event::capture_of_own_call,
                   around.is(Kind::apply) && index == 1 && around[0].is(Kind::lambda) &&
                       around[0][0].is(Kind::control) && around[0][0].tag() == control.tag());
  }

  const State& state_;
  Events& events_;
  Path path_;
  std::vector<Step> steps_;
};

}  // namespace

std::vector<Step> steps_from(const State& state, Events& events) {
  return Stepper(state, events).run();
}

}  // namespace graft::semantics
