#include "repl/semantics/context.h"

#include <algorithm>

namespace graft::semantics {
namespace {

// How many leading parts are evaluated, in turn, before the term itself.
std::size_t strict_parts(const Term& term) {
  switch (term.kind()) {
    case Kind::apply:
      return term.parts().size();
    case Kind::parameterize:
      return term.parts().size() - 1;
    case Kind::if_:
    case Kind::either:
    case Kind::sequence:
    case Kind::assign:
    case Kind::define:
    case Kind::root:
    case Kind::control:
    case Kind::handle:
    case Kind::receive:
    case Kind::bound:
    case Kind::handling:
    case Kind::branch:
    case Kind::entering:
    case Kind::wound:
    case Kind::exiting:
    case Kind::stopped:
      return 1;
    default:
      return 0;
  }
}

std::ptrdiff_t running_branches(const Term& join) {
  return std::count_if(join.parts().begin(), join.parts().end(),
                       [](const Term& part) { return !part.is(Kind::finished); });
}

}  // namespace

ActiveParts active_parts(const Term& term) {
  if (term.is(Kind::join)) return {0, running_branches(term) == 0 ? 0 : term.parts().size()};
  const std::size_t count = strict_parts(term);
  for (std::size_t i = 0; i < count; ++i) {
    if (!term[i].is_value()) return {i, i + 1};
  }
  return {};
}

Term plug(Context context, Term filling) {
  for (auto frame = context.rbegin(); frame != context.rend(); ++frame) {
    filling = frame->term.with_part(frame->index, filling);
  }
  return filling;
}

Path path_to_hole(const Term& term) {
  Path path;
  for (const Term* inner = &term; !inner->is(Kind::variable);) {
    std::size_t index = 0;
    while (!(*inner)[index].mentions(hole_name)) ++index;
    path.push_back({*inner, index});
    inner = &(*inner)[index];
  }
  return path;
}

bool has_frame(Context context, Kind kind) {
  return std::any_of(context.begin(), context.end(),
                     [&](const Frame& frame) { return frame.term.is(kind); });
}

std::vector<std::size_t> depths_of(Context context, Kind kind, std::size_t start) {
  std::vector<std::size_t> depths;
  for (std::size_t depth = start; depth < context.size(); ++depth) {
    if (context[depth].term.is(kind)) depths.push_back(depth);
  }
  return depths;
}

bool has_running_sibling(Context context) {
  return std::any_of(context.begin(), context.end(), [](const Frame& frame) {
    return frame.term.is(Kind::join) && running_branches(frame.term) > 1;
  });
}

bool holds_off_capture(const Term& term) {
  if (term.is(Kind::entering) || term.is(Kind::exiting)) return term[0].is_closed();
  return term.is(Kind::leaving) || term.is(Kind::stopped);
}

bool has_wind_in_progress(const Term& term) {
  if (term.is(Kind::wound) || holds_off_capture(term)) return true;
  const auto [first, last] = active_parts(term);
  for (std::size_t i = first; i < last; ++i) {
    if (has_wind_in_progress(term[i])) return true;
  }
  return false;
}

}  // namespace graft::semantics
