#include "repl/semantics/continuations.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace graft::semantics {
namespace {

Term reenter(const Term& sibling, const State& state) {
  const Term& start = sibling[0];
  const Term* value = state.find(sibling.tag());
  if (value == nullptr) return {Kind::branch, sibling.tag(), {start, start}};
  if (value->is(Kind::undefined)) {
    throw NoVerdict("the rules leave open which of its several values a branch gives again");
  }
  return {Kind::finished, sibling.tag(), {*value, start}};
}

}  // namespace

Path detached(Context context) {
  Path path;
  for (const Frame& frame : context) {
    if (frame.term.is(Kind::stopped)) continue;
    Term term = frame.term.substitute(hole_name, Term(Kind::left_open));
    if (term.is(Kind::exiting) && term[1].is(Kind::unwound)) {
      term = term.with_part(1, Term(Kind::left_open));
    }
    path.push_back({term, frame.index});
  }
  return path;
}

Term continuation_of(Context context) {
  Path path = detached(context);
  for (const std::size_t depth : depths_of(path, Kind::join)) {
    Term::Parts branches = path[depth].term.parts();
    for (Term& sibling : branches) {
      if (sibling.is(Kind::branch)) sibling = Term(Kind::reentered, sibling.tag(), {sibling[1]});
    }
    path[depth].term = Term(Kind::join, 0, std::move(branches));
  }
  return {Kind::continuation, 0, {plug(path, hole())}};
}

Meeting shared_branch(Context here, Context there) {
  Meeting meeting;
  for (const std::size_t j : depths_of(there, Kind::branch)) {
    for (const std::size_t i : depths_of(here, Kind::branch)) {
      if (here[i].term.tag() == there[j].term.tag()) meeting = {i + 1, j + 1};
    }
  }
  return meeting;
}

Meeting shared_winds(Context here, Context there, Meeting start) {
  const std::vector<std::size_t> ours = depths_of(here, Kind::wound, start.here);
  const std::vector<std::size_t> theirs = depths_of(there, Kind::wound, start.there);
  Meeting meeting = start;
  for (std::size_t i = 0; i < std::min(ours.size(), theirs.size()); ++i) {
    if (here[ours[i]].term.tag() != there[theirs[i]].term.tag()) break;
    meeting = {ours[i] + 1, theirs[i] + 1};
  }
  bool moved = has_frame(here.first(meeting.here).subspan(start.here), Kind::branch) ||
               has_frame(there.first(meeting.there).subspan(start.there), Kind::branch);
  for (const std::size_t i : ours) {
    for (const std::size_t j : theirs) {
      const bool both_shared = i < meeting.here && j < meeting.there;
      if (!both_shared && here[i].term.tag() == there[j].term.tag()) moved = true;
    }
  }
  if (moved)
    throw NoVerdict("the rules leave open a jump between copies of a wind in different places");
  return meeting;
}

std::size_t shared_depth(Context here, Context there) {
  const auto is_alike = [](const Frame& a, const Frame& b) {
    return a.term.kind() == b.term.kind() && a.term.tag() == b.term.tag() && a.index == b.index;
  };
  return std::ranges::mismatch(here, there, is_alike).in1 - here.begin();
}

void note_return(const Term& branch, State& state) {
  const Term* earlier = state.find(branch.tag());
  const bool differs = earlier != nullptr && *earlier != branch[0];
  state.put(branch.tag(), differs ? Term(Kind::undefined) : branch[0]);
}

Term arrival(Path target, Meeting branch, Meeting winds, const Term& value, const State& state) {
  for (const std::size_t depth : depths_of(target, Kind::wound, winds.there)) {
    target[depth].term = target[depth].term.with_kind(Kind::dynamic_wind);
  }
  for (const std::size_t depth : depths_of(target, Kind::join, branch.there)) {
    Term::Parts branches = target[depth].term.parts();
    for (Term& sibling : branches) {
      if (sibling.is(Kind::reentered)) sibling = reenter(sibling, state);
    }
    target[depth].term = Term(Kind::join, 0, std::move(branches));
  }
  return plug(Context(target).subspan(branch.there), value);
}

}  // namespace graft::semantics
