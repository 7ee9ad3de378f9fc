#include "repl/semantics/primitives.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

namespace graft::semantics {
namespace {

// Thrown by a primitive, and turned into an error of the program.
struct WrongArgument {
  const char* wanted;
  Term found;
};

Term checked(const Term& term, Kind kind, const char* wanted) {
  if (!term.is(kind)) throw WrongArgument{wanted, term};
  return term;
}

Term procedure(const Term& term) {
  if (!term.is_procedure()) throw WrongArgument{"a procedure", term};
  return term;
}

Tag integer(const Term& term) { return checked(term, Kind::number, "a number").tag(); }
Term number(Tag value) { return Term(Kind::number, value); }

Term::Parts items_of(const Term& list) {
  Term::Parts items;
  const Term* rest = &list;
  for (; rest->is(Kind::pair); rest = &(*rest)[1]) items.push_back((*rest)[0]);
  if (!rest->is(Kind::empty_list)) throw WrongArgument{"a list", list};
  return items;
}

[[noreturn]] void overflow() { throw NoVerdict("a number needs more than 64 bits"); }

Tag plus(Tag a, Tag b) {
  if (__builtin_add_overflow(a, b, &a)) overflow();
  return a;
}
Tag minus(Tag a, Tag b) {
  if (__builtin_sub_overflow(a, b, &a)) overflow();
  return a;
}
Tag times(Tag a, Tag b) {
  if (__builtin_mul_overflow(a, b, &a)) overflow();
  return a;
}
Tag remainder_of(Tag a, Tag b) {
  if (b == 0) throw WrongArgument{"a divisor other than zero", number(b)};
  return b == -1 ? 0 : a % b;
}
Tag modulo_of(Tag a, Tag b) {
  const Tag rest = remainder_of(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}
Tag quotient_of(Tag a, Tag b) { return b == -1 ? minus(0, a) : (a - remainder_of(a, b)) / b; }
Tag divided(Tag a, Tag b) {
  if (remainder_of(a, b) != 0) throw NoVerdict("a quotient is not an integer");
  return quotient_of(a, b);
}
Tag least(Tag a, Tag b) { return std::min(a, b); }
Tag greatest(Tag a, Tag b) { return std::max(a, b); }

template <Tag (*Combine)(Tag, Tag)>
Term fold(Arguments arguments) {
  Tag result = integer(arguments[0]);
  for (const Term& argument : arguments.subspan(1)) result = Combine(result, integer(argument));
  return number(result);
}

template <Tag (*Combine)(Tag, Tag), Tag Identity>
Term fold_with_identity(Arguments arguments) {
  if (arguments.size() > 1) return fold<Combine>(arguments);
  return number(arguments.empty() ? Identity : Combine(Identity, integer(arguments[0])));
}

template <class Order>
Term compare(Arguments arguments) {
  bool holds = true;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    holds = Order()(integer(arguments[i - 1]), integer(arguments[i])) && holds;
  }
  return boolean(holds);
}

template <Kind Wanted>
Term has_kind(Arguments arguments) {
  return boolean(arguments[0].is(Wanted));
}

// Each step is 0 for a car and 1 for a cdr.
template <std::size_t... Steps>
Term select(Arguments arguments) {
  Term part = arguments[0];
  for (const std::size_t step : {Steps...}) part = checked(part, Kind::pair, "a pair")[step];
  return part;
}

// Substitution copies terms, so two that look alike may or may not be one object.
Term is_eqv(Arguments arguments) {
  const Term& first = arguments[0];
  if (first != arguments[1]) return boolean(false);
  const bool has_label = first.is(Kind::parameter) || first.is(Kind::one_shot);
  if (!has_label && (!first.parts().empty() || first.is(Kind::string))) {
    throw NoVerdict("pairs, strings and procedures have no identity for eq? or eqv? to compare");
  }
  return boolean(true);
}

Term append(Arguments lists) {
  if (lists.empty()) return Term(Kind::empty_list);
  if (lists.size() == 1) return lists[0];
  const Term::Parts items = items_of(lists[0]);
  return list_of({items.data(), items.size()}, append(lists.subspan(1)));
}

Term reverse(Arguments arguments) {
  Term result(Kind::empty_list);
  for (const Term& item : items_of(arguments[0])) result = Term(Kind::pair, 0, {item, result});
  return result;
}

Term spread(Arguments arguments) {
  Term::Parts parts(arguments.begin(), arguments.end() - 1);
  for (const Term& item : items_of(arguments.back())) parts.push_back(item);
  return call(std::move(parts));
}

Term raising(const Term& message, Arguments irritants) {
  const Term error(Kind::error, 0, {message, list_of(irritants)});
  return call({*primitive_named("raise"), error}, Call::rule);
}

Term call_of(const Term& thunk) { return call({procedure(thunk)}, Call::rule); }

Term wind(Arguments thunks) {
  return {Kind::dynamic_wind, 0, {call_of(thunks[1]), call_of(thunks[0]), call_of(thunks[2])}};
}

Term check_procedure(Arguments arguments) { return procedure(arguments[0]); }
Term check_box(Arguments arguments) { return checked(arguments[0], Kind::box, "a box"); }
Term check_nothing(Arguments /*any*/) { return unspecified(); }

Term check_no_option(Arguments arguments) {
  if (arguments.size() > 1) throw NoVerdict("ports and converters are outside the calculus");
  return unspecified();
}

constexpr std::size_t many = std::numeric_limits<std::size_t>::max();

struct Primitive {
  std::string_view name;
  std::size_t least_arguments;
  std::size_t most_arguments;
  Term (*compute)(Arguments);  // With an effect, it only checks the arguments.
  Effect effect = Effect::none;
};

constexpr Primitive primitives[] = {
    {"+", 0, many, fold_with_identity<plus, 0>},
    {"-", 1, many, fold_with_identity<minus, 0>},
    {"*", 0, many, fold_with_identity<times, 1>},
    {"/", 1, many, fold_with_identity<divided, 1>},
    {"quotient", 2, 2, fold<quotient_of>},
    {"remainder", 2, 2, fold<remainder_of>},
    {"modulo", 2, 2, fold<modulo_of>},
    {"min", 1, many, fold<least>},
    {"max", 1, many, fold<greatest>},
    {"abs", 1, 1,
     [](Arguments a) { return integer(a[0]) < 0 ? number(minus(0, a[0].tag())) : a[0]; }},
    {"add1", 1, 1, [](Arguments a) { return number(plus(integer(a[0]), 1)); }},
    {"sub1", 1, 1, [](Arguments a) { return number(minus(integer(a[0]), 1)); }},
    {"=", 2, many, compare<std::equal_to<>>},
    {"<", 2, many, compare<std::less<>>},
    {">", 2, many, compare<std::greater<>>},
    {"<=", 2, many, compare<std::less_equal<>>},
    {">=", 2, many, compare<std::greater_equal<>>},
    {"zero?", 1, 1, [](Arguments a) { return boolean(integer(a[0]) == 0); }},
    {"positive?", 1, 1, [](Arguments a) { return boolean(integer(a[0]) > 0); }},
    {"negative?", 1, 1, [](Arguments a) { return boolean(integer(a[0]) < 0); }},
    {"even?", 1, 1, [](Arguments a) { return boolean(integer(a[0]) % 2 == 0); }},
    {"odd?", 1, 1, [](Arguments a) { return boolean(integer(a[0]) % 2 != 0); }},

    {"not", 1, 1, [](Arguments a) { return boolean(a[0].is_false()); }},
    {"eq?", 2, 2, is_eqv},
    {"eqv?", 2, 2, is_eqv},
    {"equal?", 2, 2,
     [](Arguments a) { return a[0].is_procedure() ? is_eqv(a) : boolean(a[0] == a[1]); }},
    {"number?", 1, 1, has_kind<Kind::number>},
    {"integer?", 1, 1, has_kind<Kind::number>},
    {"boolean?", 1, 1, has_kind<Kind::boolean>},
    {"symbol?", 1, 1, has_kind<Kind::symbol>},
    {"string?", 1, 1, has_kind<Kind::string>},
    {"null?", 1, 1, has_kind<Kind::empty_list>},
    {"pair?", 1, 1, has_kind<Kind::pair>},
    {"error-object?", 1, 1, has_kind<Kind::error>},
    {"procedure?", 1, 1, [](Arguments a) { return boolean(a[0].is_procedure()); }},

    {"cons", 2, 2, [](Arguments a) { return list_of(a.first(1), a[1]); }},
    {"car", 1, 1, select<0>},
    {"cdr", 1, 1, select<1>},
    {"caar", 1, 1, select<0, 0>},
    {"cadr", 1, 1, select<1, 0>},
    {"cdar", 1, 1, select<0, 1>},
    {"cddr", 1, 1, select<1, 1>},
    {"caddr", 1, 1, select<1, 1, 0>},
    {"list", 0, many, [](Arguments a) { return list_of(a); }},
    {"length", 1, 1, [](Arguments a) { return number(static_cast<Tag>(items_of(a[0]).size())); }},
    {"append", 0, many, append},
    {"reverse", 1, 1, reverse},

    {"apply", 2, many, spread},
    {"values", 0, many, values_of},
    {"call-with-values", 2, 2,
     [](Arguments a) {
       return Term(Kind::receive, 0, {call_of(a[0]), a[1]});
     }},
    {"dynamic-wind", 3, 3, wind},
    {"with-exception-handler", 2, 2,
     [](Arguments a) {
       return Term(Kind::handle, 0, {call_of(a[1]), procedure(a[0])});
     }},
    {"error", 1, many, [](Arguments a) { return raising(a[0], a.subspan(1)); }},

    {"spawn", 1, 1, check_procedure, Effect::spawn},
    {"spawn/one-shot", 1, 1, check_procedure, Effect::spawn_one_shot},
    {" spawn", 1, 1, check_procedure, Effect::spawn_for_guard},
    {"call/cc", 1, 1, check_procedure, Effect::call_cc},
    {"call-with-current-continuation", 1, 1, check_procedure, Effect::call_cc},
    {"raise", 1, 1, check_nothing, Effect::raise},
    {"raise-continuable", 1, 1, check_nothing, Effect::raise_continuable},
    {"make-parameter", 1, 2, check_no_option, Effect::make_parameter},
    {"box", 1, 1, check_nothing, Effect::make_box},
    {"unbox", 1, 1, check_box, Effect::unbox},
    {"set-box!", 2, 2, check_box, Effect::set_box},
    {"box-fetch-and-add!", 2, 2, check_box, Effect::fetch_and_add},
    {"display", 1, 2, check_no_option, Effect::display},
    {"write", 1, 2, check_no_option, Effect::write},
    {"newline", 0, 0, check_nothing, Effect::newline},
};

}  // namespace

std::optional<Term> primitive_named(std::string_view name) {
  const auto* found = std::ranges::find(primitives, name, &Primitive::name);
  if (found == std::end(primitives)) return std::nullopt;
  return Term(Kind::primitive, found - std::begin(primitives));
}

std::string_view name_of_primitive(const Term& primitive) {
  return spelling_of(name_of(primitives[primitive.tag()].name));
}

Effect effect_of(const Term& primitive) { return primitives[primitive.tag()].effect; }

std::optional<Term> apply_primitive(const Term& primitive, Arguments arguments) {
  const Primitive& row = primitives[primitive.tag()];
  if (arguments.size() < row.least_arguments || arguments.size() > row.most_arguments) {
    return failure("wrong number of arguments for", {&primitive, 1});
  }
  try {
    Term result = row.compute(arguments);
    return row.effect == Effect::none ? std::optional(std::move(result)) : std::nullopt;
  } catch (const WrongArgument& wrong) {
    return failure(std::string(row.name) + ": expected " + wrong.wanted + ", got",
                   {&wrong.found, 1});
  }
}

Term failure(const std::string& message, Arguments irritants) {
  return raising(string(message), irritants);
}

Term list_of(Arguments items, Term tail) {
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    tail = Term(Kind::pair, 0, {*item, tail});
  }
  return tail;
}

Term values_of(Arguments items) {
  return items.size() == 1 ? items[0] : Term(Kind::values, 0, {items.begin(), items.end()});
}

Term sum_of(const Term& left, const Term& right) { return number(plus(left.tag(), right.tag())); }

}  // namespace graft::semantics
