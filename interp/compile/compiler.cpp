// Statements: control flow and bindings.
#include "interp/compile/compiler.h"

#include <algorithm>

#include "runtime/threads/stack_room.h"

namespace graft::interp {

using ast::Kind;

const Node* compile_function(Unit& unit, Function& function, CompilerModes modes) {
  return Compiler(unit, function, modes).compile_body();
}

const Node* make_entry_node(Unit& unit, const Code& code) {
  auto& node = unit.make<Step>();
  node.run = &run_body_of_code;
  node.code = &code;
  return &node;
}

Compiler::Compiler(Unit& unit, Function& function, CompilerModes modes)
    : unit_(unit), analysis_(unit.analysis()), function_(function), modes_(modes) {}

const Node* Compiler::compile_body() {
  auto depth = static_cast<std::uint32_t>(1 + function_.lambda->parameters.size());
  const bool is_lifted = function_.form == Function::Form::lifted;
  for (std::uint32_t i = 0; i < function_.free.size(); ++i) {
    homes_[function_.free[i]] =
        is_lifted ? Home{Home::Kind::slot, depth++} : Home{Home::Kind::captured, i};
  }
  if (function_.self != nullptr && !is_lifted) homes_[function_.self] = {Home::Kind::slot, 0};
  const Node* body = compile_with_parameters(*function_.lambda, 1, depth, {}).node;
  // A SlotSet says nothing of the slots past the 64th, some of which may not hold values yet.
  const auto role =
      frame_size_ < 64 ? Operation::Role::statement : Operation::Role::statement_in_large_frame;
  for (Operation* statement : statements_) statement->role = role;
  for (const Operation* operation : placed_operations_) {
    if (const Operation* statement = operation->restart_point()) {
      operation->site->statement = statement;
      operation->site->statement_reads = statement->live;
    }
  }
  if (frame_size_ <= FrameStack::max_unchecked_frame) return body;
  // A frame may be thawed onto any worker's stack, so each place that it waits at makes room again.
  for (Site* site : sites_) site->next = step(&run_reserve, site->next, 0, frame_size_);
  return step(&run_reserve, body, 0, frame_size_);
}

Compiler::Point Compiler::compile_with_parameters(const ast::Lambda& lambda,
                                                  std::uint32_t first_slot, std::uint32_t depth,
                                                  const Target& target) {
  std::uint32_t slot = first_slot;
  for (const ast::Variable* parameter : lambda.parameters) {
    homes_[parameter] = {Home::Kind::slot, slot++};
  }
  Point point = compile(*lambda.body, depth, target);
  for (const ast::Variable* parameter : lambda.parameters) {
    point = box_if_assigned(*parameter, first_slot++, point);
  }
  return point;
}

Compiler::Point Compiler::box_if_assigned(const ast::Variable& variable, std::uint32_t index,
                                          Point next) {
  if (!analysis_.facts(variable).assigned) return next;
  // The copies of a branch share the variable only if it is made before the branch is stopped.
  if (modes_.watch != nullptr && is_programs(*function_.lambda)) {
    const Input note =
        call_primitive(*modes_.watch->write, {slot(index)}, function_.lambda->location);
    next = deliver(operation(core::either, std::array{note}, std::array{slot(index)}),
                   store(index, next));
  }
  return deliver(operation(core::box, slot(index)), store(index, next));
}

Compiler::Point Compiler::compile(Expression& expression, std::uint32_t depth,
                                  const Target& target) {
  use_slot(depth);
  return threads::with_stack_room([&] {
    const bool switches_after = is_watched(expression) && is_programs(expression);
    return switches_after ? compile_then_switch(expression, depth, target)
                          : compile_here(expression, depth, target);
  });
}

Compiler::Point Compiler::compile_here(Expression& expression, std::uint32_t depth,
                                       const Target& target) {
  switch (expression.kind) {
    case Kind::constant:
      if (target.sink == Sink::test) {
        return expression.as<ast::Constant>().value.is_true() ? target.next : target.otherwise;
      }
      return target.is_ignored ? target.next : deliver(simple(expression), target);
    case Kind::local:
    case Kind::global:
      return compute_temporaries(plan({}, depth, is_watched(expression) ? &expression : nullptr),
                                 deliver(simple(expression), target));
    case Kind::lambda:
    case Kind::case_lambda:
      return deliver(simple(expression), target);
    case Kind::set_local:
    case Kind::set_global: {
      Expression* value = expression.kind == Kind::set_local
                              ? expression.as<ast::SetLocal>().value
                              : expression.as<ast::SetGlobal>().value;
      const Operands operands = plan({&value, 1}, depth, &expression);
      return compute_temporaries(operands, deliver(combine(expression, operands.inputs), target));
    }
    case Kind::conditional:
      return compile_conditional(expression.as<ast::Conditional>(), depth, target);
    case Kind::sequence: {
      const std::vector<Expression*>& steps = expression.as<ast::Sequence>().steps;
      Point point = compile(*steps.back(), depth, target);
      for (std::size_t i = steps.size() - 1; i-- > 0;) {
        point = compile(*steps[i], depth, ignore(depth, point));
      }
      return point;
    }
    case Kind::let:
      return compile_let(expression.as<ast::Let>(), depth, target);
    case Kind::letrec:
      return compile_letrec(expression.as<ast::Letrec>(), depth, target);
    case Kind::call:
      break;
  }
  auto& call = expression.as<ast::Call>();
  return call.parallel ? compile_pcall(call, depth, target) : compile_call(call, depth, target);
}

Compiler::Point Compiler::compile_conditional(ast::Conditional& conditional, std::uint32_t depth,
                                              const Target& target) {
  const Point otherwise = compile(*conditional.alternative, depth, target);
  const Point next = compile(*conditional.consequent, depth, target);
  return compile(*conditional.test, depth, {Sink::test, depth, next, otherwise});
}

Compiler::Point Compiler::compile_let(ast::Let& let, std::uint32_t depth, const Target& target) {
  const ast::Conditional* choice = as_or(let);
  if (choice != nullptr && (target.sink == Sink::test || target.is_ignored)) {
    const Point second = compile(*choice->alternative, depth, target);
    return compile(*let.bindings[0].value, depth, {Sink::test, depth, target.next, second});
  }
  std::vector<std::pair<const ast::Binding*, std::uint32_t>> evaluated;
  for (const ast::Binding& binding : let.bindings) {
    const VariableFacts& facts = analysis_.facts(*binding.variable);
    const Input known =
        !facts.assigned && is_stable(*binding.value) ? simple(*binding.value) : Input{};
    if (known.source == Source::slot) {
      homes_[binding.variable] = {Home::Kind::slot, static_cast<std::uint32_t>(known.operand.slot)};
    } else if (known.source == Source::cell) {
      homes_[binding.variable] = {Home::Kind::cell, 0, known.operand.cell};
    } else {
      evaluated.emplace_back(&binding, depth);
      if (facts.references > 0) homes_[binding.variable] = {Home::Kind::slot, depth++};
    }
  }
  Point point = compile(*let.body, depth, target);
  for (; !evaluated.empty(); evaluated.pop_back()) {
    const auto [binding, index] = evaluated.back();
    const ast::Variable& variable = *binding->variable;
    point = compile(*binding->value, index,
                    analysis_.facts(variable).references == 0
                        ? ignore(index, point)
                        : store(index, box_if_assigned(variable, index, point)));
  }
  return point;
}

Compiler::Point Compiler::compile_letrec(ast::Letrec& letrec, std::uint32_t depth,
                                         const Target& target) {
  const Function& first = *analysis_.facts(*letrec.bindings[0].variable).function;
  if (first.form == Function::Form::label) return compile_labels(letrec, depth, target);
  if (first.form == Function::Form::lifted || first.is_constant) {
    return compile(*letrec.body, depth, target);
  }
  return compile_closures(letrec, depth, target);
}

// The parameters of every label start at `depth`, over whatever the code that jumps to it had
// there.
Compiler::Point Compiler::compile_labels(ast::Letrec& letrec, std::uint32_t depth,
                                         const Target& target) {
  SlotSet live = target.live();
  for (const ast::Variable* free : analysis_.facts(*letrec.bindings[0].variable).function->free) {
    const Home& home = homes_.at(free);
    live |= home.kind == Home::Kind::label ? home.label->live & slots_below(home.index)
                                           : home_of(*free).reads;
  }
  for (const ast::Binding& binding : letrec.bindings) {
    const auto& lambda = binding.value->as<ast::Lambda>();
    const auto end = static_cast<std::uint32_t>(depth + lambda.parameters.size());
    auto& site = unit_.make<Site>();
    fill_site(site, end + 1, {nullptr, live | ~slots_below(depth)}, lambda.location);
    homes_[binding.variable] = {Home::Kind::label, depth, nullptr, &site};
  }
  for (const ast::Binding& binding : letrec.bindings) {
    Site& site = *homes_.at(binding.variable).label;
    site.next =
        compile_with_parameters(binding.value->as<ast::Lambda>(), depth, site.size - 1, target)
            .node;
  }
  return compile(*letrec.body, depth, target);
}

// A closure that holds a later one of the group is made with a gap, which is filled afterwards.
Compiler::Point Compiler::compile_closures(ast::Letrec& letrec, std::uint32_t depth,
                                           const Target& target) {
  const std::uint32_t first = depth;
  std::unordered_map<const ast::Variable*, std::uint32_t> slots;
  for (const ast::Binding& binding : letrec.bindings) {
    slots[binding.variable] = depth++;
    homes_[binding.variable] = {Home::Kind::cell, 0, unit_.keep(Value::unspecified())};
  }
  std::vector<Input> closures;
  for (const ast::Binding& binding : letrec.bindings) {
    closures.push_back(closure(*analysis_.facts(*binding.variable).function));
    homes_[binding.variable] = {Home::Kind::slot, slots[binding.variable]};
  }
  Point point = compile(*letrec.body, depth, target);
  for (const ast::Binding& binding : letrec.bindings) {
    const Variables& free = analysis_.facts(*binding.variable).function->free;
    for (std::size_t i = 0; i < free.size(); ++i) {
      const auto held = slots.find(free[i]);
      if (held == slots.end() || held->second < slots[binding.variable]) continue;
      const std::array inputs{slot(slots[binding.variable]), slot(held->second)};
      const Input patch = operation(core::patch_closure, inputs);
      patch.operation->index = i;
      point = deliver(patch, ignore(depth, point));
    }
  }
  for (; depth-- > first; closures.pop_back()) {
    point = deliver(closures.back(), store(depth, point));
  }
  return point;
}

Compiler::Point Compiler::deliver(const Input& input, const Target& target) {
  if (input.source != Source::node) {
    if (target.is_ignored) return target.next;
    if (target.sink == Sink::slot && input.source == Source::slot &&
        input.operand.slot == target.slot) {
      return target.next;
    }
    return deliver(operation(core::copy, input), target);
  }
  Operation& node = *input.operation;
  node.run = input.select(target.sink, input.sources.data());
  node.next = target.next.node;
  if (target.sink == Sink::test) {
    node.otherwise = target.otherwise.node;
    node.live = input.reads | target.next.live | target.otherwise.live;
  } else {
    node.slot = target.slot;
    use_slot(target.slot);
    node.live = input.reads | (target.next.live & ~slot_set(target.slot));
  }
  statements_.push_back(&node);
  return {&node, node.live};
}

// Operands are evaluated from left to right. `access` is what they belong to, if a seed or a search
// may switch threads before that.
Compiler::Operands Compiler::plan(Expressions expressions, std::uint32_t depth,
                                  const Expression* access) {
  Operands operands{.inputs = {}, .temporaries = {}, .first_slot = depth, .switch_point = {}};
  if (modes_.seeded && access != nullptr && is_programs(*access)) {
    operands.switch_point = access->location;
  }
  std::size_t simple_from = expressions.size();
  while (!operands.switch_point && simple_from > 0 && is_simple(*expressions[simple_from - 1])) {
    --simple_from;
  }
  for (std::size_t i = 0; i < expressions.size(); ++i) {
    if (i >= simple_from || is_stable(*expressions[i])) {
      operands.inputs.push_back(simple(*expressions[i]));
    } else {
      operands.inputs.push_back(slot(operands.depth()));
      operands.temporaries.push_back(expressions[i]);
    }
  }
  return operands;
}

Compiler::Point Compiler::compute_temporaries(const Operands& operands, Point next) {
  if (operands.switch_point) next = switch_point(*operands.switch_point, operands.depth(), next);
  for (std::uint32_t index = operands.depth(); index-- > operands.first_slot;) {
    next = compile(*operands.temporaries[index - operands.first_slot], index, store(index, next));
  }
  return next;
}

void Compiler::fill_site(Site& site, std::uint32_t size, Point next, Location location) {
  site.size = size;
  site.live = next.live & slots_below(size - 1);
  site.owner = &unit_;
  site.next = size == 1 && next.node == nullptr ? &return_from_mark : next.node;
  site.code = &unit_.code_of(function_);
  site.location = location;
  use_slot(size);
  if (size > 1) sites_.push_back(&site);
}

const Node* Compiler::step(Run run, const Node* next, std::size_t first, std::size_t count) {
  auto& node = unit_.make<Step>();
  node.run = run;
  node.next = next;
  node.first = first;
  node.count = count;
  return &node;
}

}  // namespace graft::interp
