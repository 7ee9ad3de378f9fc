// Reads the part of Scheme's syntax that the calculus has: lists, integers, booleans, symbols,
// strings, quotes and comments.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "repl/semantics/term.h"

namespace graft::semantics {

struct Source {
  std::string name;
  std::string text;
  std::size_t first_line = 1;
};

// Bytes of a source, which must outlive it.
struct Place {
  const Source* source = nullptr;
  std::size_t start = 0;
  std::size_t end = 0;

  [[nodiscard]] std::string_view text() const {
    return std::string_view(source->text).substr(start, end - start);
  }
};

// Something that is malformed, or outside the calculus.
struct Refusal : std::runtime_error {
  Refusal(Place where, const std::string& message, std::string advice = "")
      : std::runtime_error(message), place(where), note(std::move(advice)) {}

  // With the place and the line of source, in the form of graft's other errors.
  [[nodiscard]] std::string report() const;

  Place place;
  std::string note;
};

struct Datum {
  [[nodiscard]] bool is_symbol() const { return atom && atom->is(Kind::symbol); }
  [[nodiscard]] bool is_list() const { return !atom && !is_dotted; }
  [[nodiscard]] std::string_view spelling() const {
    return is_symbol() ? spelling_of(atom->tag()) : "";
  }
  // The spelling of a symbol that starts a list.
  [[nodiscard]] std::string_view head() const { return items.empty() ? "" : items[0].spelling(); }

  Place place;
  std::optional<Term> atom = {};
  std::vector<Datum> items = {};
  bool is_dotted = false;  // The last item is then the tail.
};

// Throws Refusal.
std::vector<Datum> read_all(const Source& source);

// Of UTF-8.
std::size_t count_characters(std::string_view text);

}  // namespace graft::semantics
