#include "repl/completion.h"

#include <algorithm>

#include "interp/tools.h"
#include "repl/commands.h"
#include "repl/structure.h"

namespace graft::repl {
namespace {

// The names that start with `typed`, without their first `hidden` bytes.
std::vector<std::string> starting_with(const std::vector<std::string>& names,
                                       std::string_view typed, std::size_t hidden = 0) {
  std::vector<std::string> found;
  for (const std::string& name : names) {
    if (name.starts_with(typed)) found.push_back(name.substr(hidden));
  }
  return found;
}

bool is_within_import(std::string_view text, const Structure& structure) {
  if (structure.open.empty()) return false;
  return std::any_of(structure.open.begin(), structure.open.end() - 1, [&](const auto& list) {
    const auto head = list.elements.empty() ? "" : leading_atom(text.substr(list.elements[0]));
    return head == "import" || head == "environment";
  });
}

}  // namespace

Completions complete(Interpreter& scheme, std::string_view text, std::size_t word_start) {
  const std::string_view word = text.substr(word_start);
  const Structure structure = structure_of(text);
  const std::size_t comma = is_command(text) ? text.find(',') : std::string_view::npos;
  const bool loads = is_command(text) && leading_atom(text.substr(comma + 1)) == "load";
  if (is_command(text) && word_start == comma + 1) {
    return {false, starting_with(command_names(), text.substr(comma), 1), true};
  }
  if (loads || structure.is_within_string) return {true, {}, false};
  if (is_within_import(text, structure)) {
    const std::size_t start = structure.open.back().start;
    auto words =
        starting_with(tools::library_names(scheme), text.substr(start), word_start - start);
    if (!words.empty()) return {false, std::move(words), false};
  }
  return {false, starting_with(tools::bound_names(scheme), word), false};
}

}  // namespace graft::repl
