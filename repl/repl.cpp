#include "repl/repl.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "interp/tools.h"
#include "repl/commands.h"
#include "repl/console.h"
#include "repl/reduce.h"
#include "repl/signals.h"
#include "repl/structure.h"

namespace graft::repl {
namespace {

// Leaves an entry whose computation is slow to stop.
struct SlowStop {};

// Emacs edits the input itself, except in its terminal emulators.
bool wants_editing() {
  const std::string_view emacs = environment_variable("INSIDE_EMACS");
  const bool emacs_edits = emacs == "t" || emacs.find("comint") != std::string_view::npos;
  return is_capable_terminal(STDIN_FILENO) && is_capable_terminal(STDOUT_FILENO) && !emacs_edits;
}

// Its later lines are indented to stand under its first.
std::string labelled(std::string_view label, std::string_view text) {
  std::string result(label);
  for (const char c : text) {
    result += c;
    if (c == '\n') result.append(label.size(), ' ');
  }
  return result + '\n';
}

// Nothing can interrupt the laying out, so a terminal gets only the start of a huge value.
std::string presented(const std::string& name, const Object& value) {
  constexpr std::size_t most_bytes_shown = 100'000;
  const std::string label = name + " = ";
  if (isatty(STDOUT_FILENO) != 0) {
    if (const std::optional<std::string> start = tools::abbreviation(value, most_bytes_shown)) {
      return fmt::format("{}{}\nToo long to show: (pretty-print {}) writes all of it.\n", label,
                         *start, name);
    }
  }
  const std::size_t width = std::max(output_width(), 2 * label.size()) - label.size();
  return labelled(label, tools::pretty(value, width));
}

}  // namespace

Repl::Repl(Interpreter& scheme, const CommandLine& command)
    : scheme_(scheme),
      is_interactive_(command.is_interactive || isatty(STDIN_FILENO) != 0),
      load_(scheme.lookup("load")),
      input_(wants_editing() ? make_edited_input(scheme)
                             : make_plain_input(scheme, is_interactive_)),
      folds_case_(command.options.fold_case) {
  if (!is_interactive_) return;
  survive_interrupts();
  print(fmt::format("graft {}. Type ,help for help, and Ctrl-D to leave.\n", tools::version()));
}

void Repl::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    if (isatty(STDOUT_FILENO) != 0) tools::end_line(scheme_);
    latest_report = error.full_report();
    print_report(error.what());
  } catch (const BadCommand& fault) {
    print_report(fmt::format("error: {}\n", tools::printable(fault.what())));
  } catch (const Interrupted& interruption) {
    if (is_stopping()) throw;
    if (!tools::end_line(scheme_)) print("\n");  // After the terminal's ^C.
    announce_interruption();
    keep_interrupted(interruption.rest());
  } catch (const SlowStop&) {
    print("\n");
    announce_interruption();
  }
}

void Repl::run() {
  while (!is_stopping()) {
    take_signal(SIGINT);
    const bool is_busy = stopping_ != nullptr;
    if (is_interactive_ && !is_busy) tools::end_line(scheme_);
    const std::optional<tools::Entry> entry = input_->next(is_busy);
    if (is_busy) attempt([&] { settle_slow_stop(); });
    if (!entry) break;
    attempt([&] { obey(*entry); });
  }
}

void Repl::obey(const tools::Entry& entry) {
  if (is_command(entry.text)) return run_command(*this, entry);
  const std::size_t start = entry.text.find_first_not_of(" \t\r\n");
  if (start == std::string::npos) return;
  // The reader forgets these directives at the end of each entry.
  const std::string_view atom = leading_atom(std::string_view(entry.text).substr(start));
  if (atom == "#!fold-case" || atom == "#!no-fold-case") folds_case_ = atom == "#!fold-case";
  show(evaluate(entry));
  if (entry.text.find("define") != std::string::npos) definitions_.push_back(entry);
}

Object Repl::compute(std::function<Object()> work) {
  if (!is_interactive_) return work();
  auto computation = std::make_unique<Computation>(scheme_, std::move(work));
  if (computation->await() || is_stopping()) return computation->outcome();
  stopping_ = std::move(computation);
  throw SlowStop();
}

Object Repl::evaluate(const tools::Entry& entry) {
  return compute(
      [this, entry] { return tools::evaluate_entry(scheme_, entry, source_name(), folds_case_); });
}

void Repl::load(const std::string& path) {
  compute([this, path] { return scheme_.call(load_, tools::text_of_os_name(path)); });
}

void Repl::reduce(const tools::Entry& entry) {
  tools::end_line(scheme_);
  reduce_entry(entry, definitions_, source_name(), is_interactive_);
}

void Repl::show(const Object& results) {
  if (!results.is_worth_printing()) return;
  const auto cancellation = keep_ctrl_c(is_interactive_);
  for (const Object& value : tools::split_values(results)) {
    const std::string name = name_result(value);
    say(is_interactive_ ? presented(name, value) : value.written() + '\n');
    if (is_interactive_ && take_signal(SIGINT)) break;
  }
}

void Repl::say(std::string_view lines) {
  const std::string shown = tools::printable_lines(lines);
  std::string_view text = shown;
  constexpr std::size_t bytes_between_checks = 4096;
  const auto cancellation = keep_ctrl_c(is_interactive_);
  tools::end_line(scheme_);
  while (!text.empty() && !is_stopping()) {
    print(text.substr(0, bytes_between_checks));
    text.remove_prefix(std::min(text.size(), bytes_between_checks));
    if (!text.empty() && take_signal(SIGINT)) text = " ...\n";
  }
}

std::string Repl::name_result(const Object& value) {
  std::string name = fmt::format("${}", ++results_named_);
  scheme_.define(name, value);
  return name;
}

void Repl::announce_interruption() {
  input_->discard();
  print(fmt::format("Interrupted, and kept as ${}: ,tree shows it and ,resume continues it.\n",
                    results_named_ + 1));
}

void Repl::keep_interrupted(const Object& rest) {
  latest_interrupted = rest;
  name_result(rest);
}

// The primitive that was under way may have been the last step, or have failed.
void Repl::settle_slow_stop() {
  try {
    const Object results = std::exchange(stopping_, nullptr)->outcome();
    say("The interrupted computation had ended by itself.\n");
    show(results);
  } catch (const Interrupted& interruption) {
    keep_interrupted(interruption.rest());
  }
}

}  // namespace graft::repl
