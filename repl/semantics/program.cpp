#include "repl/semantics/program.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "repl/semantics/expressions.h"

namespace graft::semantics {
namespace {

using Forms = std::vector<const Datum*>;

// An import that renames nothing changes nothing here.
bool is_plain_import(const Datum& form) {
  return form.head() == "import" && std::ranges::none_of(form.items, [](const Datum& set) {
           return set.head() == "prefix" || set.head() == "rename";
         });
}

void gather_forms(std::span<const Datum> data, Forms& forms) {
  for (const Datum& form : data) {
    if (form.head() == "begin" && form.is_list()) {
      gather_forms(std::span(form.items).subspan(1), forms);
    } else if (!is_plain_import(form)) {
      forms.push_back(&form);
    }
  }
}

template <class Visitor>
void visit_all(const Datum& datum, const Visitor& visitor) {
  visitor(datum);
  for (const Datum& item : datum.items) visit_all(item, visitor);
}

// Whether no continuation can be taken while it is evaluated.
bool is_inert(const Datum& expression) {
  const std::string_view head = expression.head();
  if (expression.atom || head == "lambda" || head == "quote") return true;
  return (head == "box" || head == "make-parameter" || head == "list") &&
         std::ranges::all_of(expression.items, is_inert);
}

// What it finds ignores scope. That is safe, since it only makes more steps count as observable.
struct Survey {
  explicit Survey(const Forms& forms) {
    const Tag short_name = name_of("call/cc");
    const Tag long_name = name_of("call-with-current-continuation");
    const Term set(Kind::symbol, name_of("set!"));
    for (const Datum* form : forms) {
      visit_all(*form, [&](const Datum& datum) {
        if (datum.is_symbol()) {
          uses_call_cc |= datum.atom->tag() == short_name || datum.atom->tag() == long_name;
        } else if (datum.items.size() > 1 && datum.items[0].atom == set &&
                   datum.items[1].is_symbol()) {
          assigned.insert(datum.items[1].atom->tag());
        }
      });
    }
  }

  bool uses_call_cc = false;
  std::set<Tag> assigned;
};

Globals globals_of(const Forms& forms, const Survey& survey) {
  Globals globals;
  for (const Datum* form : forms) {
    if (form->head() != "define") continue;
    const Definition definition = parse_definition(*form);
    const Tag name = definition.name->atom->tag();
    const bool may_run_again = survey.uses_call_cc && definition.expression != nullptr &&
                               !is_inert(*definition.expression);
    const bool varies = may_run_again || globals.contains(name) || survey.assigned.contains(name);
    globals[name] = varies ? Kind::global : Kind::constant;
  }
  return globals;
}

Term translate_form(const Datum& form, const Globals& globals) try {
  if (form.head() != "define") return translate_expression(form, globals);
  const Definition definition = parse_definition(form);
  const Tag name = definition.name->atom->tag();
  Term value = translate_value(definition, globals);
  if (value.is(Kind::lambda) && globals.at(name) == Kind::constant) {
    value = Term(Kind::named, name, {value});
  }
  return {Kind::define, name, {value}};
} catch (const NoVerdict&) {
  throw Refusal(form.place, "this form is too large to reduce");
}

// It looks only at the first two words, since the rest may be more than the reader can read.
std::optional<Tag> name_defined_by(std::string_view text) {
  const auto next_word = [&] {
    constexpr std::string_view separators = " \t\r\n()[]";
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(word.size());
    return word;
  };
  return next_word() == "define" ? std::optional(name_of(next_word())) : std::nullopt;
}

void gather_globals(const Term& term, std::set<Tag>& names) {
  if (term.is(Kind::global)) names.insert(term.tag());
  for (const Term& part : term.parts()) gather_globals(part, names);
}

}  // namespace

Program translate(std::span<const std::span<const Datum>> parts) {
  Forms forms;
  for (const std::span<const Datum> part : parts) gather_forms(part, forms);
  const Survey survey(forms);
  const Globals globals = globals_of(forms, survey);
  Program program;
  program.start.uses_call_cc = survey.uses_call_cc;
  for (const Datum* form : forms) {
    program.forms.push_back({translate_form(*form, globals), form->place});
  }
  return program;
}

std::vector<Datum> definitions_needed(std::span<const Datum> forms,
                                      std::span<const Source> earlier) {
  std::map<Tag, const Source*> available;
  Globals globals;
  for (const Source& source : earlier) {
    if (const std::optional<Tag> name = name_defined_by(source.text)) {
      available[*name] = &source;
      globals[*name] = Kind::global;
    }
  }
  Forms unread;
  gather_forms(forms, unread);
  for (const Datum* form : unread) {
    if (form->head() != "define") continue;
    const Tag name = parse_definition(*form).name->atom->tag();
    available.erase(name);
    globals[name] = Kind::global;
  }
  std::map<const Source*, Datum> needed;
  while (!unread.empty()) {
    std::set<Tag> names;
    gather_globals(translate_form(*unread.back(), globals), names);
    unread.pop_back();
    for (const Tag name : names) {
      if (const auto entry = available.extract(name)) {
        unread.push_back(&(needed[entry.mapped()] = read_all(*entry.mapped()).front()));
      }
    }
  }
  std::vector<Datum> definitions;
  for (auto& [source, form] : needed) definitions.push_back(std::move(form));
  return definitions;
}

}  // namespace graft::semantics
