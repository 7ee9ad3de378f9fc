// A Scheme value is one tagged word. The low bits say what it is:
//
//   ...x00  fixnum     62 bits, shifted left by two
//   ...x10  flonum     a double, rotated so that two exponent bits form the tag
//   ...001  pair       points at two words, with no header
//   ...011  procedure  points at a header
//   ...101  object     points at a header, which gives the type
//   ...111  immediate  the low byte tells constants, characters and symbols apart
//
// The collector moves pairs, procedures and objects, but only at a poll. Between polls, and so
// throughout any primitive, a Value is safe in a C++ variable. Across one it needs a Root.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "interp/object/symbol.h"

namespace graft::interp {

using Word = std::uint64_t;

enum class Type : std::uint8_t {
  // Every word after the header is a Value.
  vector,
  record,
  record_type,
  box,
  values,
  ratio,
  complex,
  error,
  snapshot,
  subtree,
  branch_label,
  // The collector knows each of these layouts.
  procedure,
  frames,
  foreign,
  // No word after the header is a Value.
  string,
  bytevector,
  flonum,
  bignum,
};

// The low byte of a word whose tag is `immediate`. Headers and forwarding addresses are among
// them so that the collector can tell either from the car of a pair.
enum class Immediate : std::uint8_t {
  constant = 0x07,
  character = 0x0F,
  symbol = 0x17,
  header = 0x1F,
  forward = 0x27,
};

// The first word of every heap object but a pair.
class Header {
 public:
  static constexpr std::size_t max_length = (std::size_t{1} << 48) - 1;

  constexpr Header(Type type, std::size_t length)
      : bits_(length << 16 | static_cast<Word>(type) << 8 | static_cast<Word>(Immediate::header)) {}

  [[nodiscard]] constexpr Type type() const { return static_cast<Type>(bits_ >> 8 & 0xFF); }
  // Characters in a string, bytes in a bytevector, and otherwise words after the header.
  [[nodiscard]] constexpr std::size_t length() const { return bits_ >> 16; }
  // The size of the whole object.
  [[nodiscard]] constexpr std::size_t words() const {
    if (type() == Type::string) return 1 + (length() + 1) / 2;
    if (type() == Type::bytevector) return 1 + (length() + 7) / 8;
    return 1 + length();
  }

 private:
  Word bits_;
};

struct Pair;

class Value {
 public:
  static constexpr Word pair_tag = 1;
  static constexpr Word procedure_tag = 3;
  static constexpr Word object_tag = 5;
  static constexpr std::int64_t fixnum_max = (std::int64_t{1} << 61) - 1;
  static constexpr std::int64_t fixnum_min = -fixnum_max - 1;

  Value() = default;
  static constexpr Value from_bits(Word bits) { return Value(bits); }
  [[nodiscard]] constexpr Word bits() const { return bits_; }
  // This is eq?.
  friend constexpr bool operator==(Value, Value) = default;

  static constexpr Value boolean(bool truth) { return constant(truth ? 1 : 0); }
  static constexpr Value nil() { return constant(2); }
  static constexpr Value unspecified() { return constant(3); }
  static constexpr Value eof() { return constant(4); }
  // Programs never see these two: the contents of a variable with no value yet, and the result of a
  // primitive that has begun to wait.
  static constexpr Value unbound() { return constant(5); }
  static constexpr Value suspended() { return constant(6); }
  // The labels of the runtime's own segments are further constants.
  static constexpr Value marker(unsigned number) { return constant(8 + number); }

  [[nodiscard]] constexpr bool is_false() const { return *this == boolean(false); }
  [[nodiscard]] constexpr bool is_true() const { return !is_false(); }
  [[nodiscard]] constexpr bool is_boolean() const { return is_false() || *this == boolean(true); }
  [[nodiscard]] constexpr bool is_nil() const { return *this == nil(); }

