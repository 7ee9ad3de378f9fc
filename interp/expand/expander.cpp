#include "interp/expand/expander.h"

#include <algorithm>
#include <unordered_set>

#include "interp/expand/advice.h"
#include "interp/expand/registry.h"
#include "interp/expand/source_reader.h"
#include "interp/expand/translator.h"
#include "interp/print/printer.h"

namespace graft::interp {
namespace {

// The last is searched first.
constexpr std::string_view default_libraries[] = {
    "scheme/r5rs.sld",        "graft/events.sld",
    "graft/scopes.sld",       "graft/threads.sld",
    "graft/parallel.sld",     "graft/control.sld",
    "graft/base.sld",         "scheme/repl.sld",
    "scheme/load.sld",        "scheme/eval.sld",
    "scheme/complex.sld",     "scheme/lazy.sld",
    "scheme/time.sld",        "scheme/process-context.sld",
    "scheme/file.sld",        "scheme/read.sld",
    "scheme/case-lambda.sld", "scheme/inexact.sld",
    "scheme/char.sld",        "scheme/cxr.sld",
    "scheme/write.sld",       "scheme/base.sld",
};

constexpr std::string_view r5rs_keywords[] = {
    "quote",        "quasiquote",
    "unquote",      "unquote-splicing",
    "lambda",       "if",
    "set!",         "begin",
    "cond",         "case",
    "and",          "or",
    "let",          "let*",
    "letrec",       "do",
    "delay",        "define",
    "else",         "=>",
    "...",          "define-syntax",
    "let-syntax",   "letrec-syntax",
    "syntax-rules",
};

// The unfinished libraries among `wanted` and what they need, each after what it needs.
std::vector<Library*> in_running_order(const std::vector<KnownLibrary*>& wanted) {
  struct Visit {
    KnownLibrary* library;
    bool needs_are_done;
  };
  std::vector<Library*> order;
  std::unordered_set<const KnownLibrary*> seen;
  std::vector<Visit> stack;
  const auto push = [&](const std::vector<KnownLibrary*>& libraries) {
    for (auto i = libraries.rbegin(); i != libraries.rend(); ++i) stack.push_back({*i, false});
  };
  push(wanted);
  while (!stack.empty()) {
    const Visit visit = stack.back();
    stack.pop_back();
    if (visit.needs_are_done) {
      order.push_back(visit.library);
    } else if (!visit.library->finished && seen.insert(visit.library).second) {
      stack.push_back({visit.library, true});
      push(visit.library->needs);
    }
  }
  return order;
}

// Loads the built-in libraries from which `environment` may import a name in the rest of a text.
void look_ahead(Lexer lexer, const Environment& environment, Registry& registry,
                std::vector<KnownLibrary*>& wanted) {
  try {
    for (Token token = lexer.next(); token.kind != Token::Kind::end; token = lexer.next()) {
      if (token.kind != Token::Kind::atom) continue;
      const Symbol name = Symbol::intern(token.text);
      for (const Import& import : environment.imports()) {
        const std::optional<Symbol> exported = import.exported_as(name);
        if (!exported || import.library->builtin_source == nullptr) continue;
        const Meaning meaning = registry.exported(*import.library, *exported);
        if (import.library->environment != nullptr) wanted.push_back(import.library);
        const Environment* home = meaning.global != nullptr ? meaning.global->home : nullptr;
        if (home != nullptr && home->library() != nullptr) wanted.push_back(home->library());
      }
    }
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): it is reported when the form is read.
  }
}

// `want_more` may add to the libraries that must run first.
template <class WantMore>
Expansion expand_form(const Syntax& form, Environment& environment, Workspace& workspace,
                      Registry& registry, WantMore want_more) {
  Translator translator(registry, workspace, environment);
  const Syntax* const forms[] = {&form};
  std::unique_ptr<ast::Tree> tree = translator.translate(forms);
  std::vector<KnownLibrary*> wanted;
  // No import form has run the libraries of such an environment.
  if (environment.is_sealed()) {
    for (const Import& import : environment.imports()) {
      if (import.library->builtin_source == nullptr) wanted.push_back(import.library);
    }
  }
  wanted.insert(wanted.end(), translator.needs().begin(), translator.needs().end());
  want_more(wanted);
  for (Global* global : registry.rebound) {
    const Environment* home = original_of(global)->home;
    if (home != nullptr && home->library() != nullptr) wanted.push_back(home->library());
  }
  return {in_running_order(wanted), std::move(tree), std::exchange(registry.rebound, {})};
}

// The prelude comes first, since this is for the interpreter's own use.
KnownLibrary& library_named(std::string_view text, Registry& registry) {
  const SourceFile source{"", std::string(text)};
  Lexer lexer(source, 0, false);
  Workspace workspace(registry.settings.check_interrupt);
  LibraryName name;
  try {
    const Syntax* form = read_form(lexer, workspace);
    name = LibraryName::of(form != nullptr ? *form : workspace.nil({}));
  } catch (Error& error) {
    throw std::move(error).at({});
  }
  name.location = {};
  KnownLibrary* builtin = registry.find_builtin(name);
  return builtin != nullptr ? *builtin : registry.find(name);
}

std::vector<std::string> sorted(std::vector<std::string> names) {
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace

bool FormSource::starts_with_import() const {
  Lexer lexer(*file_, 0, true);
  try {
    while (lexer.next().kind == Token::Kind::open) {
      const Token keyword = lexer.next();
      if (keyword.kind != Token::Kind::atom) return false;
      if (keyword.text != "define-library") return keyword.text == "import";
      for (std::size_t depth = 1; depth > 0;) {
        const Token token = lexer.next();
        if (token.kind == Token::Kind::end) return false;
        if (token.opens()) ++depth;
        if (token.kind == Token::Kind::close) --depth;
      }
    }
  } catch (const Error&) {
    return false;  // It is reported when the form is read.
  }
  return false;
}

Expander::Expander(Settings settings)
    : registry_(std::make_unique<Registry>(std::move(settings))) {}

Expander::~Expander() = default;

Expander::Settings& Expander::settings() { return registry_->settings; }

Global& Expander::define_primitive(Symbol name, Value procedure) {
  Global& global = registry_->define_primitive(name);
  global.cell.set(procedure);
  return global;
}

Environment& Expander::interaction_environment() {
  if (interaction_environment_ == nullptr) {
    Environment& environment = make_program_environment();
    for (const std::string_view path : default_libraries) {
      if (KnownLibrary* library = registry_->find_builtin(LibraryName::of_path(path))) {
        environment.import({library}, registry_->rebound);
      }
    }
    interaction_environment_ = &environment;
  }
  return *interaction_environment_;
}

Environment& Expander::make_program_environment() {
  return registry_->make_environment(Environment::Kind::program);
}

Environment& Expander::make_environment(std::span<const Value> import_sets) {
  const Value sets = make_list(import_sets);
  std::string key;
  print(key, sets, PrintStyle::write_shared);
  auto& shared = registry_->shared_environments;
  if (const auto known = shared.find(key); known != shared.end()) return *known->second;
  Workspace workspace(settings().check_interrupt);
  Environment& environment = registry_->make_environment(Environment::Kind::sealed);
  std::vector<KnownLibrary*> needs;
  registry_->import(workspace.from_datum(sets, {}), environment, needs);
  return *(shared[key] = &environment);
}

Environment& Expander::copy_environment(const Environment& original) {
  Environment& copy = make_program_environment();
  copy.take_meanings_of(original);
  return copy;
}

Environment& Expander::r5rs_environment() {
  if (r5rs_environment_ == nullptr) {
    KnownLibrary& library = library_named("(scheme r5rs)", *registry_);
    r5rs_environment_ = &make_program_environment();
    r5rs_environment_->import({&library}, registry_->rebound);
  }
  return *r5rs_environment_;
}

Environment& Expander::null_environment() {
  if (null_environment_ == nullptr) {
    Import import{&library_named("(scheme r5rs)", *registry_), Import::Names()};
    for (const std::string_view keyword : r5rs_keywords) {
      const Symbol name = Symbol::intern(keyword);
      if (import.library->exports.contains(name)) import.selection->emplace(name, name);
    }
    null_environment_ = &make_program_environment();
    null_environment_->import(std::move(import), registry_->rebound);
  }
  return *null_environment_;
}

Global& Expander::define(Environment& environment, Symbol name) {
  return environment.define_variable({name});
}

Global* Expander::find_in_library(std::string_view library_name, Symbol name) {
  KnownLibrary& library = library_named(library_name, *registry_);
  if (library.exports.contains(name)) return registry_->exported(library, name).global;
  return registry_->environment_of(library).look_up(name).global;
}

Environment& Expander::environment_for(const FormSource& script) {
  return script.starts_with_import() ? make_program_environment() : interaction_environment();
}

FormSource Expander::open_file(const std::string& path) {
  return {registry_->files.open(path, settings().encoding), settings().fold_case};
}

FormSource Expander::open_text(std::string name, std::string_view text) {
  return open_piece(std::move(name), text, 1, settings().fold_case);
}

FormSource Expander::open_piece(std::string name, std::string_view text, std::size_t first_line,
                                bool fold_case) {
  const auto line = static_cast<std::uint32_t>(first_line);
  return {registry_->files.decode(std::move(name), std::string(text), "", line), fold_case};
}

std::optional<Expansion> Expander::expand_next(FormSource& source, Environment& environment) {
  Workspace workspace(settings().check_interrupt);
  Lexer lexer(*source.file_, source.offset_, source.fold_case_);
  source.offset_ = source.file_->text.size();
  const Syntax* form = read_form(lexer, workspace);
  source.offset_ = lexer.position();
  source.fold_case_ = lexer.folds_case();
  if (form == nullptr) return std::nullopt;
  return expand_form(*form, environment, workspace, *registry_, [&](auto& wanted) {
    const std::size_t imports = environment.imports().size();
    if (settings().looks_ahead &&
        std::exchange(source.imports_when_looked_ahead_, imports) != imports) {
      look_ahead(lexer, environment, *registry_, wanted);
    }
  });
}

Expansion Expander::expand(Value datum, Environment& environment, Location location) {
  Workspace workspace(settings().check_interrupt);
  return expand_form(workspace.from_datum(datum, location), environment, workspace, *registry_,
                     [](auto& /*wanted*/) {});
}

Expansion Expander::require(std::string_view library_name) {
  KnownLibrary& library = library_named(library_name, *registry_);
  registry_->environment_of(library);
  std::vector<KnownLibrary*> wanted = {&library};
  for (const auto& [name, source] : library.exports) {
    const Global* global = registry_->exported(library, name).global;
    if (global != nullptr && global->home != nullptr) wanted.push_back(global->home->library());
  }
  auto tree = std::make_unique<ast::Tree>();
  tree->root = &tree->make<ast::Constant>({});
  return {in_running_order(wanted), std::move(tree), {}};
}

std::vector<std::string> Expander::advice_for_unbound(const Global& global, Location use) {
  if (global.home == nullptr) return {};
  std::vector<std::string> notes = advise_on_unbound(global.name, *global.home, *registry_);
  if (auto advice = advise_on_let(global, use, *registry_)) notes.insert(notes.begin(), *advice);
  return notes;
}

std::vector<std::string> Expander::bound_names(Environment& environment) {
  std::vector<std::string> names;
  for (const Symbol name : environment.names()) names.emplace_back(name.name());
  return names;
}

std::vector<std::string> Expander::library_names() {
  std::vector<std::string> names;
  for (const KnownLibrary* library : registry_->public_libraries()) names.push_back(library->name);
  return sorted(std::move(names));
}

std::vector<std::string> Expander::features() const { return registry_->features(); }

}  // namespace graft::interp
