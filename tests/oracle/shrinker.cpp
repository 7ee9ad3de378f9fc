#include "tests/oracle/shrinker.h"

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "repl/semantics/reader.h"

namespace graft::oracle {
namespace {

using semantics::Datum;

// Parents before their children.
void gather_lists(const std::vector<Datum>& data, std::vector<const Datum*>& lists) {
  for (const Datum& datum : data) {
    if (datum.atom) continue;
    lists.push_back(&datum);
    gather_lists(datum.items, lists);
  }
}

std::optional<std::string> smaller(const Datum& list,
                                   const std::function<bool(const std::string&)>& fails) {
  std::vector<std::string_view> replacements{"0"};
  for (const Datum& item : list.items) {
    if (item.atom && &item != list.items.data()) replacements.push_back(item.place.text());
  }
  std::vector<const Datum*> inner;
  gather_lists(list.items, inner);
  for (const Datum* part : inner) replacements.push_back(part->place.text());
  const auto& [source, start, end] = list.place;
  for (const std::string_view replacement : replacements) {
    std::string candidate = std::string(source->text).replace(start, end - start, replacement);
    if (fails(candidate)) return candidate;
  }
  return std::nullopt;
}

}  // namespace

std::string shrink(std::string program, const std::function<bool(const std::string&)>& fails) {
  bool has_shrunk = false;
  for (std::size_t next = 0;;) {
    const semantics::Source source{"program", program};
    const std::vector<Datum> forms = semantics::read_all(source);
    std::vector<const Datum*> lists;
    gather_lists(forms, lists);
    std::optional<std::string> found;
    while (next < lists.size() && !(found = smaller(*lists[next], fails))) ++next;
    if (!found && !has_shrunk) return program;
    has_shrunk = found.has_value();
    if (found) {
      program = *found;
    } else {
      next = 0;
    }
  }
}

}  // namespace graft::oracle
