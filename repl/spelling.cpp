#include "repl/spelling.h"

#include <vector>

#include "interp/listener.h"

namespace graft::repl {

std::string suggestion(std::string_view typed, std::span<const std::string> names) {
  constexpr std::size_t shortest_worth_guessing = 4;
  if (typed.size() < shortest_worth_guessing) return "";
  const auto suggesting = [](const std::string& name) { return " (did you mean " + name + "?)"; };
  for (const std::string& name : names) {
    if (name.starts_with(typed)) return suggesting(name);
  }
  const std::vector<std::string> nearest = tools::nearest_names(typed, names);
  return nearest.empty() ? "" : suggesting(nearest.front());
}

}  // namespace graft::repl
