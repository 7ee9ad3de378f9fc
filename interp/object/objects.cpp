#include "interp/object/objects.h"

#include "interp/object/error.h"
#include "interp/object/utf8.h"

namespace graft::interp {

void throw_too_large(std::size_t length) {
  throw Error("out of memory: an object of " + std::to_string(length) + " elements is too large");
}

Value make_vector(std::size_t size, Value fill) {
  auto& vector = allocate<Vector>(size);
  fill_new(vector.slots(), size, fill);
  return vector.value();
}

Value make_string(std::u32string_view text) {
  auto& string = allocate<String>(text.size());
  std::copy(text.begin(), text.end(), string.data());
  return string.value();
}

Value make_string(std::string_view utf8) {
  if (is_ascii(utf8)) {
    auto& string = allocate<String>(utf8.size());
    std::copy_n(reinterpret_cast<const std::uint8_t*>(utf8.data()), utf8.size(), string.data());
    return string.value();
  }
  std::u32string text;
  text.reserve(utf8.size());
  while (!utf8.empty()) text.push_back(take_character(utf8));
  return make_string(std::u32string_view(text));
}

std::string to_utf8(std::u32string_view text) {
  std::string utf8;
  append_utf8(utf8, text);
  return utf8;
}

// Brent's cycle detection, which reads each pair once and so is safe against racing writers.
std::int64_t list_length(Value list) {
  Value landmark = list;
  for (std::int64_t length = 0;;) {
    if (!list.is_pair()) return list.is_nil() ? length : -1;
    list = cdr(list);
    if (list == landmark) return -1;
    ++length;
    if ((length & (length - 1)) == 0) landmark = list;
  }
}

}  // namespace graft::interp
