// Where the entries of the REPL come from.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "interp/listener.h"

namespace graft::repl {

// Emacs's run-scheme knows a prompt by this shape.
constexpr std::string_view prompt = "> ";

class Input {
 public:
  Input() = default;
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  virtual ~Input() = default;

  // Waits for an entry, as entry_length divides them. Returns nothing at the end of the input.
  // While the interpreter `is_busy`, it prompts without waiting for that.
  virtual std::optional<tools::Entry> next(bool is_busy) = 0;
  // Forgets the entries that have come and were not taken, as a terminal does at Ctrl-C.
  virtual void discard() = 0;
};

// Reads through Scheme's own standard input port, with no editing.
std::unique_ptr<Input> make_plain_input(Interpreter& scheme, bool prompts);

// Reads from a terminal, with GNU readline. There can be only one.
std::unique_ptr<Input> make_edited_input(Interpreter& scheme);

}  // namespace graft::repl
