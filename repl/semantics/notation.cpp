#include "repl/semantics/notation.h"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "repl/semantics/primitives.h"
#include "repl/semantics/state.h"

namespace graft::semantics {
namespace {

// How tightly a form holds together. One that is looser than its place needs gets parentheses.
enum class Level : std::uint8_t { sequence, open, application, atom };

Level level_of(const Term& term) {
  switch (term.kind()) {
    case Kind::sequence:
      return Level::sequence;
    case Kind::lambda:
    case Kind::subcontinuation:
    case Kind::continuation:
    case Kind::letrec:
    case Kind::define:
    case Kind::root:
    case Kind::control:
    case Kind::if_:
      return Level::open;
    case Kind::branch:
    case Kind::finished:
      return level_of(term[0]);
    case Kind::pair:
    case Kind::named:
    case Kind::parameter:
    case Kind::cell:
    case Kind::join:
    case Kind::reentered:
      return Level::atom;
    default:
      return term.parts().empty() && !term.is(Kind::values) ? Level::atom : Level::application;
  }
}

// Whether a parameter of this name would seem to capture something in `term`.
bool shows_name(const Term& term, std::string_view spelling) {
  if (term.is(Kind::primitive)) return name_of_primitive(term) == spelling;
  if (term.is(Kind::global) || term.is(Kind::constant) || term.is(Kind::named)) {
    return spelling_of(term.tag()) == spelling;
  }
  return std::any_of(term.parts().begin(), term.parts().end(),
                     [&](const Term& part) { return shows_name(part, spelling); });
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') result += '\\';
    result += c == '\n' ? 'n' : c;
  }
  return result + '"';
}

}  // namespace

class Notation::Writer {
 public:
  Writer(Notation& notation, const Marking* marking) : notation_(notation), marking_(marking) {}

  void write(const Term& term, Level needed, bool is_on_marked_path) {
    is_on_path_.push_back(is_on_marked_path);
    const std::size_t depth = is_on_path_.size() - 1;
    const bool is_marked =
        is_on_marked_path && (depth == marking_->depth || depth == marking_->redex.size());
    const bool is_enclosed = is_marked || level_of(term) < needed;
    if (is_enclosed) text += is_marked ? '[' : '(';
    write_bare(term);
    if (is_enclosed) text += is_marked ? ']' : ')';
    is_on_path_.pop_back();
  }

  // As Scheme writes or displays it.
  void write_datum(const Term& term, bool quotes_strings) {
    if (term.is(Kind::symbol)) {
      text += spelling_of(term.tag());
    } else if (term.is(Kind::string) && !quotes_strings) {
      text += text_of(term);
    } else if (term.is(Kind::pair) || term.is(Kind::empty_list)) {
      text += '(';
      const Term* rest = &term;
      for (; rest->is(Kind::pair); rest = &(*rest)[1]) {
        if (rest != &term) text += ' ';
        write_datum((*rest)[0], quotes_strings);
      }
      if (!rest->is(Kind::empty_list)) {
        text += " . ";
        write_datum(*rest, quotes_strings);
      }
      text += ')';
    } else {
      if (term.is_procedure()) text += ',';  // As in a quasiquotation.
      write(term, Level::atom, false);
    }
  }

  std::string text;

 private:
  void part(const Term& term, std::size_t index, Level needed) {
    const std::size_t depth = is_on_path_.size() - 1;
    write(term[index], needed,
          is_on_path_.back() && depth < marking_->redex.size() && marking_->redex[depth] == index);
  }

  void form(std::string_view keyword, const Term& term, std::initializer_list<std::size_t> order) {
    text += keyword;
    for (const std::size_t index : order) {
      text += ' ';
      part(term, index, Level::atom);
    }
  }

  void all_parts(const Term& term, std::string_view separator, Level needed) {
    for (std::size_t i = 0; i < term.parts().size(); ++i) {
      if (i > 0) text += separator;
      part(term, i, needed);
    }
  }

