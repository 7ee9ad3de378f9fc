// Turns source text and data into the core language, and keeps the libraries and environments that
// give names their meaning. One thread at a time may use it, with a current Mutator. Nothing here
// polls or calls Scheme. Faults in the input are thrown as Error.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "interp/expand/ast.h"
#include "interp/expand/library.h"

namespace graft::interp {

class Registry;

// A file or text, and how far it has been read. It holds no Values, and may be copied.
class FormSource {
 public:
  // Whether the first form, after any library definitions, is an import.
  [[nodiscard]] bool starts_with_import() const;

 private:
  friend class Expander;
  FormSource(const SourceFile& file, bool fold_case) : file_(&file), fold_case_(fold_case) {}

  const SourceFile* file_;
  std::size_t offset_ = 0;
  std::size_t imports_when_looked_ahead_ = 0;
  bool fold_case_;  // Whether #!fold-case is in force at the offset.
};

struct Expansion {
  // Those that must run before the tree does and are not finished, dependencies first.
  std::vector<Library*> libraries;
  // Never null. No poll may come before its constants are traced.
  std::unique_ptr<ast::Tree> tree;
  // Variables that earlier code may refer to, and whose `imported` an import has just changed.
  std::vector<Global*> rebound;
};

class Expander {
 public:
  struct Settings {
    std::vector<std::string> library_path;       // Searched before the built-in libraries.
    std::vector<std::string> late_library_path;  // Searched after them.
    std::vector<std::string> features;           // Besides graft's own.
    std::string encoding;                        // Of source files. Empty means UTF-8.
    bool fold_case = false;
    bool allow_internal_imports = false;  // (graft primitives) and (graft private ...), for tests.
    // A form of a file also needs the built-in libraries that the forms after it seem to.
    bool looks_ahead = false;
    // Long expansions call this now and then. It may throw.
    std::function<void()> check_interrupt;
  };

  explicit Expander(Settings settings);
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;
  ~Expander();

  // They may be changed between calls.
  Settings& settings();

  // Adds to (graft primitives). Call it for each before anything else.
  Global& define_primitive(Symbol name, Value procedure);

  // Environments live as long as the expander.
  // That of the REPL and of a script with no import.
  Environment& interaction_environment();
  // Empty, but for import and define-library.
  Environment& make_program_environment();
  // A new program environment if `script` starts with import, and otherwise that of the REPL.
  Environment& environment_for(const FormSource& script);
  // The same import sets give the same environment, so it takes no definitions or assignments.
  Environment& make_environment(std::span<const Value> import_sets);
  // In it every name means what it now does in `original`, which its definitions leave alone.
  Environment& copy_environment(const Environment& original);
  Environment& r5rs_environment();
  Environment& null_environment();

  // The variable that a definition of `name` would set. The caller sets it, and clears `imported`.
  Global& define(Environment& environment, Symbol name);
  // The variable that a library such as "(graft private control)" exports or defines as `name`, or
  // null. It has no value until the libraries of require(library) have run.
  Global* find_in_library(std::string_view library, Symbol name);

  FormSource open_file(const std::string& path);
  FormSource open_text(std::string name, std::string_view text);
  // A piece of a longer input, which starts on `first_line`.
  FormSource open_piece(std::string name, std::string_view text, std::size_t first_line,
                        bool fold_case);

  // Reads and expands one form. Returns nothing at the end. After a syntax error the source stands
  // at the next form, and after a read error at its end.
  std::optional<Expansion> expand_next(FormSource& source, Environment& environment);
  // `location` is given to every expression, and may be the place of the call of eval.
  Expansion expand(Value datum, Environment& environment, Location location = {});
  // Loads a library, such as "(graft private control)". The tree does nothing.
  Expansion require(std::string_view library);

  // Notes for the error that `global` has no value.
  std::vector<std::string> advice_for_unbound(const Global& global, Location use);
  // Both are sorted.
  std::vector<std::string> bound_names(Environment& environment);
  std::vector<std::string> library_names();
  [[nodiscard]] std::vector<std::string> features() const;

 private:
  std::unique_ptr<Registry> registry_;
  // Each is made when it is first asked for.
  Environment* interaction_environment_ = nullptr;
  Environment* r5rs_environment_ = nullptr;
  Environment* null_environment_ = nullptr;
};

}  // namespace graft::interp
