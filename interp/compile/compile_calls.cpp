// Calls, jumps to labels, and pcall.
#include <algorithm>

#include "interp/compile/compiler.h"

namespace graft::interp {

Compiler::Point Compiler::compile_call(ast::Call& call, std::uint32_t depth, const Target& target) {
  const std::optional<Inlining> inlining = inlining_of(call);
  if (inlining && target.sink == Sink::test && inlining->primitive->name() == "not") {
    return compile(*call.arguments[0], depth,
                   {Sink::test, target.slot, target.otherwise, target.next});
  }
  // The operator comes last.
  std::vector<Expression*> expressions = call.arguments;
  auto* global = call.procedure->try_as<ast::GlobalReference>();
  const bool computes_procedure = global == nullptr && !is_simple(*call.procedure);
  if (computes_procedure) expressions.push_back(call.procedure);
  const bool may_switch = inlining ? inlining->primitive->name().ends_with('!') || is_watched(call)
                                   : global != nullptr && is_watched(*global);
  Operands operands = plan(expressions, depth, may_switch ? &call : nullptr);
  std::optional<Input> procedure;
  if (computes_procedure) {
    procedure = operands.inputs.back();
    operands.inputs.pop_back();
  }
  const Point point = compute_temporaries(
      operands, apply(call, procedure, operands.inputs, operands.depth(), target));
  // But one with no value is the error to report: if it was meant as syntax, the operands are junk.
  if (global == nullptr || resolve(*global->global).cell.get() != Value::unbound()) return point;
  return compile(*call.procedure, depth, ignore(depth, point));
}

// `procedure` is missing if the operator makes no call. `site` is told where the frame waits.
Compiler::Point Compiler::apply(ast::Call& call, std::optional<Input> procedure,
                                std::vector<Input> arguments, std::uint32_t depth,
                                const Target& target, Site** site) {
  if (const std::optional<Inlining> inlining = inlining_of(call)) {
    return deliver(inline_call(call, *inlining, std::move(arguments)), target);
  }
  const auto* local = call.procedure->try_as<ast::LocalReference>();
  Function* known = local != nullptr ? analysis_.facts(*local->variable).function : nullptr;
  if (known != nullptr && known->form == Function::Form::lifted) {
    return call_lifted(*known, std::move(arguments), call.location, depth, target, site);
  }
  auto& node = unit_.make<CallNode>();
  if (known != nullptr && known->form == Function::Form::label) {
    const Home& home = homes_.at(local->variable);
    node.label = home.label;
    const Point point = place_arguments(node, arguments, home.index, depth,
                                        {&node, home.label->live & slots_below(home.index)});
    node.run = select_call(Callee::label, Linkage::tail, node.all_moves.size());
    return point;
  }
  const bool needs_note =
      !procedure && call.procedure->kind == ast::Kind::global && is_watched(*call.procedure);
  if (!procedure) procedure = callee_of(call);
  node.procedure = as_operand(*procedure, nullptr).operand;
  node.site.location = call.location;
  if (site != nullptr) *site = &node.site;
  // Without the mark, a backtrace could not show the user's own call, or which form was running.
  const bool is_marked = call.location.is_in_user_code() && procedure->source == Source::cell &&
                         (function_.is_top_level || enters_prelude(*call.procedure));
  const Linkage linkage = target.sink != Sink::result ? Linkage::push
                          : is_marked                 ? Linkage::marked_tail
                                                      : Linkage::tail;
  const Point point = transfer(node, static_cast<Callee>(procedure->source), procedure->reads,
                               arguments, depth, target, linkage);
  return needs_note ? deliver(note_of(*call.procedure), ignore(depth, point)) : point;
}

Compiler::Point Compiler::call_lifted(Function& function, std::vector<Input> arguments,
                                      Location location, std::uint32_t depth, const Target& target,
                                      Site** site) {
  for (const ast::Variable* free : function.free) arguments.push_back(home_of(*free));
  auto& node = unit_.make<CallNode>();
  node.code = &unit_.code_of(function);
  node.site.location = location;
  if (site != nullptr) *site = &node.site;
  return transfer(node, Callee::lifted, 0, arguments, depth, target,
                  target.sink == Sink::result ? Linkage::tail : Linkage::push);
}

// A case-lambda that a library never changes need not choose its clause at every call.
Compiler::Input Compiler::callee_of(ast::Call& call) {
  if (const auto* reference = call.procedure->try_as<ast::GlobalReference>()) {
    Global& source = resolve(*reference->global);
    const Value value = source.cell.get();
    const Value clause =
        source.constant && value.is_procedure() ? clause_for(value, call.arguments.size()) : value;
    if (clause != value && clause.is_true()) {
      unit_.rely_on(source);
      return cell(unit_.keep(clause));
    }
    return global(*reference->global, reference->location);
  }
  return simple(*call.procedure);
}

bool Compiler::enters_prelude(Expression& procedure) {
  const auto* reference = procedure.try_as<ast::GlobalReference>();
  if (reference == nullptr) return false;
  const Value value = resolve(*reference->global).cell.get();
  if (!value.is_procedure()) return false;
  const Code& code = Code::of(value);
  if (code.entry.location.is_known()) return !code.entry.location.is_in_user_code();
  // These are written in C++, but backtraces show their roots.
  return code.name == make_symbol("spawn") || code.name == make_symbol("spawn/one-shot");
}

// The callee's frame starts just above the target's slot, over any locals, which are dead by then.
Compiler::Point Compiler::transfer(CallNode& node, Callee callee, SlotSet procedure_reads,
                                   std::span<const Input> arguments, std::uint32_t depth,
                                   const Target& target, Linkage linkage) {
  const Point after = linkage == Linkage::push ? deliver(slot(target.slot), target) : Point{};
  fill_site(node.site, target.slot + 1, after, node.site.location);
  const std::uint32_t first_slot = linkage == Linkage::tail ? 1 : target.slot + 2;
  const Point point = place_arguments(node, arguments, first_slot, depth,
                                      {&node, node.site.live | procedure_reads});
  node.run = select_call(callee, linkage, node.all_moves.size());
  return point;
}

// An argument is computed straight into its place unless something still has to read that slot.
Compiler::Point Compiler::place_arguments(CallNode& node, std::span<const Input> arguments,
                                          std::uint32_t first_slot, std::uint32_t depth,
                                          Point last) {
  node.count = static_cast<std::uint32_t>(arguments.size());
  for (const Input& argument : arguments) {
    if (argument.source == Source::slot) last.live |= argument.reads;
  }
  std::vector<Move> moves;
  const std::size_t first_statement = statements_.size();
  std::uint32_t spare = std::max(depth, first_slot + node.count);
  for (std::uint32_t i = node.count; i-- > 0;) {
    const std::uint32_t place = first_slot + i;
    std::uint32_t from = place;
    if (arguments[i].source == Source::slot) {
      from = static_cast<std::uint32_t>(arguments[i].operand.slot);
    } else {
      const bool is_free = place >= depth || (place < 64 && (last.live & slot_set(place)) == 0);
      if (!is_free) from = spare++;
      // It stays live while the later arguments are computed.
      for (std::size_t later = first_statement; from < 64 && later < statements_.size(); ++later) {
        statements_[later]->live |= slot_set(from);
      }
      last = deliver(arguments[i], store(from, last));
    }
    if (from != place) moves.push_back({from, place});
  }
  const std::span<Move> all_moves = unit_.make_array<Move>(moves.size());
  std::ranges::copy(moves, all_moves.begin());
  std::copy_n(moves.begin(), std::min(moves.size(), node.moves.size()), node.moves.begin());
  node.all_moves = all_moves;
  node.scratch = spare;
  use_slot(spare + static_cast<std::uint32_t>(moves.size()));
  return last;
}

// Each subexpression that is not trivial becomes exactly one call, whose site says that it is a
// branch. Until it is promoted, a pcall therefore costs what the ordinary call would.
Compiler::Point Compiler::compile_pcall(ast::Call& call, std::uint32_t depth,
                                        const Target& target) {
  std::vector<Expression*> parts{call.procedure};
  parts.insert(parts.end(), call.arguments.begin(), call.arguments.end());
  std::vector<std::uint32_t> positions;
  std::optional<Input> procedure;
  std::vector<Input> arguments;
  for (std::uint32_t position = 0; position < parts.size(); ++position) {
    const bool is_trivial = is_stable(*parts[position]) ||
                            (position == 0 && parts[position]->kind == ast::Kind::global);
    if (is_trivial && position == 0) continue;
    const Input input = is_trivial ? simple(*parts[position]) : slot(depth + positions.size());
    if (!is_trivial) positions.push_back(position);
    if (position == 0) {
      procedure = input;
    } else {
      arguments.push_back(input);
    }
  }
  const auto count = static_cast<std::uint32_t>(positions.size());
  const Point applied = apply(call, procedure, std::move(arguments), depth + count, target);

  auto& pcall = unit_.make<Pcall>();
  pcall.branches = unit_.make_array<Pcall::Branch>(count);
  pcall.location = call.location;
  Point point = applied;
  for (std::uint32_t i = count; i-- > 0;) {
    Expression& part = *parts[positions[i]];
    auto* direct = part.try_as<ast::Call>();
    const auto simple_part = [&](Expression* operand) { return is_simple(*operand); };
    const bool is_one_call = direct != nullptr && !direct->parallel && !inlining_of(*direct) &&
                             is_simple(*direct->procedure) &&
                             std::ranges::all_of(direct->arguments, simple_part);
    Function* outlined = is_one_call ? nullptr : &analysis_.outline(part);
    if (outlined != nullptr) {
      outlined->lambda->name = function_.lambda->name;
      outlined->is_top_level = function_.is_top_level;
    }
    Pcall::Branch& branch = pcall.branches[i];
    branch.position = positions[i];

    Site* site = nullptr;
    const Point alone = compile_branch(part, outlined, depth, store(0, deliver(slot(0), {})), site);
    site->starts_branch = true;
    fill_site(branch.start, depth + 1, alone, part.location);
    branch.start.starts_branch = true;

    // A continuation may enter the fork again, and start this branch or a later one anew.
    point.live |= alone.live;
    point = compile_branch(part, outlined, depth + i, store(depth + i, point), site);
    site->pcall = &pcall;
    site->branch = i;
    fill_site(branch.join, site->size,
              {step(&run_spread_results, applied.node, depth + i), site->live}, part.location);
    branch.join.promoted = &pcall;
    branch.join.branch = i;
  }
  if (modes_.eager && count > 0) point.node = step(&run_request_promotion, point.node);
  return point;
}

Compiler::Point Compiler::compile_branch(Expression& branch, Function* outlined,
                                         std::uint32_t depth, const Target& target, Site*& site) {
  if (outlined != nullptr) return call_lifted(*outlined, {}, branch.location, depth, target, &site);
  auto& call = branch.as<ast::Call>();
  return apply(call, std::nullopt, plan(call.arguments, depth).inputs, depth, target, &site);
}

}  // namespace graft::interp