  void form(std::string_view keyword, const Term& term) {
    text += keyword;
    text += term.parts().empty() ? " ()" : " ";
    all_parts(term, " ", Level::atom);
  }

  void bind(Tag name, std::string_view spelling, const Term& body) {
    bound_.emplace_back(name, std::string(spelling) + (shows_name(body, spelling) ? "′" : ""));
    text += bound_.back().second;
  }

  void write_variable(Tag name) {
    const auto found = std::find_if(bound_.rbegin(), bound_.rend(),
                                    [&](const auto& entry) { return entry.first == name; });
    if (found != bound_.rend()) {
      text += found->second;
    } else {
      text += name == hole_name ? "□" : spelling_of(name);
    }
  }

  void write_lambda(const Term& lambda) {
    const std::size_t formals = lambda.parts().size() - 1;
    text += formals == 0 ? "λ()" : "λ";
    for (std::size_t i = 1; i <= formals; ++i) {
      if (i > 1) text += ' ';
      bind(lambda[i].tag(), spelling_of(lambda[i].tag()), lambda[0]);
    }
    text += lambda.tag() != 0 ? "…. " : ". ";
    part(lambda, 0, Level::sequence);
    bound_.resize(bound_.size() - formals);
  }

  void write_continuation(const Term& term) {
    text += "λ";
    bind(hole_name, "x", term[0]);
    text += term.is(Kind::continuation) ? ". abort " : ". ";
    part(term, 0, term.is(Kind::continuation) ? Level::atom : Level::open);
    bound_.pop_back();
  }

  void write_with_hole(std::string_view keyword, const Term& term) {
    bound_.emplace_back(hole_name, "□");
    form(keyword, term);
    bound_.pop_back();
  }

  void write_letrec(const Term& letrec) {
    const std::size_t count = letrec.parts().size() - 1;
    for (std::size_t i = 1; i <= count; ++i) {
      bound_.emplace_back(letrec[i].tag(), spelling_of(letrec[i].tag()));
    }
    for (std::size_t i = 1; i <= count; ++i) {
      text += i == 1 ? "letrec " : ", ";
      write_definition(letrec[i].tag(), letrec[i]);
    }
    text += " in ";
    part(letrec, 0, Level::open);
    bound_.resize(bound_.size() - count);
  }

  void write_definition(Tag name, const Term& term) {
    text += spelling_of(name);
    text += " = ";
    const bool is_own_name = term[0].is(Kind::named) && term[0].tag() == name;
    if (is_own_name && term[0][0].is(Kind::lambda)) return write(term[0][0], Level::open, false);
    part(term, 0, Level::open);
  }

  std::string label(Tag tag) { return tag == reset_label ? "r" : notation_.numbered("l", tag); }

  void write_bare(const Term& term) {
    switch (term.kind()) {
      case Kind::symbol:
      case Kind::empty_list:
      case Kind::pair:
        text += '\'';
        return write_datum(term, true);
      case Kind::variable:
        return write_variable(term.tag());
      case Kind::lambda:
        return write_lambda(term);
      case Kind::subcontinuation:
      case Kind::continuation:
        return write_continuation(term);
      case Kind::letrec:
        return write_letrec(term);
      case Kind::define:
        text += "define ";
        return write_definition(term.tag(), term);
      case Kind::apply:
        all_parts(term, " ", Level::atom);
        if (term.parts().size() == 1) text += " ()";
        return;
      case Kind::sequence:
        part(term, 0, Level::application);
        text += "; ";
        return part(term, 1, Level::sequence);
      case Kind::if_:
        text += "if ";
        part(term, 0, Level::application);
        text += " then ";
        part(term, 1, Level::application);
        text += " else ";
        return part(term, 2, Level::open);
      case Kind::root:
        text += label(term.tag()) + " : ";
        return part(term, 0, Level::open);
      case Kind::control:
        part(term, 0, Level::atom);
        text += " ↑ " + label(term.tag());
        return;
      case Kind::join:
        text += "⟨";
        all_parts(term, " ∥ ", Level::sequence);
        text += "⟩";
        return;
      case Kind::branch:
      case Kind::finished:
        return part(term, 0, Level::sequence);
      case Kind::leaving:
        return write_with_hole("leaving", term);
      case Kind::stopped:
        return write_with_hole("stopped", term);
      default:
        return level_of(term) == Level::atom ? void(text += atom(term)) : write_form(term);
    }
  }

