#include "repl/indentation.h"

#include <algorithm>
#include <cwchar>

#include "repl/structure.h"

namespace graft::repl {
namespace {

// Whether the operands of this form are a body, indented by two rather than aligned.
bool takes_body(std::string_view head) {
  static constexpr std::string_view starts[] = {"define", "let", "call-with-", "with-", "syntax-"};
  static constexpr std::string_view names[] = {"begin",  "case",   "case-lambda",  "do",
                                               "guard",  "lambda", "parameterize", "receive",
                                               "unless", "when",   "cond-expand"};
  return std::ranges::any_of(starts, [&](auto start) { return head.starts_with(start); }) ||
         std::ranges::find(names, head) != std::end(names);
}

}  // namespace

std::size_t final_column(std::string_view text, std::size_t margin) {
  constexpr std::size_t tab_width = 8;
  const std::size_t line_start = text.rfind('\n') + 1;
  std::size_t column = line_start == 0 ? margin : 0;
  for (text.remove_prefix(line_start); !text.empty();) {
    std::mbstate_t state{};
    wchar_t character = '?';
    // NOLINTNEXTLINE(concurrency-mt-unsafe): it is safe with a state of its own.
    const std::size_t length = std::mbrtowc(&character, text.data(), text.size(), &state);
    column += character == '\t' ? tab_width - column % tab_width : std::max(wcwidth(character), 0);
    text.remove_prefix(length == 0 || length > text.size() ? 1 : length);
  }
  return column;
}

std::optional<std::size_t> indentation_after(std::string_view text, std::size_t margin) {
  const Structure structure = structure_of(text);
  if (structure.is_within_string) return std::nullopt;
  if (structure.open.empty()) return margin;
  const auto column = [&](std::size_t offset) {
    return final_column(text.substr(0, offset), margin);
  };
  const auto& [start, elements] = structure.open.back();
  const std::string_view head = elements.empty() ? "" : leading_atom(text.substr(elements[0]));
  const bool is_data = start > 0 && (text[start - 1] == '\'' || text[start - 1] == '#');
  if (head.empty() || is_data) return column(start) + 1;
  if (takes_body(head)) return column(start) + 2;
  const bool operand_follows_head = elements.size() > 1 && text.find('\n', start) > elements[1];
  return operand_follows_head ? column(elements[1]) : column(start) + 1;
}

}  // namespace graft::repl
