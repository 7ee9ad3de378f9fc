// All the code of one interpreter: its primitives, its libraries and macros, and what has been
// compiled. It is an interpreter_state, and so outlives every Unit.
#pragma once

#include <deque>
#include <mutex>
#include <optional>

#include "interp/compile/unit.h"
#include "interp/expand/expander.h"
#include "interp/machine/control_primitive.h"
#include "interp/machine/primitive.h"
#include "interp/machine/services.h"

namespace graft::interp {

// What tells a search of schedules of each access to a variable, just before it. Each takes the box
// of a local variable, or the address of a Global as a fixnum.
struct VariableWatch {
  const Primitive* read;
  const Primitive* write;
};

struct CompilerModes {
  bool eager = false;   // Every pcall promotes itself at once.
  bool seeded = false;  // Threads can switch between the reads and the write of an assignment.
  // With one, they can switch before any access of the program's to what may be shared.
  const VariableWatch* watch = nullptr;
};

class CodeStore {
 public:
  // That of the interpreter whose heap the caller is using.
  static CodeStore& current() { return interpreter_state<CodeStore>(); }

  // These come first, in this order, before the workers start.
  void open(const Expander::Settings& settings, CompilerModes modes);
  void define(const Primitive& primitive);
  void define(const ControlPrimitive& primitive);
  // `library` has been expanded, and defines every Hook.
  void find_hooks(std::string_view library);

  // The code lock. It guards the expander, the compiler and the fields of Globals. Its holder never
  // polls.
  std::mutex& lock() { return lock_; }
  Expander& expander() { return *expander_; }
  UnitRegistry& units() { return units_; }
  [[nodiscard]] CompilerModes modes() const { return modes_; }

 private:
  Code& define_code(std::string_view signature);

  std::mutex lock_;
  CompilerModes modes_;
  std::deque<Code> primitive_codes_;
  UnitRegistry units_;
  std::optional<Expander> expander_;
};

}  // namespace graft::interp
