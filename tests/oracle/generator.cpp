#include "tests/oracle/generator.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "tests/oracle/choices.h"
#include "tests/oracle/text.h"

namespace graft::oracle {
namespace {

// No two arguments of a C++ call here both draw random numbers, or both make names, since compilers
// would differ on their order.
class Generator : Choices {
 public:
  using Choices::Choices;

  Text program() {
    int size = concurrent_ ? 10 + below(14) : 12 + below(40);
    Scope scope;
    Text forms;
    if (one_in(4)) {
      const Text name = fresh('v');
      const int share = size / 3 + below(size / 3);
      must_shelve_ = !one_in(4);  // For a later form to call.
      forms = form({"define", name, form({"attempt", thunk(top_level(share, scope))})}) + ' ';
      scope = with(scope, name);
      size -= share;
      if (shelves_used_ > 0) forms += form({"attempt", thunk(make_shelved_call(4, scope))}) + ' ';
    }
    Text main = top_level(size, scope);
    if (shelves_used_ > 0) main = let("x0", main, form({"+", "x0", call_shelved("(emit x0)")}));
    return forms + form({"conclude", thunk(main)});
  }

 private:
  // Two expressions that share `size`. The second sees `second_scope`.
  std::pair<Text, Text> two(int size, const Scope& scope, const Scope& second_scope) {
    const int share = below(std::max(size, 1));
    return {expression(share, scope), expression(size - 1 - share, second_scope)};
  }

  Text top_level(int size, const Scope& scope) {
    if (assignments_ && scope.variables.empty()) return make_variable(size, scope);
    return one_in(3) ? expression(size, scope) : make_spawn(size, scope);
  }

  Text expression(int size, const Scope& scope) {
    if (size <= 1) return leaf(scope);
    struct Choice {
      bool possible;
      int weight;
      Text (Generator::*make)(int, const Scope&);
    };
    const bool roomy = size >= 5;
    const bool has_root = !scope.controllers.empty();
    const Choice choices[] = {
        {true, 12, &Generator::make_arithmetic},
        {true, 5, &Generator::make_let},
        {true, 4, &Generator::make_emit},
        {roomy, 2, &Generator::make_if},
        {roomy, 2, &Generator::make_procedure},
        {!scope.procedures.empty(), 12, &Generator::make_call},
        {shelves_used_ > 0, 6, &Generator::make_shelved_call},
        {roomy, scope.controllers.size() < 2 ? 10 : 3, &Generator::make_spawn},
        {has_root, capture_weight(size, scope), &Generator::make_capture},
        {jumps_, 9, &Generator::make_call_cc},
        {concurrent_ && roomy && forks_ < 3, forks_ == 0 ? 30 : 4, &Generator::make_pcall},
        {winds_, 9, &Generator::make_wind},
        {raises_ && roomy, 10, &Generator::make_handler},
        {raises_ && size < 6, scope.in_handler_extent ? 20 : 1, &Generator::make_raise},
        {counters_, 4, &Generator::make_update},
        {assignments_ && roomy, 3, &Generator::make_variable},
        {assignments_ && !scope.variables.empty(), 12, &Generator::make_assignment},
        {loops_ && roomy, 8, &Generator::make_recursion},
        {values_, 8, &Generator::make_values},
        {bindings_, scope.in_binding ? 5 : 14, &Generator::make_binding},
        {passes_ && has_root, 8, &Generator::make_controller_call},
        {passes_ && roomy, 3, &Generator::make_suspension},
        {shifts_ && roomy, scope.in_reset ? 3 : 24, &Generator::make_reset},
        {scope.in_reset, capture_weight(size, scope), &Generator::make_shift},
    };
    int total = 0;
    for (const Choice& choice : choices) total += choice.possible ? choice.weight : 0;
    const Choice* chosen = choices;
    for (int ticket = below(total);; ++chosen) {
      ticket -= chosen->possible ? chosen->weight : 0;
      if (ticket < 0) return (this->*chosen->make)(size, scope);
    }
  }

  // A capture is worth most when there is something between it and its root.
  [[nodiscard]] int capture_weight(int size, const Scope& scope) const {
    if (concurrent_) return scope.in_branch ? 28 : 3;
    return size < 12 ? 22 : 5;
  }

