// The layouts of heap objects, and how to make them. An object that was made since the last poll is
// young, so its fields may be filled directly; every later store goes through a setter.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <new>
#include <span>
#include <string>
#include <string_view>

#include "interp/object/mutator.h"
#include "interp/object/value.h"

namespace graft::interp {

struct Pair {
  Value head;
  Value tail;

  [[nodiscard]] Value car() const { return load_slot(head); }
  [[nodiscard]] Value cdr() const { return load_slot(tail); }
  void set_car(Value value) { write_slot(this, head, value); }
  void set_cdr(Value value) { write_slot(this, tail, value); }
  [[nodiscard]] Value value() const { return Value::pointer(this, Value::pair_tag); }
};

template <Type kind>
struct HeapObject {
  static constexpr Type type = kind;
  Header header;

  [[nodiscard]] Value value() const {
    return Value::pointer(this, kind == Type::procedure ? Value::procedure_tag : Value::object_tag);
  }
};

// An object that is a header and then a row of values.
template <Type kind>
struct Row : HeapObject<kind> {
  [[nodiscard]] std::size_t size() const { return this->header.length(); }
  [[nodiscard]] Value operator[](std::size_t i) const { return load_slot(slots()[i]); }
  void set(std::size_t i, Value value) { write_slot(this, slots()[i], value); }
  Value* slots() { return reinterpret_cast<Value*>(this + 1); }
  [[nodiscard]] const Value* slots() const { return reinterpret_cast<const Value*>(this + 1); }
  [[nodiscard]] std::span<const Value> elements() const { return {slots(), size()}; }
};

template <Type kind, class Element>
struct RawArray : HeapObject<kind> {
  [[nodiscard]] std::size_t size() const { return this->header.length(); }
  Element* data() { return reinterpret_cast<Element*>(this + 1); }
  [[nodiscard]] const Element* data() const { return reinterpret_cast<const Element*>(this + 1); }
  std::span<Element> elements() { return {data(), size()}; }
  [[nodiscard]] std::span<const Element> elements() const { return {data(), size()}; }
};

struct Vector : Row<Type::vector> {
  static constexpr std::string_view description = "a vector";
};

// Any number of results but one, on their way to a receiver.
struct MultipleValues : Row<Type::values> {};

// Slot 0 is the RecordType, and the fields follow.
struct Record : Row<Type::record> {
  static constexpr std::string_view description = "a record";
};

struct RecordType : HeapObject<Type::record_type> {
  static constexpr std::string_view description = "a record type";
  Value name;         // A symbol.
  Value field_names;  // A vector of symbols.
};

// A box of SRFI 111, and also the home of an assigned variable.
struct Box : HeapObject<Type::box> {
  static constexpr std::string_view description = "a box";
  Value contents;

  [[nodiscard]] Value get() const { return load_slot(contents); }
  void set(Value value) { write_slot(this, contents, value); }
};

// UTF-32, for constant-time access.
struct String : RawArray<Type::string, char32_t> {
  static constexpr std::string_view description = "a string";
  [[nodiscard]] std::u32string_view view() const { return {data(), size()}; }
};

struct Bytevector : RawArray<Type::bytevector, std::uint8_t> {
  static constexpr std::string_view description = "a bytevector";
};

// What the printer and the collector need to know of a procedure's code.
struct CodeInfo {
  Value name = Value::boolean(false);  // A symbol, or #f.
  const char* kind = "procedure";      // As in #<procedure name>.
  Managed* owner = nullptr;            // Keeps the code alive. Null if it is never freed.
};

// Everything that can be called. The captured values follow.
struct Procedure : HeapObject<Type::procedure> {
  static constexpr std::string_view description = "a procedure";
  const CodeInfo* code;

  Value* captured() { return reinterpret_cast<Value*>(this + 1); }
};

// For a length that no machine could hold.
[[noreturn]] void throw_too_large(std::size_t length);

// Makes a T of `length` (see Header) with nothing but its header filled in.
template <class T>
T& allocate(std::size_t length, Mutator& mutator = Mutator::current()) {
  if (length > Header::max_length) [[unlikely]] {
    throw_too_large(length);
  }
  const Header header(T::type, length);
  return *reinterpret_cast<T*>(new (mutator.allocate(header.words())) Header(header));
}

// Makes a T whose fields are all Values, given in order.
template <class T, class... Fields>
T& make(Fields... fields) {
  static_assert(sizeof(T) == (1 + sizeof...(fields)) * sizeof(Word));
  T& object = allocate<T>(sizeof...(fields));
  auto* slot = reinterpret_cast<Value*>(&object) + 1;
  ((*slot++ = fields), ...);
  return object;
}

template <class T>
T& make_row(std::span<const Value> values) {
  T& row = allocate<T>(values.size());
  std::copy(values.begin(), values.end(), row.slots());
  return row;
}

inline Value cons(Value car, Value cdr) {
  return (new (Mutator::current().allocate(2)) Pair{car, cdr})->value();
}
inline Value car(Value pair) { return pair.as_pair().car(); }
inline Value cdr(Value pair) { return pair.as_pair().cdr(); }

inline Value make_flonum(double x) {
  Value result;
  if (Value::try_immediate_flonum(x, result)) return result;
  auto& box = allocate<RawArray<Type::flonum, double>>(1);
  *box.data() = x;
  return box.value();
}

inline Value make_list(std::span<const Value> items, Value tail = Value::nil()) {
  for (std::size_t i = items.size(); i-- > 0;) tail = cons(items[i], tail);
  return tail;
}
inline Value make_list(std::initializer_list<Value> items) {
  return make_list(std::span(items.begin(), items.size()));
}

// One value stands for itself.
inline Value make_values(std::span<const Value> values) {
  return values.size() == 1 ? values[0] : make_row<MultipleValues>(values).value();
}

inline Value make_symbol(std::string_view name) { return Value::symbol(Symbol::intern(name)); }
Value make_vector(std::size_t size, Value fill);
Value make_string(std::u32string_view text);
// For text that graft itself or the system supplies. A byte that is not UTF-8 becomes U+FFFD.
Value make_string(std::string_view utf8);
std::string to_utf8(std::u32string_view text);

// The length of a proper list, or -1 for a dotted or circular one.
std::int64_t list_length(Value list);

}  // namespace graft::interp
