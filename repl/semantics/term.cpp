#include "repl/semantics/term.h"

#include <algorithm>
#include <deque>
#include <string>
#include <unordered_map>
#include <utility>

namespace graft::semantics {
namespace {

struct Names {
  std::deque<std::string> spellings;  // A deque, since the keys below point into them.
  std::unordered_map<std::string_view, Tag> numbers;
};

Names& all_names() {
  static Names names;
  return names;
}

bool binds(Kind kind, const Term::Parts& parts, Tag name) {
  switch (kind) {
    case Kind::lambda:
    case Kind::letrec:
      return std::any_of(parts.begin() + 1, parts.end(),
                         [&](const Term& part) { return part.tag() == name; });
    case Kind::subcontinuation:
    case Kind::continuation:
    case Kind::leaving:
    case Kind::stopped:
      return name == hole_name;
    default:
      return false;
  }
}

}  // namespace

Tag name_of(std::string_view spelling) {
  auto& [spellings, numbers] = all_names();
  if (const auto found = numbers.find(spelling); found != numbers.end()) return found->second;
  const Tag name = static_cast<Tag>(spellings.size());
  numbers.emplace(spellings.emplace_back(spelling), name);
  return name;
}

std::string_view spelling_of(Tag name) {
  const std::string_view spelling = all_names().spellings.at(name);
  return spelling.substr(spelling.starts_with(' ') ? 1 : 0);
}

// The multipliers and shifts are those of SplitMix64 (Steele, Lea and Flood; Vigna).
std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t more) {
  hash = (hash + 1) * 0x9e3779b97f4a7c15U + more;
  hash = (hash ^ (hash >> 30U)) * 0xbf58476d1ce4e5b9U;
  return hash ^ (hash >> 31U);
}

Term::Term(Kind kind, Tag tag, Parts parts) {
  const auto node = std::make_shared<Node>();
  node->kind = kind;
  node->tag = tag;
  node->hash = mix_hash(static_cast<std::uint64_t>(kind), tag);
  auto& free_names = node->free_names;
  if (kind == Kind::variable) free_names.push_back(tag);
  for (const Term& part : parts) {
    node->hash = mix_hash(node->hash, part.hash());
    node->size += part.node_->size;
    node->depth = std::max(node->depth, part.node_->depth + 1);
    for (const Tag name : part.node_->free_names) {
      if (std::count(free_names.begin(), free_names.end(), name) == 0 &&
          !binds(kind, parts, name)) {
        free_names.push_back(name);
      }
    }
  }
  if (node->size > max_size) throw NoVerdict("the term grows too large");
  if (node->depth > max_depth) throw NoVerdict("the term grows too deep");
  node->parts = std::move(parts);
  node_ = node;
}

Term::Term(Kind kind, Tag tag) : Term(kind, tag, {}) {}

bool Term::mentions(Tag name) const {
  return std::count(node_->free_names.begin(), node_->free_names.end(), name) != 0;
}

bool Term::operator==(const Term& other) const {
  return node_ == other.node_ || (hash() == other.hash() && kind() == other.kind() &&
                                  tag() == other.tag() && parts() == other.parts());
}

Term Term::with_part(std::size_t index, const Term& part) const {
  if (part.is_same_object(parts()[index])) return *this;
  Parts changed = parts();
  changed[index] = part;
  return {kind(), tag(), std::move(changed)};
}

Term Term::substitute(Tag name, const Term& closed) const {
  if (!mentions(name)) return *this;
  if (is(Kind::variable)) return closed;
  Parts changed;
  for (const Term& part : parts()) changed.push_back(part.substitute(name, closed));
  return {kind(), tag(), std::move(changed)};
}

Term hole() { return Term(Kind::variable, hole_name); }
Term unspecified() { return Term(Kind::unspecified); }
Term boolean(bool truth) { return Term(Kind::boolean, truth ? 1 : 0); }
Term string(const std::string& text) { return Term(Kind::string, name_of('"' + text)); }
std::string_view text_of(const Term& string) { return spelling_of(string.tag()).substr(1); }

Term call(Term::Parts procedure_and_arguments, Call how) {
  return {Kind::apply, static_cast<Tag>(how), std::move(procedure_and_arguments)};
}

}  // namespace graft::semantics
