// How the generator writes Scheme.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

namespace graft::oracle {

using Text = std::string;

// The items of a braced list are evaluated in order, so each may draw random numbers.
inline Text form(const std::vector<Text>& items) {
  Text text = "(";
  for (const Text& item : items) text += (text.size() > 1 ? " " : "") + item;
  return text + ")";
}
inline Text form(std::initializer_list<Text> items) { return form(std::vector(items)); }

inline Text lambda(const Text& formals, const Text& body) {
  return form({"lambda", form({formals}), body});
}
inline Text thunk(const Text& body) { return lambda("", body); }
inline Text let(const Text& name, const Text& value, const Text& body) {
  return form({"let", form({form({name, value})}), body});
}
inline Text emit(const Text& value) { return form({"emit", value}); }

// Gives `value`, but the first two times that any such expression is reached, `action`.
inline Text while_fuel_lasts(const Text& action, const Text& value) {
  return form({"if", "(< (box-fetch-and-add! fuel 1) 2)", action, value});
}

}  // namespace graft::oracle
