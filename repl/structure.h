// The shape of Scheme text that may be unfinished or faulty: just what it takes to split input into
// entries, to indent, and to match parentheses. Judging the text is left to the reader.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace graft::repl {

// How things stand at the end of a text. Numbers are byte offsets.
struct Structure {
  struct List {
    std::size_t start;
    std::vector<std::size_t> elements;
  };

  bool is_within_string = false;        // A symbol between bars counts as a string.
  std::vector<List> open;               // The outermost first.
  std::optional<std::size_t> matching;  // The opener, if the text ends with what closes a list.
};

Structure structure_of(std::string_view text);

// The name, number or the like at the start of `text`.
std::string_view leading_atom(std::string_view text);

// Whether `text` is meant for the REPL itself, as ",help" is.
bool is_command(std::string_view text);

// The length of the first entry: a form with any blank rest of its line, a command, or a line with
// neither. Nothing if that depends on what is still to come.
std::optional<std::size_t> entry_length(std::string_view text, bool is_last);

}  // namespace graft::repl