  void write_form(const Term& term) {
    switch (term.kind()) {
      case Kind::values:
        return form("values", term);
      case Kind::error:
        return form("error-object", term);
      case Kind::uncaught:
        return form("uncaught", term);
      case Kind::one_shot:
        return form("once", term);
      case Kind::either:
        return form("or", term);
      case Kind::assign:
        return form("set!", term, {1, 0});
      case Kind::parameterize:
        return form("parameterize", term);
      case Kind::bound:
        return form("binding", term, {1, 2, 0});
      case Kind::pcall:
        return form("pcall", term);
      case Kind::handle:
        return form("handle", term, {1, 0});
      case Kind::handling:
        return form("in-handler", term, {0});
      case Kind::receive:
        return form("receive", term);
      case Kind::wound:
        return form("wound", term, {1, 0, 2});
      case Kind::entering:
        return form("before", term);
      case Kind::exiting:
        return form("after", term);
      default:
        return form("wind", term, {1, 0, 2});
    }
  }

  std::string atom(const Term& term) {
    switch (term.kind()) {
      case Kind::number:
        return std::to_string(term.tag());
      case Kind::boolean:
        return term.is_false() ? "#f" : "#t";
      case Kind::string:
        return in_quotes(text_of(term));
      case Kind::unspecified:
        return "void";
      case Kind::undefined:
      case Kind::left_open:
        return "?";
      case Kind::reentered:
        return "…";
      case Kind::primitive:
        return std::string(name_of_primitive(term));
      case Kind::box:
        return notation_.numbered("box#", term.tag());
      case Kind::parameter:
        return notation_.numbered("parameter#", term.tag());
      case Kind::cell:
        return notation_.numbered(std::string(spelling_of(term[0].tag())) + '#', term.tag());
      default:
        return std::string(spelling_of(term.tag()));
    }
  }

  Notation& notation_;
  const Marking* marking_;
  std::vector<bool> is_on_path_;  // For each term that is being written, outermost first.
  std::vector<std::pair<Tag, std::string>> bound_;
};

std::string Notation::show(const Term& term, const Marking* marking) {
  Writer writer(*this, marking);
  writer.write(term, Level::sequence, marking != nullptr);
  return std::move(writer.text);
}

std::string Notation::output_of(std::span<const Term> calls) {
  Writer writer(*this, nullptr);
  for (const Term& call : calls) {
    const Effect effect = effect_of(call[0]);
    writer.write_datum(effect == Effect::newline ? string("\n") : call[1], effect == Effect::write);
  }
  return in_quotes(writer.text);
}

std::string Notation::message_of(const Term& raised) {
  Writer writer(*this, nullptr);
  if (!raised.is(Kind::error)) return "nothing handles the raise of " + show(raised);
  writer.write_datum(raised[0], false);
  for (const Term* rest = &raised[1]; rest->is(Kind::pair); rest = &(*rest)[1]) {
    writer.text += ' ' + show((*rest)[0]);
  }
  return std::move(writer.text);
}

std::string Notation::name_of_label(Tag label) const {
  const auto found = names_.find(label);
  return found != names_.end() ? found->second : "";
}

std::string Notation::numbered(const std::string& prefix, Tag label) {
  const auto [entry, is_new] = names_.try_emplace(label);
  if (is_new) entry->second = prefix + std::to_string(++counts_[prefix]);
  return entry->second;
}

}  // namespace graft::semantics
