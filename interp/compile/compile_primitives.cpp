// Calls of primitives, and of the procedures of define-record-type, which become operations.

#include "interp/compile/compiler.h"

namespace graft::interp {
namespace {

Selector find_open_coding(std::string_view name, std::size_t count) {
  static const auto by_name = [] {
    std::unordered_multimap<std::string_view, const OpenCoding*> all;
    for (const auto& table : {arithmetic_codings(), comparison_codings(), data_codings()}) {
      for (const OpenCoding& coding : table) all.emplace(coding.name, &coding);
    }
    return all;
  }();
  for (auto [entry, end] = by_name.equal_range(name); entry != end; ++entry) {
    if (entry->second->count == count) return entry->second->select;
  }
  return nullptr;
}

bool is_record_primitive(const Primitive& primitive) {
  return primitive.name().starts_with("%record");
}

bool associates_to_the_left(std::string_view name) {
  return name == "+" || name == "-" || name == "*";
}

}  // namespace

// Also of a global with no value yet, which an import may still fill.
Global& Compiler::resolve(Global& global) {
  Global* source = &global;
  for (; source->imported != nullptr; source = source->imported) unit_.rely_on(*source);
  if (source->cell.get() == Value::unbound()) unit_.rely_on(*source);
  return *source;
}

const Primitive* Compiler::primitive_called(const ast::Call& call) {
  const auto* callee = call.procedure->try_as<ast::GlobalReference>();
  if (callee == nullptr) return nullptr;
  Global& source = resolve(*callee->global);
  const Value procedure = source.cell.get();
  if (!source.constant || !procedure.is_procedure()) return nullptr;
  const Primitive* primitive = Code::of(procedure).primitive;
  if (primitive == nullptr || primitive->may_wait || !primitive->accepts(call.arguments.size()) ||
      call.arguments.size() > core::max_gathered_operands) {
    return nullptr;
  }
  unit_.rely_on(source);
  return primitive;
}

std::optional<Compiler::Inlining> Compiler::inlining_of(const ast::Call& call) {
  if (const Primitive* primitive = primitive_called(call)) return Inlining{primitive};
  const auto* callee = call.procedure->try_as<ast::GlobalReference>();
  if (callee == nullptr) return std::nullopt;
  Global& source = resolve(*callee->global);
  const Value procedure = source.cell.get();
  if (source.assigned || !procedure.is_procedure() ||
      Code::of(procedure).direct_count != call.arguments.size()) {
    return std::nullopt;
  }
  const ast::Lambda& lambda = *Code::of(procedure).lambda;
  auto* body = lambda.body->try_as<ast::Call>();
  const Primitive* primitive = body != nullptr ? primitive_called(*body) : nullptr;
  if (primitive == nullptr || !is_record_primitive(*primitive)) return std::nullopt;
  // The operands are evaluated where the parameters stand, so those must be in order.
  auto parameter = lambda.parameters.begin();
  for (Expression* argument : body->arguments) {
    if (const auto* reference = argument->try_as<ast::LocalReference>()) {
      if (parameter == lambda.parameters.end() || reference->variable != *parameter++) {
        return std::nullopt;
      }
    } else if (argument->kind != ast::Kind::constant && argument->kind != ast::Kind::global) {
      return std::nullopt;
    }
  }
  if (parameter != lambda.parameters.end()) return std::nullopt;
  unit_.rely_on(source);
  return Inlining{primitive, body};
}

Compiler::Input Compiler::inline_call(const ast::Call& call, const Inlining& inlining,
                                      std::vector<Input> inputs) {
  if (inlining.record_call != nullptr) {
    std::vector<Input> given = std::exchange(inputs, {});
    auto next = given.begin();
    for (Expression* argument : inlining.record_call->arguments) {
      const auto* literal = argument->try_as<ast::Constant>();
      inputs.push_back(argument->kind == ast::Kind::local ? *next++
                       : literal != nullptr               ? cell(unit_.keep(literal->value))
                                                          : simple(*argument));
    }
  }
  return is_record_primitive(*inlining.primitive) && !inlining.primitive->is_watched
             ? record_operation(*inlining.primitive, std::move(inputs), call.location)
             : call_primitive(*inlining.primitive, std::move(inputs), call.location);
}

Compiler::Input Compiler::call_primitive(const Primitive& primitive, std::vector<Input> inputs,
                                         Location location) {
  const std::string_view name = primitive.name();
  if (inputs.size() > 2 && associates_to_the_left(name)) {
    const Input last = inputs.back();
    inputs.pop_back();
    inputs = {call_primitive(primitive, std::move(inputs), location), last};
  }
  Selector select = primitive.is_watched ? nullptr : find_open_coding(name, inputs.size());
  if (name == "box") select = core::box.select;
  if (name == "list" && !inputs.empty()) return operation({core::list}, {}, inputs, location);
  if (select == nullptr && inputs.size() < core::call_primitive.size()) {
    select = core::call_primitive[inputs.size()];
  }
  if (select != nullptr) return operation({select, &primitive}, inputs, {}, location);
  return operation({core::call_primitive_with_more, &primitive}, {}, inputs, location);
}

// Only define-record-type calls these, with the field and the accessor's name as constants.
Compiler::Input Compiler::record_operation(const Primitive& primitive, std::vector<Input> inputs,
                                           Location location) {
  const std::string_view name = primitive.name();
  if (name == "%record" && (inputs.size() == 2 || inputs.size() == 3)) {
    return operation({core::small_record[inputs.size() - 2], &primitive}, inputs, {}, location);
  }
  if (name == "%record") return operation({core::record}, {}, inputs, location);
  if (name == "%record?") return operation({core::is_record}, inputs);
  const auto count = static_cast<std::uint32_t>(inputs.size());
  const Input field = inputs[2];
  const Input accessor = inputs.back();
  inputs.pop_back();
  inputs.erase(inputs.begin() + 2);
  const Selector select = name == "%record-ref" ? core::record_ref : core::record_set;
  const Input result = operation({select, &primitive}, inputs, {&accessor, 1}, location);
  result.operation->index = field.operand.cell->as_fixnum();
  result.operation->count = count;
  return result;
}

}  // namespace graft::interp
