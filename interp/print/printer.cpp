#include "interp/print/printer.h"

#include <algorithm>
#include <optional>

#include "interp/object/address_map.h"
#include "interp/object/error.h"
#include "interp/object/heap.h"
#include "interp/object/utf8.h"
#include "interp/print/atom_printer.h"
#include "interp/print/printable.h"

namespace graft::interp {
namespace {

using Parts = std::span<const Value>;

const Vector& field_names(const Record& record) {
  return record[0].as<RecordType>().field_names.as<Vector>();
}

// The slots that are printed within `value`, or nothing if it is an atom.
std::optional<Parts> parts_of(Value value) {
  if (value.is_pair()) return Parts(&value.as_pair().head, 2);
  if (!value.is_object()) return std::nullopt;
  const auto* slots = reinterpret_cast<const Value*>(value.address() + 1);
  const std::size_t length = value.header().length();
  switch (value.header().type()) {
    case Type::vector:
    case Type::values:
    case Type::box:
      return Parts(slots, length);
    case Type::record:
      return Parts(slots + 1, std::min(length - 1, field_names(value.as<Record>()).size()));
    case Type::error: {
      const auto& error = value.as<ErrorObject>();
      return Parts(&error.message, error.irritants.is_nil() ? 1 : 2);
    }
    default:
      return std::nullopt;
  }
}

// Whether `value` unfolds to a small tree, and so has no cycle.
bool is_small_tree(Value value, int depth, std::ptrdiff_t& fuel) {
  for (Parts parts; !(parts = parts_of(value).value_or(Parts())).empty();) {
    fuel -= std::ssize(parts);
    if (fuel < 0 || depth == 0) return false;
    for (const Value& slot : parts.first(parts.size() - 1)) {
      if (!is_small_tree(load_slot(slot), depth - 1, fuel)) return false;
    }
    value = load_slot(parts.back());
  }
  return true;
}

// A growing buffer, and the port that it goes to, need several times its size.
std::size_t output_limit() { return Mutator::current().heap().memory_limit() / 4; }

[[noreturn]] void throw_too_long() {
  throw Error("out of memory: the printed form of this value is too long")
      .note("write-shared prints each shared part only once");
}

// The objects that need a label, each with its number once it has been printed.
using Labels = AddressMap<std::optional<std::size_t>>;

// A depth-first search. Every cycle has an object that is met again while it is still open, and
// labelling those is enough. It also counts what will be printed, so as to refuse early.
Labels find_labels(Value root, PrintStyle style) {
  Labels labels;
  std::ptrdiff_t fuel = 20'000;
  if (style != PrintStyle::write_shared && is_small_tree(root, 64, fuel)) return labels;

  struct Visit {
    Value object;
    Parts rest;
    std::size_t size;  // At least this many data are printed each time that the object is.
  };
  const std::size_t limit = output_limit();
  AddressMap<std::size_t> sizes;  // Zero while the object is open.
  std::vector<Visit> path{{Value::nil(), Parts(&root, 1), 0}};
  for (std::size_t turn = 0; path.size() > 1 || !path.back().rest.empty(); ++turn) {
    check_for_interrupt_at(turn);
    Visit& visit = path.back();
    if (visit.size > limit) throw_too_long();
    if (visit.rest.empty()) {
      const std::size_t size = labels.find(visit.object) != nullptr ? 1 : visit.size;
      *sizes.find(visit.object) = size;
      path.pop_back();
      path.back().size += size;
      continue;
    }
    const Value part = load_slot(visit.rest.front());
    visit.rest = visit.rest.subspan(1);
    const Parts parts = parts_of(part).value_or(Parts());
    if (parts.empty()) continue;
    const auto [size, is_new] = sizes.insert(part);
    if (is_new) {
      path.push_back({part, parts, parts.size() - (part.is_pair() ? 1 : 0)});
    } else if (size != 0 && style != PrintStyle::write_shared) {
      visit.size += size;
    } else if (style == PrintStyle::write_simple) {
      throw Error("this value is circular, so it has no end:", {root}).note("write prints cycles");
    } else {
      labels.insert(part);
    }
  }
  return labels;
}

class Printer {
 public:
  Printer(std::string& out, AtomStyle style, Labels labels,
          std::vector<Outline::Piece>* pieces = nullptr)
      : out_(out), style_(style), labels_(std::move(labels)), pieces_(pieces) {}

  // Gives up, and returns false, after `limit` bytes. That also ends a cycle that has no label,
  // such as one that another worker has only just made.
  bool print(Value value, std::size_t limit) {
    end_ = out_.size() + limit;
    print_datum(value, out_.size());
    for (std::size_t turn = 0; !open_.empty() && out_.size() <= end_; ++turn) {
      check_for_interrupt_at(turn);
      if (open_.back().object.is_pair()) {
        continue_list(open_.back());
      } else {
        continue_row(open_.back());
      }
    }
    return out_.size() <= end_;
  }

 private:
  // A datum whose closing bracket is still to come.
  struct Open {
    Value object;
    Value rest;  // Of a list.
    std::size_t parts_done;
    std::size_t piece;
  };

  // Prints an atom, or opens anything else. Its text, with any prefix, starts at `begin`.
  void print_datum(Value value, std::size_t begin) {
    const std::size_t piece = pieces_ != nullptr ? pieces_->size() : 0;
    bool is_reference = print_label(value);
    while (pieces_ != nullptr && !is_reference && out_.size() <= end_ && print_quote(value)) {
      is_reference = print_label(value);
    }
    if (pieces_ != nullptr) pieces_->push_back({value, begin, 0, 0});
    if (!is_reference && parts_of(value)) {
      print_opening(value);
      open_.push_back({value, value, 0, piece});
      return;
    }
    if (!is_reference) print_atom(out_, value, style_);
    end_piece(piece);
  }

