#include "interp/object/equality.h"

#include <algorithm>
#include <climits>
#include <cstring>
#include <functional>
#include <vector>

#include "interp/object/address_map.h"
#include "interp/object/managed.h"

namespace graft::interp {
namespace {

template <class Array>
std::string_view bytes_of(const Array& array) {
  return {reinterpret_cast<const char*>(array.data()), array.elements().size_bytes()};
}

// The slots of a pair or a vector. Anything else has none.
std::span<const Value> slots_of(Value value) {
  if (value.is_pair()) return {&value.as_pair().head, 2};
  if (value.is<Vector>()) return {value.as<Vector>().slots(), value.as<Vector>().size()};
  return {};
}

// For an `a` that has no slots.
bool leaves_are_equal(Value a, Value b) {
  if (a.is<String>()) return b.is<String>() && bytes_of(a.as<String>()) == bytes_of(b.as<String>());
  if (a.is<Bytevector>()) {
    return b.is<Bytevector>() && bytes_of(a.as<Bytevector>()) == bytes_of(b.as<Bytevector>());
  }
  if (a.is<Vector>()) return b.is<Vector>() && b.as<Vector>().size() == 0;
  return is_eqv(a, b);
}

bool have_same_shape(Value a, Value b) {
  return a.is_pair() ? b.is_pair()
                     : b.is<Vector>() && b.as<Vector>().size() == a.as<Vector>().size();
}

enum class Verdict { different, same, undecided };

// Settles small data without allocating. `fuel` bounds the work and `depth` the recursion.
Verdict compare_briefly(Value a, Value b, int depth, std::ptrdiff_t& fuel) {
  while (a != b) {
    const std::span<const Value> left = slots_of(a);
    if (left.empty()) return leaves_are_equal(a, b) ? Verdict::same : Verdict::different;
    if (!have_same_shape(a, b)) return Verdict::different;
    fuel -= std::ssize(left);
    if (fuel < 0 || depth == 0) return Verdict::undecided;
    const Value* right = slots_of(b).data();
    for (std::size_t i = 0;; ++i) {
      a = load_slot(left[i]);
      b = load_slot(right[i]);
      if (i + 1 == left.size()) break;
      if (a == b) continue;
      const Verdict verdict = compare_briefly(a, b, depth - 1, fuel);
      if (verdict != Verdict::same) return verdict;
    }
  }
  return Verdict::same;
}

// Objects that are being compared are assumed equal, and are kept in the classes of a union-find
// (Adams and Dybvig, ICFP 2008). A large tree would only pay for that, so just a sample is
// recorded, in bursts at irregular intervals, until some comparison is seen to come round again.
class Assumptions {
 public:
  // True if `a` and `b`, which have `size` slots each, need no further look.
  bool cover(Value a, Value b, std::size_t size) {
    if (!has_repeated_ && size <= unrecorded_) {
      unrecorded_ -= size;
      return false;
    }
    const Value left = root_of(a);
    const Value right = root_of(b);
    if (left == right) return has_repeated_ = true;
    parents_.insert(left).first = right;
    if (++recorded_ % burst == 0) {
      random_ = random_ * 6364136223846793005 + 1442695040888963407;
      unrecorded_ = random_ >> 52;
    }
    return false;
  }

 private:
  static constexpr std::size_t burst = 16;

  Value root_of(Value object) {
    while (Value* parent = parents_.find(object)) {
      if (const Value* grandparent = parents_.find(*parent)) *parent = *grandparent;
      object = *parent;
    }
    return object;
  }

  AddressMap<Value> parents_;
  bool has_repeated_ = false;
  std::size_t recorded_ = 0;
  std::size_t unrecorded_ = 0;
  std::uint64_t random_ = 0;
};

bool compare_graphs(Value first, Value second) {
  struct Pending {
    const Value* left;
    const Value* right;
    std::size_t count;
  };
  Assumptions assumptions;
  std::vector<Pending> stack;
  Pending next{&first, &second, 1};
  for (std::size_t turn = 0;; ++turn) {
    check_for_interrupt_at(turn);
    if (next.count == 0) {
      if (stack.empty()) return true;
      next = stack.back();
      stack.pop_back();
    }
    const Value a = load_slot(*next.left++);
    const Value b = load_slot(*next.right++);
    --next.count;
    if (a == b) continue;
    const std::span<const Value> slots = slots_of(a);
    if (slots.empty() ? !leaves_are_equal(a, b) : !have_same_shape(a, b)) return false;
    if (slots.empty() || assumptions.cover(a, b, slots.size())) continue;
    if (next.count > 0) stack.push_back(next);
    next = {slots.data(), slots_of(b).data(), slots.size()};
  }
}

// Spreads every bit over the low ones, which tables use, and leaves a fixnum.
std::uint64_t mix(std::uint64_t bits) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 32) * golden_ratio;
  bits = (bits ^ bits >> 29) * golden_ratio;
  return (bits ^ bits >> 32) & Value::fixnum_max;
}

std::uint64_t hash_bytes(std::string_view bytes) {
  return std::hash<std::string_view>()(bytes) & Value::fixnum_max;
}

// Hashes the start of the tree that `value` unfolds to, which is the same for all equal graphs.
std::uint64_t hash_tree(Value value, int depth, int& fuel) {
  std::uint64_t hash = 0;
  for (; value.is_pair(); value = cdr(value)) {
    if (depth == 0 || --fuel < 0) return hash;
    hash = mix(hash + 1) + hash_tree(car(value), depth - 1, fuel);
  }
  if (value.is<String>() || value.is<Bytevector>()) {
    fuel -= static_cast<int>(std::min<std::size_t>(value.header().length() / 16, INT_MAX / 2));
    return hash + (value.is<String>() ? string_hash(value.as<String>().view())
                                      : hash_bytes(bytes_of(value.as<Bytevector>())));
  }
  if (!value.is<Vector>()) return hash + eqv_hash(value);
  hash += value.as<Vector>().size();
  for (const Value& slot : slots_of(value)) {
    if (depth == 0 || --fuel < 0) break;
    hash = mix(hash + 2) + hash_tree(load_slot(slot), depth - 1, fuel);
  }
  return hash;
}

}  // namespace

bool is_equal(Value a, Value b) {
  std::ptrdiff_t fuel = 2000;
  const Verdict verdict = compare_briefly(a, b, 64, fuel);
  return verdict == Verdict::undecided ? compare_graphs(a, b) : verdict == Verdict::same;
}

std::uint64_t eqv_hash(Value value) {
  if (value.is_fixnum()) return mix(value.bits());
  // Not its address, which would give tables another order on every run.
  if (value.is_symbol()) return value.as_symbol().hash() & Value::fixnum_max;
  if (is_number(value)) return mix(number_hash(value));
  return mix(value.is_pointer() ? address_hash(value) : value.bits());
}

std::uint64_t equal_hash(Value value) {
  int fuel = 100'000;
  return hash_tree(value, 64, fuel) & Value::fixnum_max;
}

std::uint64_t string_hash(std::u32string_view text) {
  return hash_bytes({reinterpret_cast<const char*>(text.data()), text.size() * sizeof(char32_t)});
}

}  // namespace graft::interp