  Text leaf(const Scope& scope) {
    Text atom = !scope.numbers.empty() && one_in(2) ? pick(scope.numbers) : constant();
    if (counters_ && one_in(5)) atom = form({"unbox", counter()});
    if (!scope.variables.empty() && one_in(4)) atom = pick(scope.variables);
    if (bindings_ && one_in(3)) atom = "(setting)";
    if (one_in(scope.in_branch ? 2 : 5)) atom = emit(atom);
    return scope.in_branch ? sometimes_slow(atom) : atom;
  }

  Text make_arithmetic(int size, const Scope& scope) {
    const auto [left, right] = two(size, scope, scope);
    if (one_in(3)) return form({"-", left, right});
    return form({"+", one_in(2) ? form({"*", std::to_string(2 + below(3)), left}) : left, right});
  }

  Text make_let(int size, const Scope& scope) {
    const Text name = fresh('x');
    const auto [value, body] = two(size, scope, with(scope, name));
    return let(name, value, one_in(2) ? form({"-", body, name}) : body);
  }

  Text make_emit(int size, const Scope& scope) { return emit(expression(size - 1, scope)); }

  Text make_if(int size, const Scope& scope) {
    const auto [left, right] = two(size / 2, scope, scope);
    const auto [consequent, alternative] = two(size - 1, scope, scope);
    return form({"if", form({"<", left, right}), consequent, alternative});
  }

  // Its body may use a controller or continuation from wherever the procedure is called.
  Text make_procedure(int size, const Scope& scope) {
    const Text name = fresh('k');
    const Text parameter = fresh('x');
    const Text body = expression(size / 3, with(scope, parameter));
    return let(name, lambda(parameter, body), using_procedure(name, size - size / 3, scope));
  }

  Text make_call(int size, const Scope& scope) {
    return form({pick(scope.procedures), expression(size - 1, scope)});
  }

  Text call_shelved(const Text& argument) {
    const Text name = fresh('x');
    const Text shelved = shelves_used_ > 1 && one_in(2) ? "(unbox shelf-b)" : "(unbox shelf-a)";
    return let(name, argument, while_fuel_lasts(form({shelved, form({"+", name, "1"})}), name));
  }

  Text make_shelved_call(int size, const Scope& scope) {
    return call_shelved(expression(size - 2, scope));
  }

  // An expression in the scope of a new procedure, which it probably calls, shelves or passes on.
  Text using_procedure(const Text& name, int size, const Scope& outer) {
    const Scope scope = with(outer, name);
    if (passes_ && one_in(3)) {
      const Text other = fresh('k');
      return form({lambda(other, using_procedure(other, size, outer)), name});
    }
    if (std::exchange(must_shelve_, false) || one_in(3)) {
      const Text shelf = shelves_used_++ % 2 == 0 ? "shelf-a" : "shelf-b";
      const Text rest = expression(size - 1, scope);
      return form({"begin", form({"store!", shelf, name}), one_in(2) ? form({name, rest}) : rest});
    }
    switch (below(6)) {
      case 0:
        return form({name, form({name, expression(size - 2, scope)})});
      case 1: {
        const auto [left, right] = two(size - 1, scope, scope);
        return difference(form({name, left}), form({name, right}));
      }
      case 2:
      case 3:
        return form({"*", "2", form({name, expression(size - 1, scope)})});
      default:
        return expression(size, scope);
    }
  }

  Text difference(const Text& left, const Text& right) {
    return concurrent_ && one_in(2) ? form({"pcall", "-", left, right}) : form({"-", left, right});
  }

  Text spawn(const Text& controller, const Text& body) {
    const bool is_one_shot = one_shots_ && !one_in(4);
    return form({is_one_shot ? "spawn/one-shot" : "spawn", lambda(controller, body)});
  }

  Text make_spawn(int size, const Scope& scope) {
    const Text controller = fresh('c');
    return spawn(controller, expression(size - 1, with(scope, controller)));
  }

  // The receiver runs outside the root, so it seldom gets the controllers that are then invalid.
  Text make_capture(int size, const Scope& scope) {
    const int index = below(scope.controllers.size());
    const Text& controller = scope.controllers[index];
    Scope outside = scope;
    outside.in_branch = outside.in_reset = false;
    if (!one_in(8)) outside.controllers.resize(index);
    const Text rest = fresh('k');
    Text receiver = lambda(rest, using_procedure(rest, size - 1, outside));
    if (passes_ && one_in(3)) {  // (c (c ...)): the first capture supplies the second's receiver.
      receiver =
          form({controller, lambda("k0", form({"+", leaf(outside), form({"k0", receiver})}))});
    }
    Text term = form({controller, receiver});
    if (passes_ && one_in(8)) {  // It is made within a copy of the root, under that root.
      const Text nested = form({"+", leaf(outside), form({"k0", thunk(term)})});
      term = form({form({controller, lambda("k0", form({"k0", thunk(nested)}))})});
    }
    return scope.in_branch ? sometimes_slow(term) : term;
  }

