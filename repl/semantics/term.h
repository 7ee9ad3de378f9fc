// The terms of the labelled calculus of Hieb and Dybvig, "Continuations and Concurrency", section
// 6, with enough of Scheme to write programs in. Terms are immutable and compared by structure.
// Only closed terms are ever substituted, so no variable needs renaming.
//
// Nothing in this folder includes anything from outside it, so that the tests can take it as a
// second opinion on the evaluator.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace graft::semantics {

// A term is a kind, an integer tag and some parts. Each comment gives them as "tag; parts".
enum class Kind : std::uint8_t {
  // Values.
  number,           // value;
  boolean,          // 0 or 1;
  symbol,           // name;
  string,           // the name of a double quote and its text;
  empty_list,       //
  unspecified,      //
  undefined,        // What a variable holds until its definition has been evaluated.
  pair,             // ; car, cdr
  box,              // label;
  values,           // ; none, or several
  error,            // ; message, irritants
  uncaught,         // ; what was raised
  primitive,        // its row in primitives.cpp;
  lambda,           // 1 if the last formal takes the rest; body, formals
  named,            // name; a lambda, or the letrec that defines the name
  parameter,        // label; its value where it is not bound
  subcontinuation,  // ; a root, with the hole in it
  one_shot,         // label; subcontinuation
  continuation,     // ; the whole form, with the hole in it

  // What programs are written in.
  formal,           // name;
  assigned_formal,  // name;
  variable,         // name;
  global,           // name;
  constant,         // name; A global that never changes once it is defined.
  apply,            // a Call; procedure, arguments
  if_,              // ; test, consequent, alternative
  either,           // ; first, second. An `or`.
  sequence,         // ; first, second
  assign,           // ; value, a variable, global or cell
  define,           // name; value
  letrec,           // 1 once it has been unrolled; body, named lambdas
  parameterize,     // ; a parameter and its value, any number of times, and then the body
  pcall,            // ; procedure, operands
  root,             // label; body. The paper's "l : e".
  control,          // label; receiver. The paper's "e ^ l".
  handle,           // ; body, handler

  // What only reduction makes.
  cell,          // label; the symbol of the assigned variable that it stands for
  receive,       // ; producer's body, consumer
  bound,         // ; body, parameter, value
  handling,      // ; body, the handler that it is a call of
  join,          // ; branches
  branch,        // label; body, its start
  finished,      // label; value, the branch's start
  reentered,     // label; the branch's start. In a continuation, a sibling that had not returned.
  dynamic_wind,  // label, or 0 if never entered; body, before, after
  entering,      // label; before thunk in progress, the wind
  wound,         // label; body, before, after
  exiting,       // ; after thunk in progress, what follows
  // These are explained in reducer.h.
  leaving,    // ; a control or a jump, what it has left so far with the hole in it
  stopped,    // ; a subtree with the hole in it, the control or jump that has stopped it
  unwound,    // label; body, before, after
  left_open,  //
};

using Tag = std::int64_t;

// Who made an application.
enum class Call : std::uint8_t { program, let, rule };

// A name is the number of its spelling. One that starts with a space cannot be written in a
// program, and is spelled without the space.
Tag name_of(std::string_view spelling);
std::string_view spelling_of(Tag name);
inline constexpr Tag hole_name = -1;

// The calculus has no verdict on a program: it is too large, or does something whose meaning is
// left open. The message is a clause for the user.
struct NoVerdict : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Term {
 public:
  using Parts = boost::container::small_vector<Term, 3>;
  // Beyond these the constructor throws NoVerdict, so any walk over a term may be recursive.
  static constexpr std::size_t max_size = 50'000;
  static constexpr std::size_t max_depth = 1'000;

  Term(Kind kind, Tag tag, Parts parts);
  explicit Term(Kind kind, Tag tag = 0);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] Tag tag() const;
  [[nodiscard]] const Parts& parts() const;
  [[nodiscard]] std::uint64_t hash() const;
  [[nodiscard]] bool is_closed() const;
  [[nodiscard]] bool mentions(Tag name) const;  // As a free variable.
  [[nodiscard]] bool is(Kind other) const { return kind() == other; }
  [[nodiscard]] bool is_value() const { return kind() <= Kind::continuation; }
  [[nodiscard]] bool is_procedure() const { return is_value() && kind() >= Kind::primitive; }
  [[nodiscard]] bool is_false() const { return is(Kind::boolean) && tag() == 0; }
  [[nodiscard]] bool is_same_object(const Term& other) const { return node_ == other.node_; }
  const Term& operator[](std::size_t index) const { return parts()[index]; }
  bool operator==(const Term& other) const;

  [[nodiscard]] Term with_part(std::size_t index, const Term& part) const;
  [[nodiscard]] Term with_kind(Kind other) const { return {other, tag(), parts()}; }
  [[nodiscard]] Term substitute(Tag name, const Term& closed) const;

 private:
  struct Node;
  std::shared_ptr<const Node> node_;
};

struct Term::Node {
  Kind kind{};
  Tag tag = 0;
  Parts parts;
  std::uint64_t hash = 0;
  std::size_t size = 1;  // As a tree, with nothing shared.
  std::size_t depth = 1;
  boost::container::small_vector<Tag, 3> free_names;
};

inline Kind Term::kind() const { return node_->kind; }
inline Tag Term::tag() const { return node_->tag; }
inline const Term::Parts& Term::parts() const { return node_->parts; }
inline std::uint64_t Term::hash() const { return node_->hash; }
inline bool Term::is_closed() const { return node_->free_names.empty(); }

Term hole();
Term unspecified();
Term boolean(bool truth);
Term string(const std::string& text);
std::string_view text_of(const Term& string);
Term call(Term::Parts procedure_and_arguments, Call how = Call::program);

std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t more);

}  // namespace graft::semantics
