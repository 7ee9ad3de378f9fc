#include "repl/commands.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <sstream>

#include "interp/tools.h"
#include "repl/console.h"
#include "repl/repl.h"
#include "repl/spelling.h"

namespace graft::repl {
namespace {

constexpr std::string_view white_space = " \t\r\n";

// What follows the name of a command.
struct Operand {
  std::string text;    // Trimmed.
  tools::Entry entry;  // With the name blanked out, so that errors have the right columns.
};

std::vector<std::string> words_of(const std::string& text) {
  std::vector<std::string> words;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

std::string unquoted(const std::string& text) {
  const bool is_quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::string filled(const std::string& text, std::string_view indent) {
  const std::size_t width = std::min<std::size_t>(output_width(), 100);
  std::string result;
  std::string line(indent);
  for (const std::string& word : words_of(text)) {
    if (line != indent && line.size() + word.size() >= width) {
      result += std::exchange(line, indent) + '\n';
    }
    line += line == indent ? word : ' ' + word;
  }
  return result + line + '\n';
}

void help(Repl& repl, const Operand& operand);

void doc(Repl& repl, const Operand& name) {
  const std::vector<tools::Help> meanings = tools::documentation(name.text);
  if (meanings.empty()) {
    throw BadCommand(fmt::format("no built-in library exports {}{}; ,apropos searches the help",
                                 name.text,
                                 suggestion(name.text, tools::bound_names(repl.scheme()))));
  }
  for (const tools::Help& meaning : meanings) {
    repl.say(meaning.signature + '\n' + filled(meaning.sentence, "  ") +
             fmt::format("  Exported by {}.\n", joined(meaning.libraries, ", ")));
  }
}

void apropos(Repl& repl, const Operand& operand) {
  const std::string wanted = unquoted(operand.text);
  std::string text;
  std::set<std::string> listed;
  for (const tools::Help& found : tools::apropos(wanted)) {
    text += fmt::format("{:<54}  {}\n", found.signature, found.libraries.front());
    listed.insert(found.name);
  }
  for (const std::string& name : tools::bound_names(repl.scheme())) {
    if (name.find(wanted) != std::string::npos && !listed.contains(name)) text += name + '\n';
  }
  repl.say(text.empty() ? fmt::format("Nothing mentions {}.\n", wanted) : text);
}

void time(Repl& repl, const Operand& operand) {
  const Statistics before = repl.scheme().statistics();
  const std::clock_t processor_start = std::clock();
  const auto start = std::chrono::steady_clock::now();
  const Object results = repl.evaluate(operand.entry);
  const std::chrono::duration<double, std::milli> elapsed =
      std::chrono::steady_clock::now() - start;
  const double processor =
      1000.0 * static_cast<double>(std::clock() - processor_start) / CLOCKS_PER_SEC;
  const Statistics after = repl.scheme().statistics();
  repl.show(results);
  repl.say(fmt::format("{:.1f} ms elapsed, {:.1f} ms CPU; collections: {}, promotions: {}\n",
                       elapsed.count(), processor, after.collections - before.collections,
                       after.promotions - before.promotions));
}

void expand(Repl& repl, const Operand& form) {
  repl.say(tools::pretty(tools::expand(repl.scheme(), form.text), output_width()) + '\n');
}

void reduce(Repl& repl, const Operand& forms) { repl.reduce(forms.entry); }

void trace(Repl& repl, const Operand& names) {
  Interpreter& scheme = repl.scheme();
  for (const std::string& name : words_of(names.text)) {
    const Object procedure = scheme.lookup(name);
    if (!tools::untraced(scheme, procedure)) {
      scheme.define(name, tools::traced(scheme, name, procedure));
    }
    repl.traced_names.insert(name);
    repl.say(fmt::format("Tracing {}, until ,untrace or its next definition.\n", name));
  }
}

void untrace(Repl& repl, const Operand& operand) {
  Interpreter& scheme = repl.scheme();
  std::vector<std::string> names = words_of(operand.text);
  if (names.empty()) names.assign(repl.traced_names.begin(), repl.traced_names.end());
  for (const std::string& name : names) {
    if (repl.traced_names.erase(name) == 0) throw BadCommand(name + " is not being traced");
    const std::optional<Object> original = tools::untraced(scheme, scheme.lookup(name));
    if (original) scheme.define(name, *original);
  }
}

void backtrace(Repl& repl, const Operand& /*none*/) {
  repl.say(repl.latest_report.empty() ? "No entry has ended in an error.\n" : repl.latest_report);
}

void threads(Repl& repl, const Operand& /*none*/) {
  std::string text;
  for (const auto& [thread, state] : tools::list_threads(repl.scheme())) {
    text += fmt::format("{} {}\n", thread.written(), state);
  }
  repl.say(text.empty() ? "There are no threads.\n" : text);
}

Object chosen_computation(Repl& repl, const Operand& operand) {
  if (!operand.text.empty()) return repl.evaluate(operand.entry);
  if (!repl.latest_interrupted) throw BadCommand("nothing has been interrupted with Ctrl-C");
  return *repl.latest_interrupted;
}

void tree(Repl& repl, const Operand& operand) {
  const std::uint16_t width = isatty(STDOUT_FILENO) != 0 ? output_width() : 0;
  repl.say(tools::draw_process_tree_within(chosen_computation(repl, operand), width));
}

void resume(Repl& repl, const Operand& operand) {
  repl.show(repl.compute([&scheme = repl.scheme(), rest = chosen_computation(repl, operand)] {
    return scheme.call(rest);
  }));
}

void load(Repl& repl, const Operand& file) {
  std::string path = unquoted(file.text);
  if (path.starts_with("~/")) path.replace(0, 1, environment_variable("HOME"));
  repl.load(path);
}

void quit(Repl& /*repl*/, const Operand& /*none*/) { throw Exit(0); }

struct Command {
  std::string_view name;
  std::string_view parameter;  // In brackets if it is optional.
  std::string_view help;
  void (*run)(Repl&, const Operand&);
};

constexpr Command commands[] = {
    {",help", "[NAME]", "show this, or what ,doc does", help},
    {",doc", "NAME", "show the signature and meaning of NAME", doc},
    {",apropos", "TEXT", "list the names whose spelling or help contains TEXT", apropos},
    {",load", "FILE", "evaluate the forms of FILE", load},
    {",time", "EXPR", "evaluate EXPR, and say how long that took", time},
    {",expand", "EXPR", "show what the macros in EXPR turn into", expand},
    {",reduce", "EXPR", "show each step of EXPR in the label semantics", reduce},
    {",trace", "NAME...", "print each call of these procedures, and its result", trace},
    {",untrace", "[NAME...]", "stop tracing these, or all", untrace},
    {",bt", "", "show the latest error with its whole backtrace", backtrace},
    {",threads", "", "list the threads, and what each is doing", threads},
    {",tree", "[EXPR]", "draw a subcontinuation or thread, or what Ctrl-C stopped", tree},
    {",resume", "[EXPR]", "continue what Ctrl-C stopped", resume},
    {",quit", "", "leave, as Ctrl-D does", quit},
};

void help(Repl& repl, const Operand& operand) {
  if (!operand.text.empty()) return doc(repl, operand);
  std::string text;
  for (const Command& command : commands) {
    text += fmt::format("{:<20}{}\n", fmt::format("{} {}", command.name, command.parameter),
                        command.help);
  }
  repl.say(text +
           "\nEnter evaluates a finished form, and Alt-Enter always opens a new line.\n"
           "Tab completes or indents. Ctrl-R searches the history. Results are $1, $2, ...\n");
}

const Command& command_named(const std::string& name) {
  std::string_view wanted = name;
  if (name == ",?" || name == ",") wanted = ",help";
  if (name == ",r" || name == ",re") wanted = ",resume";
  const Command* found = nullptr;
  std::vector<std::string> longer;
  for (const Command& command : commands) {
    if (command.name == wanted) return command;
    if (!command.name.starts_with(wanted)) continue;
    found = &command;
    longer.emplace_back(command.name);
  }
  if (longer.size() > 1) throw BadCommand(name + " could be " + joined(longer, " or "));
  if (found != nullptr) return *found;
  throw BadCommand(fmt::format("unknown command {}{}; ,help lists them", name,
                               suggestion(name, command_names())));
}

}  // namespace

void run_command(Repl& repl, const tools::Entry& entry) {
  Operand operand{"", entry};
  std::string& rest = operand.entry.text;
  const std::size_t start = rest.find(',');
  const std::string name = rest.substr(start, rest.find_first_of(" \t\r\n(\"", start) - start);
  const Command& command = command_named(name);
  rest.replace(start, name.size(), name.size(), ' ');
  if (const std::size_t first = rest.find_first_not_of(white_space); first != std::string::npos) {
    operand.text = rest.substr(first, rest.find_last_not_of(white_space) + 1 - first);
  }
  const bool is_optional = command.parameter.starts_with('[');
  if (!is_optional && operand.text.empty() != command.parameter.empty()) {
    throw BadCommand(fmt::format("{} expects {}", command.name,
                                 command.parameter.empty() ? "nothing more" : command.parameter));
  }
  command.run(repl, operand);
}

std::vector<std::string> command_names() {
  std::vector<std::string> names;
  for (const Command& command : commands) names.emplace_back(command.name);
  return names;
}

}  // namespace graft::repl