  // A procedure that is given a controller, and probably uses it.
  Text make_controller_call(int size, const Scope& scope) {
    const Text parameter = fresh('c');
    Scope inner = scope;
    inner.controllers = {parameter};
    const Text body = one_in(3) ? expression(size - 1, inner) : make_capture(size - 1, inner);
    return form({lambda(parameter, body), pick(scope.controllers)});
  }

  // A root whose value is its own subcontinuation.
  Text make_suspension(int size, const Scope& scope) {
    const Text controller = fresh('c');
    const Text name = fresh('k');
    const Text work = expression(size / 2, with(with(scope, controller), &Scope::in_branch));
    const Text root = spawn(controller, difference(form({controller, "values"}), work));
    const Text use = using_procedure(name, size / 2, scope);
    return let(name, root, form({"if", form({"number?", name}), name, use}));
  }

  Text make_reset(int size, const Scope& scope) {
    return form({"reset", expression(size - 1, with(scope, &Scope::in_reset))});
  }

  Text make_shift(int size, const Scope& scope) {
    Scope outside = scope;
    outside.in_branch = false;
    const Text rest = fresh('k');
    return form({"shift", rest, using_procedure(rest, size - 1, outside)});
  }

  Text make_call_cc(int size, const Scope& scope) {
    const Text name = fresh('k');
    const Text body = size > 8 && !one_in(3) ? expression(size - 1, with(scope, name))
                                             : using_procedure(name, size - 1, scope);
    return form({"call/cc", lambda(name, body)});
  }

  // A procedure whose result depends on every operand, and on their order.
  Text combiner(int operands, int size, const Scope& scope) {
    if (operands == 2 && one_in(2)) return "-";
    std::vector<Text> parameters;
    Text body = expression(size, scope);
    for (int i = 0; i < operands; ++i) {
      parameters.push_back(fresh('x'));
      body = form({"+", form({"*", std::to_string(i + 2), parameters.back()}), body});
    }
    return form({"lambda", form(parameters), body});
  }

  Text make_pcall(int size, const Scope& scope) {
    ++forks_;
    const Scope inner = with(scope, &Scope::in_branch);
    const int operands = one_in(4) ? 1 + below(3) : 2;
    std::vector<Text> parts{"pcall", combiner(operands, size / 4, scope)};
    if (one_in(8)) parts[1] = form({"begin", expression(size / 4, inner), parts[1]});
    for (int i = 0; i < operands; ++i) {
      const int share = size / (operands + 1) + below(size / operands);
      const bool only_a_wind = winds_ && one_in(3);
      parts.push_back(only_a_wind ? make_wind(2, inner)
                                  : sometimes_slow(expression(std::min(share, size - 1), inner)));
    }
    return form(parts);
  }

  // What a thunk does besides its effects. Fuel keeps a capture from bringing itself about again.
  Text control_for_thunk(const Scope& scope) {
    if (raises_ && scope.in_handler_extent && one_in(2)) return make_raise(2, scope);
    if (!scope.controllers.empty() && one_in(2))
      return while_fuel_lasts(make_capture(2, scope), "0");
    if (!scope.procedures.empty() && one_in(2)) return while_fuel_lasts(make_call(2, scope), "0");
    if (jumps_ && one_in(2)) return make_call_cc(2, scope);
    const Text controller = fresh('c');
    Scope inner;
    inner.controllers = {controller};
    return spawn(controller, emit(make_capture(2, inner)));
  }

  // A thunk of two effects shows whether a capture can split it.
  Text wind_thunk(int mark, const Scope& scope) {
    const Text number = std::to_string(mark);
    const Text effect = sometimes_slow(emit(number));
    if (controls_in_thunks_ && one_in(2)) {
      return thunk(form({"begin", effect, emit(control_for_thunk(scope))}));
    }
    if (bindings_ && one_in(2)) return thunk(emit(form({"+", number, "(setting)"})));
    if (!one_in(4)) return thunk(effect);
    const Text second = counters_ ? form({"box-fetch-and-add!", counter(), number}) : emit(number);
    return thunk(form({"begin", effect, sometimes_slow(second)}));
  }