  // Prints #n= or #n#, if any. Returns true for the second, which stands for the whole datum.
  bool print_label(Value value) {
    std::optional<std::size_t>* label = value.is_pointer() ? labels_.find(value) : nullptr;
    if (label == nullptr) return false;
    const bool is_reference = label->has_value();
    if (!is_reference) *label = labels_given_++;
    out_.append("#").append(std::to_string(**label)).append(is_reference ? "#" : "=");
    return is_reference;
  }

  // If `value` is a quotation, prints its mark and replaces it with what is quoted.
  bool print_quote(Value& value) {
    if (!value.is_pair()) return false;
    const Value head = car(value);
    const Value rest = cdr(value);
    if (!head.is_symbol() || !is_plain_pair(rest) || !cdr(rest).is_nil()) return false;
    const std::string_view name = head.as_symbol().name();
    const Value quoted = car(rest);
    const bool would_splice = quoted.is_symbol() && quoted.as_symbol().name().starts_with('@');
    const std::string_view mark = name == "quote"                      ? "'"
                                  : name == "quasiquote"               ? "`"
                                  : name == "unquote" && !would_splice ? ","
                                  : name == "unquote-splicing"         ? ",@"
                                                                       : "";
    if (mark.empty()) return false;
    out_ += mark;
    value = quoted;
    return true;
  }

  void print_opening(Value value) {
    if (value.is_pair()) {
      out_ += '(';
    } else if (value.is<Vector>()) {
      out_ += "#(";
    } else if (value.is<Record>()) {
      out_.append("#<").append(printable(plain_name(value.as<Record>()[0].as<RecordType>())));
    } else {
      out_ += value.is<Box>() ? "#<box" : value.is<ErrorObject>() ? "#<error" : "#<values";
    }
  }

  void continue_list(Open& list) {
    const Value rest = list.rest;
    if (rest.is_nil()) return close(')');
    const bool is_first = list.parts_done++ == 0;
    if (!is_first) out_ += ' ';
    const std::size_t begin = out_.size();
    if (is_first || is_plain_pair(rest)) {
      list.rest = cdr(rest);
      print_datum(car(rest), begin);
    } else {
      list.rest = Value::nil();
      out_ += ". ";
      print_datum(rest, begin);
    }
  }

  void continue_row(Open& row) {
    const Value object = row.object;
    const Parts parts = *parts_of(object);
    const std::size_t i = row.parts_done++;
    if (i >= parts.size()) return close(object.is<Vector>() ? ')' : '>');
    if (i > 0 || !object.is<Vector>()) out_ += ' ';
    const std::size_t begin = out_.size();
    if (object.is<Record>() && field_names(object.as<Record>())[i].is_symbol()) {
      out_.append(printable(field_names(object.as<Record>())[i].as_symbol().name())).append(": ");
    }
    print_datum(load_slot(parts[i]), begin);
  }

  bool is_plain_pair(Value value) { return value.is_pair() && labels_.find(value) == nullptr; }

  void close(char bracket) {
    out_ += bracket;
    end_piece(open_.back().piece);
    open_.pop_back();
  }

  void end_piece(std::size_t index) {
    if (pieces_ == nullptr) return;
    (*pieces_)[index].end = out_.size();
    (*pieces_)[index].next = pieces_->size();
  }

  std::string& out_;
  const AtomStyle style_;
  Labels labels_;
  std::vector<Outline::Piece>* const pieces_;
  std::vector<Open> open_;
  std::size_t labels_given_ = 0;
  std::size_t end_ = 0;
};

}  // namespace

void print(std::string& utf8_out, Value value, PrintStyle style) {
  const AtomStyle atoms = style == PrintStyle::display ? AtomStyle::display : AtomStyle::write;
  if (!parts_of(value)) return print_atom(utf8_out, value, atoms);
  if (!Printer(utf8_out, atoms, find_labels(value, style)).print(value, output_limit())) {
    throw_too_long();
  }
}

std::string abbreviated(Value value) {
  std::string text;
  Printer(text, AtomStyle::brief, Labels()).print(value, 4 * (brief_length + 1));
  std::string_view rest = text;
  for (std::size_t i = 0; i < brief_length && !rest.empty(); ++i) take_character(rest);
  if (!rest.empty()) text.replace(text.size() - rest.size(), rest.size(), "...");
  return text;
}

bool prints_within(Value value, std::size_t limit) {
  // Counting each object once bounds the search for labels, and the printing of any one atom.
  AddressMap<bool> seen;
  std::vector<Value> unseen{value};
  for (std::size_t size = 0; !unseen.empty();) {
    const Value next = unseen.back();
    unseen.pop_back();
    const std::optional<Parts> parts = parts_of(next);
    if (parts && !seen.insert(next).second) continue;
    size += parts ? parts->size() : size_of_atom(next);
    if (size > limit) return false;
    for (const Value& slot : parts.value_or(Parts())) unseen.push_back(load_slot(slot));
  }
  try {
    std::string text;
    return Printer(text, AtomStyle::write, find_labels(value, PrintStyle::write))
        .print(value, limit);
  } catch (const Error&) {
    return false;  // Shared parts make it too long for the memory.
  }
}

Outline outline_of(Value value) {
  Outline outline;
  Printer printer(outline.text, AtomStyle::write, find_labels(value, PrintStyle::write),
                  &outline.pieces);
  // Every other byte may start a piece.
  if (!printer.print(value, output_limit() / (sizeof(Outline::Piece) / 2))) throw_too_long();
  return outline;
}

}  // namespace graft::interp
