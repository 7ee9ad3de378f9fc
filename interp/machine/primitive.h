// Procedures written in C++. The C++ signature gives the arity and the type checks, and the row
// gives the name and the help:
//
//   Value vector_ref(const Vector& vector, Index k) { ... }
//   primitive<vector_ref>("(vector-ref vector k)", "Returns element K of VECTOR.")
//
// A primitive never calls Scheme and never polls, so no value moves while it runs. It reports a
// fault by throwing Error. A name that starts with % is for the prelude only.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "interp/object/error.h"
#include "interp/object/managed.h"
#include "interp/object/objects.h"
#include "runtime/threads/wait.h"

namespace graft::interp {

// As a last parameter: all the remaining arguments.
using Rest = std::span<const Value>;

// A fixnum that is not negative.
struct Index {
  std::size_t value;
  operator std::size_t() const { return value; }
};

// Argument<T>::from checks a value and converts it to a parameter of type T, T& or const T&.
// Specialise it for further types. A parameter of type T* or std::optional<T> may be left out.
template <class T>
struct Argument {
  static T& from(Value value) {
    if constexpr (std::derived_from<T, Managed>) {
      if (T* object = Managed::from<T>(value)) return *object;
    } else {
      if (value.is<T>()) return value.as<T>();
    }
    throw_wrong_type(T::description, value);
  }
};
template <>
struct Argument<Value> {
  static Value from(Value value) { return value; }
};
template <>
struct Argument<bool> {
  static bool from(Value value) { return value.is_true(); }
};
template <>
struct Argument<Pair> {
  static Pair& from(Value value) {
    if (!value.is_pair()) throw_wrong_type("a pair", value);
    return value.as_pair();
  }
};
template <>
struct Argument<Symbol> {
  static Symbol from(Value value) {
    if (!value.is_symbol()) throw_wrong_type("a symbol", value);
    return value.as_symbol();
  }
};
template <>
struct Argument<char32_t> {
  static char32_t from(Value value) {
    if (!value.is_character()) throw_wrong_type("a character", value);
    return value.as_character();
  }
};
template <>
struct Argument<Index> {
  static Index from(Value value) {
    if (value.has_type(Type::bignum)) throw Error("this integer is out of range:", {value});
    if (!value.is_fixnum() || value.as_fixnum() < 0) {
      throw_wrong_type("an exact integer that is not negative", value);
    }
    return {static_cast<std::size_t>(value.as_fixnum())};
  }
};

// What a primitive may return, besides void. An integer must fit in a fixnum.
inline Value to_value(Value value) { return value; }
inline Value to_value(bool truth) { return Value::boolean(truth); }
inline Value to_value(char32_t c) { return Value::character(c); }
inline Value to_value(Symbol symbol) { return Value::symbol(symbol); }
inline Value to_value(double x) { return make_flonum(x); }
inline Value to_value(std::integral auto n) { return Value::fixnum(static_cast<std::int64_t>(n)); }

// "(vector-ref vector k)" gives vector-ref.
constexpr std::string_view name_in_signature(std::string_view signature) {
  return signature.substr(1, signature.find_first_of(" )") - 1);
}

struct Primitive {
  static constexpr std::uint32_t any_number = UINT32_MAX;

  // The caller has checked the count.
  Value (*function)(const Value* arguments, std::size_t count);
  std::uint32_t min_arguments;
  std::uint32_t max_arguments;
  // It may return Value::suspended() (see services.h), so it is called like a Scheme procedure
  // and not from within an expression.
  bool may_wait;
  std::string_view signature;
  std::string_view help;
  // It has no effect, so it can be abandoned at any point, or run twice. See calculations().
  bool is_pure = false;
  // For one that was waiting, and has been stopped after its wait came to `outcome` but before it
  // returned. Gives back what it was handed, or returns false if that cannot be undone.
  using Undo = bool (*)(Value arguments, const threads::Wait& wait, threads::Wait::State outcome);
  Undo undo = nullptr;
  // It tells a search of schedules what it accesses, so it must not be open-coded.
  bool is_watched = false;

  [[nodiscard]] constexpr std::string_view name() const { return name_in_signature(signature); }
  [[nodiscard]] constexpr bool accepts(std::size_t count) const {
    return count >= min_arguments && count <= max_arguments;
  }
};

namespace detail {

template <class T>
struct Parameter {
  static constexpr bool required = true;
  static decltype(auto) take(const Value* arguments, std::size_t /*count*/, std::size_t i) {
    return Argument<T>::from(arguments[i]);
  }
};
template <class T>
struct Parameter<std::optional<T>> {
  static constexpr bool required = false;
  static std::optional<T> take(const Value* arguments, std::size_t count, std::size_t i) {
    return i < count ? std::optional<T>(Argument<T>::from(arguments[i])) : std::nullopt;
  }
};
template <class T>
struct Parameter<T*> {
  static constexpr bool required = false;
  static T* take(const Value* arguments, std::size_t count, std::size_t i) {
    return i < count ? &Argument<std::remove_const_t<T>>::from(arguments[i]) : nullptr;
  }
};
template <>
struct Parameter<Rest> {
  static constexpr bool required = false;
  static Rest take(const Value* arguments, std::size_t count, std::size_t i) {
    return i < count ? Rest(arguments + i, count - i) : Rest();
  }
};

template <auto function>
struct Adapter;

template <class Result, class... Parameters, Result (*function)(Parameters...)>
struct Adapter<function> {
  static constexpr std::uint32_t min =
      (0U + ... + (Parameter<std::remove_cvref_t<Parameters>>::required ? 1U : 0U));
  static constexpr std::uint32_t max =
      (std::same_as<Parameters, Rest> || ...) ? Primitive::any_number : sizeof...(Parameters);

  // Braces convert the arguments from left to right, so that an error names the first bad one.
  struct Invocation {
    explicit Invocation(Parameters... converted) {
      if constexpr (std::is_void_v<Result>) {
        function(converted...);
      } else {
        result = to_value(function(converted...));
      }
    }
    Value result = Value::unspecified();
  };

  template <std::size_t... i>
  static Value invoke([[maybe_unused]] const Value* arguments, [[maybe_unused]] std::size_t count,
                      std::index_sequence<i...> /*indexes*/) {
    return Invocation{Parameter<std::remove_cvref_t<Parameters>>::take(arguments, count, i)...}
        .result;
  }
  static Value call(const Value* arguments, std::size_t count) {
    return invoke(arguments, count, std::index_sequence_for<Parameters...>());
  }
};

}  // namespace detail

template <auto function>
constexpr Primitive primitive(std::string_view signature, std::string_view help) {
  using Adapter = detail::Adapter<function>;
  return {&Adapter::call, Adapter::min, Adapter::max, false, signature, help};
}

template <auto function>
constexpr Primitive waiting_primitive(std::string_view signature, std::string_view help,
                                      Primitive::Undo undo = nullptr) {
  Primitive row = primitive<function>(signature, help);
  row.may_wait = true;
  row.undo = undo;
  return row;
}

using PrimitiveTable = std::span<const Primitive>;

// The rows of tables in which only a name that ends in ! has an effect, with the rest marked pure.
inline std::vector<Primitive> calculations(std::initializer_list<PrimitiveTable> tables) {
  std::vector<Primitive> rows;
  for (const PrimitiveTable table : tables) rows.insert(rows.end(), table.begin(), table.end());
  for (Primitive& row : rows) row.is_pure = !row.name().ends_with('!');
  return rows;
}

}  // namespace graft::interp