  Text wind(const Text& body, const Scope& scope) {
    const int mark = 100 + ++constants_;
    return form({"dynamic-wind", wind_thunk(mark, scope), thunk(body), wind_thunk(-mark, scope)});
  }

  Text make_wind(int size, const Scope& scope) {
    return wind(expression(size - (scope.in_branch ? 2 : 1), scope), scope);
  }

  Text make_handler(int size, const Scope& scope) {
    const Text raised = fresh('x');
    const Text limit = one_in(2) ? "1000000" : std::to_string(constants_ + below(5));
    const Text body = expression(size - 1 - size / 4, with(scope, &Scope::in_handler_extent));
    const Text handler = let(raised, "(code raised)",
                             form({"+", raised, expression(size / 4, with(scope, raised))}));
    if (one_in(2)) return form({"with-exception-handler", lambda("raised", handler), thunk(body)});
    const Text clause = form({form({"<", "(code raised)", limit}), handler});
    return form({"guard", form({"raised", clause}), body});
  }

  Text make_raise(int size, const Scope& scope) {
    return form({one_in(3) ? "raise" : "raise-continuable", expression(size - 1, scope)});
  }

  Text make_update(int size, const Scope& scope) {
    const Text box = counter();
    const Text operand = expression(size - 1, scope);
    return one_in(2) ? form({"box-fetch-and-add!", box, operand})
                     : form({"store!", box, form({"+", form({"unbox", box}), operand})});
  }

  Text make_variable(int size, const Scope& scope) {
    const Text name = fresh('v');
    const Text value = leaf(scope);
    const Text body = scope.variables.empty() ? top_level(size, with(scope, name))
                                              : expression(size - 1, with(scope, name));
    return let(name, value, form({"+", body, name}));
  }

  Text make_assignment(int size, const Scope& scope) {
    const Text& name = pick(scope.variables);
    const Text operand = expression(size - 1, scope);
    const Text sum = one_in(2) ? form({"+", name, operand}) : form({"+", operand, name});
    return form({"begin", form({"set!", name, sum}), constant()});
  }

  Text make_recursion(int size, const Scope& scope) {
    const Text name = fresh('r');
    const Text count = fresh('x');
    const Text turns = concurrent_ ? std::to_string(1 + below(2)) : std::to_string(1 + below(3));
    const auto [step, last] = two(size - 2, with(scope, count), scope);
    const Text again = form({name, form({"-", count, "1"})});
    const Text turn = one_in(3) ? form({"begin", emit(step), again}) : difference(step, again);
    const Text body = form({"if", form({"<", count, "1"}), last, turn});
    if (one_in(2)) return form({"let", name, form({form({count, turns})}), body});
    return form({"letrec", form({form({name, lambda(count, body)})}), form({name, turns})});
  }

  // Two values, which may come by way of a continuation or subcontinuation, and through a wind.
  Text make_values(int size, const Scope& scope) {
    const auto [first, second] = two(size - 1, scope, scope);
    Text producer = form({"values", first, second});
    if (!scope.controllers.empty() && one_in(2)) {
      const Text& controller = pick(scope.controllers);
      producer = let("x0", first, form({controller, lambda("k0", form({"k0", "x0", constant()}))}));
      producer = form({"begin", emit(second), producer});
    } else if (jumps_ && one_in(2)) {
      const Text name = fresh('m');
      producer = form({"call/cc", lambda(name, emit(form({name, first, second})))});
    }
    if (winds_ && one_in(3)) producer = wind(producer, scope);
    return form({"call-with-values", thunk(producer), combiner(2, 1, scope)});
  }

  // The binding is read after the body too, which may by then have been moved.
  Text make_binding(int size, const Scope& scope) {
    const Text binding = form({form({"setting", constant()})});
    const Text body = expression(size - 1, with(scope, &Scope::in_binding));
    return form({"parameterize", binding, form({"+", body, "(setting)"})});
  }

  bool must_shelve_ = false;
  int forks_ = 0;
  int shelves_used_ = 0;
};

}  // namespace

std::string generate(Dialect dialect, std::uint64_t seed) {
  return Generator(dialect == Dialect::concurrent, seed).program();
}

}  // namespace graft::oracle
