// Turns an analysed function into nodes.
//
// It works backwards: each expression is compiled knowing the node that follows it, and so which
// slots are still to be read. Slots are handed out like a stack; `depth` is the first that is free,
// and a call made at that depth leaves its result there.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "interp/compile/code_store.h"
#include "interp/compile/unit.h"
#include "interp/nodes/call_nodes.h"
#include "interp/nodes/core_operations.h"

namespace graft::interp {

inline SlotSet slot_set(std::size_t slot) { return slot < 64 ? SlotSet{1} << slot : 0; }
inline SlotSet slots_below(std::size_t slot) { return slot_set(slot) - 1; }

// The caller holds the code lock.
const Node* compile_function(Unit& unit, Function& function, CompilerModes modes);
// A node that goes on with whatever the body of `code` then is.
const Node* make_entry_node(Unit& unit, const Code& code);

class Compiler {
 public:
  Compiler(Unit& unit, Function& function, CompilerModes modes);
  const Node* compile_body();

 private:
  using Expression = ast::Expression;
  using Expressions = std::span<Expression* const>;

  // A node, and the slots that are read from there on.
  struct Point {
    const Node* node = nullptr;
    SlotSet live = 0;
  };

  // What becomes of the value of an expression. From `slot` up, nothing is live afterwards but the
  // value itself.
  struct Target {
    Sink sink = Sink::result;
    std::uint32_t slot = 0;
    Point next{};
    Point otherwise{};
    bool is_ignored = false;

    [[nodiscard]] SlotSet live() const { return (next.live | otherwise.live) & slots_below(slot); }
  };
  static Target store(std::uint32_t slot, Point next) { return {Sink::slot, slot, next}; }
  static Target ignore(std::uint32_t slot, Point next) {
    return {Sink::slot, slot, next, {}, true};
  }

  // A value that takes no call to get. It is an operand as it stands, or an operation whose sink is
  // still to be chosen.
  struct Input {
    Source source = Source::node;
    Operand operand{};
    SlotSet reads = 0;
    Operation* operation = nullptr;
    Selector select = nullptr;
    std::array<Source, 3> sources{};
  };

  // The operands of a call. Those that make calls, and those that must come before them, have been
  // given temporaries.
  struct Operands {
    std::vector<Input> inputs;
    std::vector<Expression*> temporaries;
    std::uint32_t first_slot = 0;
    // If threads can switch once they all have their values.
    std::optional<Location> switch_point;

    [[nodiscard]] std::uint32_t depth() const {
      return first_slot + static_cast<std::uint32_t>(temporaries.size());
    }
  };

  // Where a variable is. That of an assigned variable holds its box.
  struct Home {
    enum class Kind : std::uint8_t { slot, captured, cell, label };
    Kind kind = Kind::slot;
    std::uint32_t index = 0;  // For a label, the slot of its first parameter.
    const Value* cell = nullptr;
    Site* label = nullptr;
  };

  // What a call of a global comes down to, if it is not a real call.
  struct Inlining {
    const Primitive* primitive = nullptr;
    // For a procedure of define-record-type, the call in its body.
    ast::Call* record_call = nullptr;
  };

  // compiler.cpp: statements.
  Point compile(Expression& expression, std::uint32_t depth, const Target& target);
  Point compile_here(Expression& expression, std::uint32_t depth, const Target& target);
  Point compile_conditional(ast::Conditional& conditional, std::uint32_t depth,
                            const Target& target);
  Point compile_let(ast::Let& let, std::uint32_t depth, const Target& target);
  Point compile_letrec(ast::Letrec& letrec, std::uint32_t depth, const Target& target);
  Point compile_labels(ast::Letrec& letrec, std::uint32_t depth, const Target& target);
  Point compile_closures(ast::Letrec& letrec, std::uint32_t depth, const Target& target);
  Point compile_with_parameters(const ast::Lambda& lambda, std::uint32_t first_slot,
                                std::uint32_t depth, const Target& target);
  Point box_if_assigned(const ast::Variable& variable, std::uint32_t slot, Point next);
  Point deliver(const Input& input, const Target& target);
  Operands plan(Expressions expressions, std::uint32_t depth, const Expression* access = nullptr);
  Point compute_temporaries(const Operands& operands, Point next);

