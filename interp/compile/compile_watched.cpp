// Accesses that a search of schedules is told of.
//
// In a program each has a switch point before it and after it. In the prelude none has, since that
// relies on not being stopped between two calls.
#include "interp/compile/compiler.h"

namespace graft::interp {

using ast::Kind;

// What eval is given has no place.
bool Compiler::is_programs(const Expression& expression) const {
  const Location place =
      expression.location.is_known() ? expression.location : function_.lambda->location;
  return place.is_known() ? place.is_in_user_code() : modes_.watch != nullptr;
}

// Whether the expression itself, apart from its operands, accesses what may be shared.
bool Compiler::is_watched(Expression& expression) {
  if (modes_.watch == nullptr) return false;
  switch (expression.kind) {
    case Kind::local:
      return analysis_.facts(*expression.as<ast::LocalReference>().variable).assigned;
    case Kind::global:
      return !resolve(*expression.as<ast::GlobalReference>().global).constant;
    case Kind::set_local:
      return true;
    case Kind::set_global:
      return !expression.as<ast::SetGlobal>().global->constant;
    case Kind::call: {
      const std::optional<Inlining> inlining = inlining_of(expression.as<ast::Call>());
      return inlining && inlining->primitive->is_watched;
    }
    default:
      return false;
  }
}

Compiler::Point Compiler::switch_point(Location location, std::uint32_t depth, Point next) {
  auto& node = unit_.make<CallNode>();
  node.run = &run_switch_point;
  fill_site(node.site, depth + 1, next, location);
  return {&node, next.live};
}

Compiler::Point Compiler::compile_then_switch(Expression& access, std::uint32_t depth,
                                              const Target& target) {
  const Point after = switch_point(access.location, depth + 1, deliver(slot(depth), target));
  return compile_here(access, depth, store(depth, after));
}

// `access` is of a variable.
Compiler::Input Compiler::note_of(Expression& access) {
  const auto address_of = [&](Global* global) {
    return cell(unit_.keep(Value::pointer(&resolve(*global), 0)));
  };
  const bool reads = access.kind == Kind::local || access.kind == Kind::global;
  const Input variable =
      access.kind == Kind::local       ? home_of(*access.as<ast::LocalReference>().variable)
      : access.kind == Kind::set_local ? home_of(*access.as<ast::SetLocal>().variable)
      : reads                          ? address_of(access.as<ast::GlobalReference>().global)
                                       : address_of(access.as<ast::SetGlobal>().global);
  return call_primitive(reads ? *modes_.watch->read : *modes_.watch->write, {variable},
                        access.location);
}

// A note returns #f.
Compiler::Input Compiler::after_note(Expression& access, const Input& value) {
  if (!is_watched(access)) return value;
  return operation(core::either, std::array{note_of(access)}, {&value, 1});
}

}  // namespace graft::interp