  static constexpr bool fits_fixnum(std::int64_t n) { return n >= fixnum_min && n <= fixnum_max; }
  static constexpr Value fixnum(std::int64_t n) { return Value(static_cast<Word>(n) << 2); }
  [[nodiscard]] constexpr bool is_fixnum() const { return (bits_ & 3) == 0; }
  [[nodiscard]] constexpr std::int64_t as_fixnum() const {
    return static_cast<std::int64_t>(bits_) >> 2;
  }

  // Self-tagging (Melançon, Feeley and Serrano, 2025): zeros, infinities, NaNs and magnitudes from
  // 2^-127 to 2^129 are immediate. For any other double this returns false; make_flonum boxes it.
  static constexpr bool try_immediate_flonum(double x, Value& result) {
    result = Value(std::rotl(std::bit_cast<Word>(x) + flonum_bias, 4));
    return result.is_immediate_flonum();
  }
  [[nodiscard]] constexpr bool is_immediate_flonum() const { return (bits_ & 3) == 2; }
  [[nodiscard]] constexpr double as_immediate_flonum() const {
    return std::bit_cast<double>(std::rotr(bits_, 4) - flonum_bias);
  }
  [[nodiscard]] bool is_flonum() const { return is_immediate_flonum() || has_type(Type::flonum); }
  [[nodiscard]] double as_flonum() const {
    return is_immediate_flonum() ? as_immediate_flonum() : std::bit_cast<double>(address()[1]);
  }

  static constexpr Value character(char32_t c) { return immediate(Immediate::character, c); }
  [[nodiscard]] constexpr bool is_character() const { return is_immediate(Immediate::character); }
  [[nodiscard]] constexpr char32_t as_character() const {
    return static_cast<char32_t>(bits_ >> 8);
  }

  static Value symbol(Symbol symbol) { return immediate(Immediate::symbol, symbol.address()); }
  [[nodiscard]] constexpr bool is_symbol() const { return is_immediate(Immediate::symbol); }
  [[nodiscard]] Symbol as_symbol() const { return Symbol::at(bits_ >> 8); }

  [[nodiscard]] constexpr bool is_pair() const { return (bits_ & 7) == pair_tag; }
  [[nodiscard]] Pair& as_pair() const { return *reinterpret_cast<Pair*>(bits_ - pair_tag); }
  [[nodiscard]] constexpr bool is_procedure() const { return (bits_ & 7) == procedure_tag; }
  [[nodiscard]] constexpr bool is_object() const { return (bits_ & 7) == object_tag; }
  [[nodiscard]] Header header() const { return *reinterpret_cast<const Header*>(address()); }
  [[nodiscard]] bool has_type(Type type) const {
    return is_object() && reinterpret_cast<const Header*>(bits_ - object_tag)->type() == type;
  }

  // T is a layout from objects.h or one like it.
  template <class T>
  [[nodiscard]] bool is() const {
    if constexpr (T::type == Type::procedure) return is_procedure();
    return has_type(T::type);
  }
  template <class T>
  [[nodiscard]] T& as() const {
    return *reinterpret_cast<T*>(bits_ - (T::type == Type::procedure ? procedure_tag : object_tag));
  }

  [[nodiscard]] constexpr bool is_pointer() const { return (0b101010 >> (bits_ & 7) & 1) != 0; }
  [[nodiscard]] Word* address() const { return reinterpret_cast<Word*>(bits_ & ~Word{7}); }
  static Value pointer(const void* address, Word tag) {
    return Value(reinterpret_cast<Word>(address) + tag);
  }

  static constexpr Value immediate(Immediate kind, Word payload) {
    return Value(payload << 8 | static_cast<Word>(kind));
  }
  [[nodiscard]] constexpr bool is_immediate(Immediate kind) const {
    return (bits_ & 0xFF) == static_cast<Word>(kind);
  }

 private:
  static constexpr Word flonum_bias = Word{5} << 59;

  constexpr explicit Value(Word bits) : bits_(bits) {}
  static constexpr Value constant(Word number) { return immediate(Immediate::constant, number); }

  Word bits_;
};

inline bool both_fixnums(Value a, Value b) {
  return Value::from_bits(a.bits() | b.bits()).is_fixnum();
}

}  // namespace graft::interp