  // compile_operands.cpp: expressions that make no call and have no effect.
  bool is_simple(Expression& expression);
  std::uint32_t height(Expression& expression, std::uint32_t limit);
  bool is_stable(Expression& expression) const;
  ast::Conditional* as_or(Expression& expression) const;
  Input simple(Expression& expression);
  Input combine(Expression& expression, std::vector<Input> inputs);
  Input variable(ast::LocalReference& reference);
  Input home_of(const ast::Variable& variable);
  Input global(Global& global, Location location);
  Input closure(Function& function);
  Input case_lambda(ast::CaseLambda& dispatch);
  static Input slot(std::size_t index);
  static Input cell(const Value* address);
  Input operation(const CoreOperation& kind, std::span<const Input> inputs = {},
                  std::span<const Input> more = {}, Location location = {});
  Input operation(const CoreOperation& kind, const Input& input) {
    return operation(kind, {&input, 1});
  }
  AnyOperand as_operand(const Input& input, const Operation* user);

  // compile_watched.cpp: what a search of schedules needs.
  [[nodiscard]] bool is_programs(const Expression& expression) const;
  bool is_watched(Expression& expression);
  Point switch_point(Location location, std::uint32_t depth, Point next);
  Point compile_then_switch(Expression& access, std::uint32_t depth, const Target& target);
  Input note_of(Expression& access);
  Input after_note(Expression& access, const Input& value);

  // compile_primitives.cpp: calls that become operations.
  Global& resolve(Global& global);
  std::optional<Inlining> inlining_of(const ast::Call& call);
  const Primitive* primitive_called(const ast::Call& call);
  Input inline_call(const ast::Call& call, const Inlining& inlining, std::vector<Input> inputs);
  Input call_primitive(const Primitive& primitive, std::vector<Input> inputs, Location location);
  Input record_operation(const Primitive& primitive, std::vector<Input> inputs, Location location);

  // compile_calls.cpp.
  Point compile_call(ast::Call& call, std::uint32_t depth, const Target& target);
  Point apply(ast::Call& call, std::optional<Input> procedure, std::vector<Input> arguments,
              std::uint32_t depth, const Target& target, Site** site = nullptr);
  Point call_lifted(Function& function, std::vector<Input> arguments, Location location,
                    std::uint32_t depth, const Target& target, Site** site);
  Point transfer(CallNode& node, Callee callee, SlotSet procedure_reads,
                 std::span<const Input> arguments, std::uint32_t depth, const Target& target,
                 Linkage linkage);
  Point place_arguments(CallNode& node, std::span<const Input> arguments, std::uint32_t first_slot,
                        std::uint32_t depth, Point last);
  Input callee_of(ast::Call& call);
  bool enters_prelude(Expression& procedure);
  Point compile_pcall(ast::Call& call, std::uint32_t depth, const Target& target);
  Point compile_branch(Expression& branch, Function* outlined, std::uint32_t depth,
                       const Target& target, Site*& site);

  void fill_site(Site& site, std::uint32_t size, Point next, Location location);
  const Node* step(Run run, const Node* next, std::size_t first = 0, std::size_t count = 0);
  void use_slot(std::uint32_t slot) { frame_size_ = std::max(frame_size_, slot + 1); }

  Unit& unit_;
  Analysis& analysis_;
  Function& function_;
  const CompilerModes modes_;
  std::unordered_map<const ast::Variable*, Home> homes_;
  std::unordered_map<const Expression*, std::uint32_t> heights_;
  std::vector<Site*> sites_;  // At which this function's frames can wait.
  std::vector<Operation*> statements_;
  std::vector<const Operation*> placed_operations_;  // Those that have a site.
  std::uint32_t frame_size_ = 0;
};

}  // namespace graft::interp
