// The loop that reads, evaluates and prints, and what it remembers between entries.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "interp/listener.h"
#include "repl/command_line.h"
#include "repl/computation.h"
#include "repl/input.h"

namespace graft::repl {

class Repl {
 public:
  // Make it before any code of the user's has run.
  Repl(Interpreter& scheme, const CommandLine& command);

  // Does `action`, and reports an error or an interruption that ends it.
  void attempt(const std::function<void()>& action);
  // Returns at the end of the input. Throws Exit.
  void run();

  // What commands are made of.
  Interpreter& scheme() { return scheme_; }
  // Does `work`, which runs Scheme code and may outlive the call if Ctrl-C is slow to stop it.
  Object compute(std::function<Object()> work);
  Object evaluate(const tools::Entry& entry);
  void load(const std::string& path);
  void reduce(const tools::Entry& entry);
  // Prints each of the values, and gives it the next of the names $1, $2, ...
  void show(const Object& results);
  // Starts on a line of its own. Ctrl-C cuts a long text short.
  void say(std::string_view lines);

  std::string latest_report;                 // Of an error, with its whole backtrace.
  std::optional<Object> latest_interrupted;  // A subcontinuation.
  std::set<std::string> traced_names;

 private:
  void obey(const tools::Entry& entry);
  [[nodiscard]] const char* source_name() const { return is_interactive_ ? "<repl>" : "<stdin>"; }
  std::string name_result(const Object& value);
  void announce_interruption();
  void keep_interrupted(const Object& rest);
  void settle_slow_stop();

  Interpreter& scheme_;
  const bool is_interactive_;
  const Object load_;  // Whatever the user may define by that name.
  const std::unique_ptr<Input> input_;
  std::unique_ptr<Computation> stopping_;  // Announced as interrupted, and not yet put aside.
  std::vector<tools::Entry> definitions_;  // As they were typed, for reduce.
  bool folds_case_;
  std::size_t results_named_ = 0;
};

}  // namespace graft::repl
