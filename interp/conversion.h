// How values pass between C++ and Scheme. Nothing here is for a program to name.
//
// The templates only pack and unpack a Datum. The library converts that in one visit to the heap,
// so no header needs to know how a Scheme value is laid out.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace graft::interp {
struct Handle;
}

namespace graft::conversion {

using Handle = std::shared_ptr<const interp::Handle>;
struct Datum;

// What a C++ type accepts.
struct Shape {
  enum class Kind { anything, boolean, integer, real, string, sequence };
  Kind kind;
  std::int64_t min = 0;
  std::uint64_t max = 0;
  const Shape* element = nullptr;
};

struct Function {
  std::vector<Shape> parameters;
  std::function<Datum(std::span<Datum>)> body;
};

struct Datum {
  // An integer that comes from Scheme is signed just when its Shape allows negative numbers.
  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string,
               std::vector<Datum>, Handle, std::shared_ptr<Function>>
      value;
};

template <class T>
struct Convert {
  static_assert(sizeof(T) == 0,
                "graft converts bool, integers, floating-point numbers, strings, std::vector, "
                "graft::Object, and functions of those that are not generic or overloaded");
};

template <class T>
Datum pack(T&& value) {
  return Convert<std::decay_t<T>>::pack(std::forward<T>(value));
}

// A T that a Datum holds as a Stored.
template <class T, class Stored>
struct StoredAs {
  static Datum pack(T value) { return {static_cast<Stored>(std::move(value))}; }
  static T unpack(Datum& datum) { return static_cast<T>(std::move(std::get<Stored>(datum.value))); }
};

template <>
struct Convert<bool> : StoredAs<bool, bool> {
  static constexpr Shape shape{Shape::Kind::boolean};
};

// Characters are left out, so that they may yet become Scheme's.
template <class T>
concept Integer =
    std::integral<T> && !std::same_as<T, bool> && sizeof(T) <= sizeof(std::int64_t) &&
    (std::same_as<T, std::make_signed_t<T>> || std::same_as<T, std::make_unsigned_t<T>>);

template <Integer T>
struct Convert<T>
    : StoredAs<T, std::conditional_t<std::is_signed_v<T>, std::int64_t, std::uint64_t>> {
  static constexpr Shape shape{Shape::Kind::integer, std::numeric_limits<T>::min(),
                               std::numeric_limits<T>::max()};
};

template <std::floating_point T>
struct Convert<T> : StoredAs<T, double> {
  static constexpr Shape shape{Shape::Kind::real};
};

template <>
struct Convert<std::string> : StoredAs<std::string, std::string> {
  static constexpr Shape shape{Shape::Kind::string};
};
template <>
struct Convert<std::string_view> {
  static Datum pack(std::string_view text) { return {std::string(text)}; }
};
template <>
struct Convert<const char*> {
  static Datum pack(const char* text) {
    return text != nullptr ? Datum{std::string(text)} : Datum{false};
  }
};
template <>
struct Convert<char*> : Convert<const char*> {};

template <class T>
struct Convert<std::vector<T>> {
  static constexpr Shape shape{Shape::Kind::sequence, 0, 0, &Convert<T>::shape};
  static Datum pack(const std::vector<T>& items) {
    std::vector<Datum> packed;
    packed.reserve(items.size());
    for (const T& item : items) packed.push_back(Convert<T>::pack(item));
    return {std::move(packed)};
  }
  static std::vector<T> unpack(Datum& datum) {
    std::vector<T> items;
    for (Datum& item : std::get<std::vector<Datum>>(datum.value)) {
      items.push_back(Convert<T>::unpack(item));
    }
    return items;
  }
};

// The last argument only tells the signature.
template <class Callable, class Result, class... Parameters>
Datum pack_function(Callable callable, std::function<Result(Parameters...)>* /*signature*/) {
  // Shared, since a std::function cannot hold what can only be moved.
  auto body = [shared = std::make_shared<Callable>(std::move(callable))](std::span<Datum> data) {
    const auto invoke = [&]<std::size_t... i>(std::index_sequence<i...>)->decltype(auto) {
      return (*shared)(Convert<std::decay_t<Parameters>>::unpack(data[i])...);
    };
    if constexpr (std::is_void_v<Result>) {
      invoke(std::index_sequence_for<Parameters...>());
      return Datum();
    } else {
      return pack(std::decay_t<Result>(invoke(std::index_sequence_for<Parameters...>())));
    }
  };
  return {std::make_shared<Function>(
      Function{{Convert<std::decay_t<Parameters>>::shape...}, std::move(body)})};
}

template <class T>
using FunctionLike = decltype(std::function(std::declval<T>()));

template <class T>
requires requires { typename FunctionLike<T>; }
struct Convert<T> {
  static Datum pack(T callable) {
    return pack_function(std::move(callable), static_cast<FunctionLike<T>*>(nullptr));
  }
};

}  // namespace graft::conversion
