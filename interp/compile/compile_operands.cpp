// Expressions that make no call and have no effect.
#include <algorithm>

#include "interp/compile/compiler.h"
#include "interp/machine/procedures.h"

namespace graft::interp {
namespace {

using ast::Kind;

// Such expressions run by C++ recursion, so deeper ones are split up with temporaries.
constexpr std::uint32_t max_height = 24;
constexpr std::uint32_t makes_calls = max_height + 1;

// The slow path of core::checked_global.
Value throw_unbound(const Value* arguments, std::size_t /*count*/) {
  const auto& use = *reinterpret_cast<const Operation*>(arguments[0].bits());
  CodeStore& code = CodeStore::current();
  const std::lock_guard lock(code.lock());
  Error error("unbound variable:", {Value::symbol(use.global->name)});
  const Location place = use.site != nullptr ? use.site->location : Location();
  error.notes = code.expander().advice_for_unbound(*use.global, place);
  throw error;
}
constexpr Primitive unbound_global{&throw_unbound, 0, 0, false, "(%unbound)", ""};

}  // namespace

bool Compiler::is_simple(Expression& expression) {
  return height(expression, max_height) <= max_height;
}

// More than `limit` if it is higher than that, makes a call, or has an effect.
std::uint32_t Compiler::height(Expression& expression, std::uint32_t limit) {
  if (is_watched(expression) && is_programs(expression)) return makes_calls;
  if (expression.kind == Kind::constant || expression.kind == Kind::local ||
      expression.kind == Kind::global || expression.kind == Kind::lambda ||
      expression.kind == Kind::case_lambda) {
    return 0;
  }
  const auto* call = expression.try_as<ast::Call>();
  const std::optional<Inlining> inlining =
      call != nullptr && !call->parallel ? inlining_of(*call) : std::nullopt;
  const bool calculates =
      inlining ? inlining->primitive->is_pure
               : expression.kind == Kind::conditional || as_or(expression) != nullptr;
  if (limit == 0 || !calculates) return makes_calls;
  if (const auto known = heights_.find(&expression); known != heights_.end()) return known->second;
  std::uint32_t highest = 0;
  for_each_child(expression, [&](Expression* child) {
    if (call != nullptr && child == call->procedure) return;
    if (highest < limit) highest = std::max(highest, height(*child, limit - 1));
  });
  return highest < limit ? heights_[&expression] = highest + 1 : makes_calls;
}

// Whether it has no effect, and the same value whenever it is evaluated.
bool Compiler::is_stable(Expression& expression) const {
  if (const auto* reference = expression.try_as<ast::LocalReference>()) {
    return !analysis_.facts(*reference->variable).assigned;
  }
  return expression.kind == Kind::constant || expression.kind == Kind::lambda;
}

// The conditional in (let ((t first)) (if t t second)).
ast::Conditional* Compiler::as_or(Expression& expression) const {
  const auto* let = expression.try_as<ast::Let>();
  if (let == nullptr || let->bindings.size() != 1) return nullptr;
  const ast::Variable* temporary = let->bindings[0].variable;
  auto* choice = let->body->try_as<ast::Conditional>();
  const auto is_temporary = [&](Expression* part) {
    return part->kind == Kind::local && part->as<ast::LocalReference>().variable == temporary;
  };
  const bool matches = choice != nullptr && analysis_.facts(*temporary).references == 2 &&
                       is_temporary(choice->test) && is_temporary(choice->consequent);
  return matches ? choice : nullptr;
}

Compiler::Input Compiler::simple(Expression& expression) {
  switch (expression.kind) {
    case Kind::constant:
      return cell(&expression.as<ast::Constant>().value);
    case Kind::local:
      return after_note(expression, variable(expression.as<ast::LocalReference>()));
    case Kind::global:
      return after_note(expression,
                        global(*expression.as<ast::GlobalReference>().global, expression.location));
    case Kind::lambda:
      return closure(analysis_.function_of(expression.as<ast::Lambda>()));
    case Kind::case_lambda:
      return case_lambda(expression.as<ast::CaseLambda>());
    case Kind::conditional: {
      auto& choice = expression.as<ast::Conditional>();
      const std::array test{simple(*choice.test)};
      return operation(core::choose, test,
                       std::array{simple(*choice.consequent), simple(*choice.alternative)});
    }
    case Kind::let: {
      const std::array first{simple(*expression.as<ast::Let>().bindings[0].value)};
      return operation(core::either, first, std::array{simple(*as_or(expression)->alternative)});
    }
    default:
      break;
  }
  std::vector<Input> inputs;
  const auto* call = expression.try_as<ast::Call>();
  for_each_child(expression, [&](Expression* child) {
    if (call == nullptr || child != call->procedure) inputs.push_back(simple(*child));
  });
  return combine(expression, std::move(inputs));
}

// An assignment, or a call that is inlined, given its operands.
Compiler::Input Compiler::combine(Expression& expression, std::vector<Input> inputs) {
  if (const auto* call = expression.try_as<ast::Call>()) {
    return inline_call(*call, *inlining_of(*call), std::move(inputs));
  }
  inputs[0] = after_note(expression, inputs[0]);
  if (const auto* assignment = expression.try_as<ast::SetLocal>()) {
    return operation(core::set_box, std::array{home_of(*assignment->variable), inputs[0]});
  }
  const auto& assignment = expression.as<ast::SetGlobal>();
  if (!assignment.is_definition && assignment.global->cell.get() == Value::unbound()) {
    // Whatever value the variable has by then, reading it is the check that it has one.
    const std::array check{global(*assignment.global, expression.location)};
    inputs[0] = operation(core::choose, check, std::array{inputs[0], inputs[0]});
  }
  const Input result = operation(core::set_cell, inputs);
  result.operation->cell = assignment.global->cell.cell();
  return result;
}

Compiler::Input Compiler::variable(ast::LocalReference& reference) {
  const VariableFacts& facts = analysis_.facts(*reference.variable);
  Input home = home_of(*reference.variable);
  if (!facts.assigned) return home;
  if (facts.may_be_unbound) {
    const Input result = operation(core::checked_unbox, {&home, 1}, {}, reference.location);
    result.operation->name = unit_.keep(Value::symbol(reference.variable->name));
    return result;
  }
  if (home.source != Source::node) return operation(core::unbox, home);
  home.select = core::captured_unbox.select;
  return home;
}

Compiler::Input Compiler::home_of(const ast::Variable& variable) {
  Function* function = analysis_.facts(variable).function;
  if (function != nullptr && function->is_constant) return cell(unit_.procedure_of(*function));
  const Home& home = homes_.at(&variable);
  if (home.kind == Home::Kind::slot) return slot(home.index);
  if (home.kind == Home::Kind::cell) return cell(home.cell);
  Input result = operation(core::captured);
  result.operation->index = home.index;
  result.reads = slot_set(0);
  return result;
}

// A global that has a value never loses it.
Compiler::Input Compiler::global(Global& global, Location location) {
  Global& source = resolve(global);
  if (source.cell.get() != Value::unbound()) return cell(source.cell.cell());
  const Input result = operation({core::checked_global, &unbound_global}, {}, {}, location);
  result.operation->operands[0].cell = source.cell.cell();
  result.operation->global = &source;
  return result;
}

Compiler::Input Compiler::closure(Function& function) {
  if (function.free.empty()) return cell(unit_.procedure_of(function));
  std::vector<Input> captured;
  captured.reserve(function.free.size());
  for (const ast::Variable* free : function.free) captured.push_back(home_of(*free));
  const Input result = captured.size() <= core::small_closure.size()
                           ? operation(core::small_closure[captured.size() - 1], captured)
                           : operation(core::closure, {}, captured);
  result.operation->code = &unit_.code_of(function);
  return result;
}

Compiler::Input Compiler::case_lambda(ast::CaseLambda& dispatch) {
  std::vector<Input> clauses;
  for (ast::Lambda* clause : dispatch.clauses) {
    if (clause->name.is_false()) clause->name = dispatch.name;
    clauses.push_back(closure(analysis_.function_of(*clause)));
  }
  auto& code = unit_.make<Code>();
  code.name = dispatch.name;
  code.owner = &unit_;
  code.apply = &apply_case_lambda;
  code.entry.location = dispatch.location;
  const Input result = operation(core::closure, {}, clauses);
  result.operation->code = &code;
  return result;
}

Compiler::Input Compiler::slot(std::size_t index) {
  return {.source = Source::slot, .operand = {.slot = index}, .reads = slot_set(index)};
}

Compiler::Input Compiler::cell(const Value* address) {
  return {.source = Source::cell, .operand = {.cell = address}};
}

Compiler::Input Compiler::operation(const CoreOperation& kind, std::span<const Input> inputs,
                                    std::span<const Input> more, Location location) {
  auto& node = unit_.make<Operation>();
  Input result{.operand = {.node = &node}, .operation = &node, .select = kind.select};
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const bool needs_node =
        inputs[i].source == Source::cell && !operations::reads_cells(inputs.size());
    const AnyOperand operand =
        as_operand(needs_node ? operation(core::copy, inputs[i]) : inputs[i], &node);
    node.operands[i] = operand.operand;
    result.sources[i] = operand.source;
    result.reads |= inputs[i].reads;
  }
  if (!more.empty()) {
    const std::span<AnyOperand> operands = unit_.make_array<AnyOperand>(more.size());
    for (std::size_t i = 0; i < more.size(); ++i) {
      operands[i] = as_operand(more[i], &node);
      result.reads |= more[i].reads;
    }
    node.more = operands;
  }
  node.primitive = kind.slow_path;
  node.count = static_cast<std::uint32_t>(inputs.size());
  if (location.is_known() || (kind.slow_path != nullptr && kind.slow_path->is_pure)) {
    auto& site = unit_.make<OperationSite>();
    fill_site(site, 1, {}, location);
    node.site = &site;
    placed_operations_.push_back(&node);
  }
  return result;
}

AnyOperand Compiler::as_operand(const Input& input, const Operation* user) {
  if (input.source == Source::node) {
    input.operation->next = user;
    input.operation->run = input.select(Sink::operand, input.sources.data());
  }
  return {input.source, input.operand};
}

}  // namespace graft::interp
