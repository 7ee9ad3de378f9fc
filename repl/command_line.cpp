#include "repl/command_line.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <limits>

#include "repl/console.h"
#include "repl/failure.h"
#include "repl/spelling.h"

namespace graft::repl {
namespace {

constexpr unsigned most_workers = 1024;
constexpr std::size_t least_stack_megabytes = 1;
constexpr std::size_t least_memory_megabytes = 8;

// What the user gave to an option.
struct Argument {
  [[noreturn]] void refuse(std::string_view wanted) const {
    throw Failure(EX_USAGE, fmt::format("{} expects {}, got \"{}\"", option, wanted, text));
  }

  template <class Number>
  [[nodiscard]] Number number(Number least,
                              Number most = std::numeric_limits<Number>::max()) const {
    Number result = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, result);
    if (error != std::errc() || stop != end || result < least || result > most) {
      refuse(fmt::format("a whole number from {} to {}", least, most));
    }
    return result;
  }

  [[nodiscard]] std::chrono::duration<double> seconds() const {
    double result = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, result).ptr != end || !(result > 0 && result <= 1e9)) {
      refuse("a number of seconds above 0, such as 30 or 0.5");
    }
    return std::chrono::duration<double>(result);
  }

  // Bytes, as in 4096, 512k, 1.5G, 64MB or 2GiB.
  [[nodiscard]] std::size_t size(std::size_t least_megabytes) const {
    char* stop = nullptr;
    double bytes = std::strtod(text.c_str(), &stop);
    std::string unit = stop;
    for (char& letter : unit) letter = static_cast<char>(std::toupper(letter & 0xff));
    const std::size_t power = unit.empty() ? std::string::npos : std::string("KMGT").find(unit[0]);
    if (power != std::string::npos) {
      bytes *= static_cast<double>(std::uint64_t{1024} << (10 * power));
      unit.erase(0, unit.ends_with("IB") ? 2 : 1);
    }
    const bool is_size = std::isdigit(text[0] & 0xff) != 0 && (unit.empty() || unit == "B");
    if (!is_size || bytes >= 0x1p62) refuse("a size such as 512M or 2G");
    if (bytes < static_cast<double>(least_megabytes << 20)) {
      refuse(fmt::format("at least {}M", least_megabytes));
    }
    return static_cast<std::size_t>(bytes);
  }

  [[nodiscard]] const std::string& name(std::string_view wanted) const {
    if (text.empty()) refuse(wanted);
    return text;
  }

  // One who forgets it would otherwise have the script overwritten.
  [[nodiscard]] const std::string& output_file() const {
    for (const std::string_view extension : {".scm", ".sld", ".ss", ".sls", ".sps"}) {
      if (text.ends_with(extension)) refuse("a file to write that is not Scheme source");
    }
    if (text.starts_with('-')) refuse("a file to write");
    return name("a file to write");
  }

  [[nodiscard]] const std::string& encoding() const {
    iconv_t converter = iconv_open("UTF-8", name("the name of an encoding").c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
      refuse("an encoding that \"iconv --list\" shows, such as latin1");
    }
    iconv_close(converter);
    return text;
  }

  std::string_view option;
  std::string text;
};

struct Option {
  std::string_view name;
  std::string_view parameter;  // Empty if it takes no argument.
  std::string_view help;
  void (*apply)(CommandLine&, const Argument&);
  std::string_view heading = {};  // Of the group that it starts in the help.
};

constexpr Option known_options[] = {
    {"-e", "EXPRS", "evaluate EXPRS, before FILE if there is one",
     [](auto& command, auto& given) {
       command.texts.push_back({given.text, false});
     },
     "What to run"},
    {"-p", "EXPRS", "the same, and print the last value",
     [](auto& command, auto& given) {
       command.texts.push_back({given.text, true});
     }},
    {"-r", "", "then call FILE's main with the command line (SRFI 22)",
     [](auto& command, auto&) { command.calls_main = true; }},
    {"-i", "", "then open the REPL, and prompt even with no terminal",
     [](auto& command, auto&) { command.is_interactive = true; }},

    {"-I", "DIR", "look for libraries in DIR first",
     [](auto& command, auto& given) {
       command.options.library_path.push_back(given.name("a directory"));
     },
     "Libraries and source files"},
    {"-A", "DIR", "look for libraries in DIR last",
     [](auto& command, auto& given) {
       command.options.late_library_path.push_back(given.name("a directory"));
     }},
    {"-D", "FEATURE", "add FEATURE to those that cond-expand knows",
     [](auto& command, auto& given) { command.options.features.push_back(given.name("a name")); }},
    {"--encoding", "NAME", "read source files as NAME, such as latin1",
     [](auto& command, auto& given) { command.options.encoding = given.encoding(); }},
    {"--fold-case", "", "read names in source files as lower case",
     [](auto& command, auto&) { command.options.fold_case = true; }},

    {"--workers", "N", "run on N system threads (default: one for each core)",
     [](auto& command, auto& given) { command.options.workers = given.number(1U, most_workers); },
     "Scheduling"},
    {"--eager", "", "make a thread of every pcall branch at once",
     [](auto& command, auto&) { command.options.eager = true; }},
    {"--heartbeat", "N", "offer pcall branches to idle workers every N calls",
     [](auto& command, auto& given) { command.options.heartbeat = given.number(1U, 1U << 30); }},
    {"--seed", "N", "use one worker, and a random schedule that N determines",
     [](auto& command, auto& given) { command.options.seed = given.number(std::uint64_t{0}); }},
    {"--explore", "all|N", "try all schedules, or N seeds, and show each outcome",
     [](auto& command, auto& given) {
       command.explores_all = given.text == "all";
       if (!command.explores_all && std::isdigit(given.text[0] & 0xff) == 0) {
         given.refuse("all, or a number of seeds");
       }
       command.seeds_to_explore = command.explores_all ? 0 : given.number(1U);
     }},
    {"--explore-time", "SECS", "limit the search, or the run of each seed (default: 10)",
     [](auto& command, auto& given) { command.time_to_explore = given.seconds(); }},
    {"--punctual", "", "in --explore all, delay no thread past a sleep or a timeout",
     [](auto& command, auto&) { command.is_punctual = true; }},
    {"--schedule", "TOKEN", "run the schedule that --explore all gave TOKEN for",
     [](auto& command, auto& given) { command.schedule = given.name("a token"); }},

    {"--profile", "", "print the time spent in each procedure",
     [](auto& command, auto&) { command.profiles = true; }, "Seeing what a program does"},
    {"--folded-stacks", "FILE", "write the profile as stacks, for a flame graph",
     [](auto& command, auto& given) { command.folded_stacks_file = given.output_file(); }},
    {"--trace", "FILE", "write what each worker did, for Perfetto",
     [](auto& command, auto& given) { command.trace_file = given.output_file(); }},
    {"--stats", "", "print totals of promotions, steals, captures and more",
     [](auto& command, auto&) { command.prints_statistics = true; }},
    {"--reduce", "", "show FILE reduced by the label semantics, step by step",
     [](auto& command, auto&) { command.mode = CommandLine::Mode::reduce; }},

    {"--max-memory", "SIZE", "limit the heap, as in 512M (default: half the memory)",
     [](auto& command, auto& given) {
       command.options.max_memory = given.size(least_memory_megabytes);
     },
     "Limits"},
    {"--max-stack", "SIZE", "limit the depth of recursion (default: 1G)",
     [](auto& command, auto& given) {
       command.options.max_stack = given.size(least_stack_megabytes);
     }},

    {"--gc-stress", "", "collect garbage at every call, to test graft itself",
     [](auto& command, auto&) { command.options.gc_stress = true; }, "Other"},
    {"--help", "", "show this help",
     [](auto& command, auto&) { command.mode = CommandLine::Mode::help; }},
    {"--version", "", "show the version",
     [](auto& command, auto&) { command.mode = CommandLine::Mode::version; }},
    {"-V", "", "show the version and features for programs (SRFI 176)",
     [](auto& command, auto&) { command.mode = CommandLine::Mode::properties; }},
};

const Option* find_option(std::string_view name) {
  if (name == "-h") name = "--help";
  const auto* found = std::ranges::find(known_options, name, &Option::name);
  return found != std::end(known_options) ? found : nullptr;
}

[[noreturn]] void refuse_option(std::string_view word) {
  std::vector<std::string> names;
  for (const Option& option : known_options) names.emplace_back(option.name);
  throw Failure(EX_USAGE, fmt::format("unknown option {}{}", word, suggestion(word, names)));
}

// Applies the option that `words` starts with, and returns the words after it. Its argument may be
// attached, as in --workers=2 and -Ilib.
std::span<const std::string_view> take_option(CommandLine& command,
                                              std::span<const std::string_view> words) {
  const std::string_view word = words.front();
  words = words.subspan(1);
  const bool is_long = word.starts_with("--");
  const std::string_view name = word.substr(0, is_long ? word.find('=') : 2);
  const bool is_attached = name.size() < word.size();
  const Option* option = find_option(name);
  // -eager is a slip for --eager, not -e with the argument "ager".
  if (!is_long && is_attached && find_option("-" + std::string(word)) != nullptr) option = nullptr;
  if (option == nullptr) refuse_option(is_long ? name : word);

  Argument argument{option->name, ""};
  if (option->parameter.empty()) {
    if (is_attached) throw Failure(EX_USAGE, fmt::format("{} takes no argument: {}", name, word));
  } else if (is_attached) {
    argument.text = word.substr(name.size() + (is_long ? 1 : 0));
  } else if (words.empty()) {
    throw Failure(EX_USAGE, fmt::format("{0} needs an argument: {0} {1}", name, option->parameter));
  } else {
    argument.text = words.front();
    words = words.subspan(1);
  }
  option->apply(command, argument);
  return words;
}

// With no script, the current directory stands in for its directory. A script that is a symbolic
// link also finds the libraries beside its target.
void add_script_directory(CommandLine& command) {
  namespace fs = std::filesystem;
  const fs::path script = command.script.value_or("");
  std::vector<std::string>& path = command.options.library_path;
  path.push_back(script.has_parent_path() ? script.parent_path().string() : ".");
  if (std::error_code error; fs::is_symlink(script, error)) {
    const fs::path target = fs::canonical(script, error);
    if (!error) path.push_back(target.parent_path());
  }
}

void add_environment_path(CommandLine& command) {
  for (std::string_view rest = environment_variable("GRAFT_LIBRARY_PATH"); !rest.empty();) {
    const std::string_view directory = rest.substr(0, rest.find(':'));
    if (!directory.empty()) command.options.library_path.emplace_back(directory);
    rest.remove_prefix(std::min(rest.size(), directory.size() + 1));
  }
}

void check_combination(const CommandLine& command) {
  const auto forbid = [](bool is_wrong, const char* message) {
    if (is_wrong) throw Failure(EX_USAGE, message);
  };
  forbid(command.calls_main && !command.script, "-r needs a FILE");
  forbid(command.calls_main && command.is_interactive, "-r cannot go with -i");
  forbid(command.time_to_explore && !command.explores(), "--explore-time needs --explore");
  forbid(command.is_punctual && !command.explores_all && !command.schedule,
         "--punctual needs --explore all");
  if (command.schedule) {
    forbid(command.explores(), "--schedule cannot go with --explore");
    forbid(command.options.seed.has_value(), "--schedule cannot go with --seed");
    forbid(command.is_interactive, "--schedule cannot go with -i");
    forbid(command.opens_repl(), "--schedule needs a FILE, or -e");
  }
  if (!command.explores()) return;
  forbid(command.is_interactive, "--explore cannot go with -i");
  forbid(command.opens_repl(), "--explore needs a FILE, or -e");
  forbid(command.profiles || command.prints_statistics || command.folded_stacks_file ||
             command.trace_file,
         "--explore cannot measure its runs: choose one with --seed or --schedule");
}

// `options` counts --reduce too. No interpreter runs, so any option but -e or -p would be ignored.
void check_reduction(const CommandLine& command, std::size_t options) {
  if (command.texts.size() + (command.script ? 1 : 0) != 1 ||
      command.options.command_line.size() > 1 || options > 1 + command.texts.size()) {
    throw Failure(EX_USAGE, "--reduce needs one FILE or one -e, and nothing else");
  }
}

}  // namespace

CommandLine parse_command_line(std::span<const std::string_view> words) {
  CommandLine command;
  std::size_t options = 0;
  while (!words.empty() && words.front().starts_with('-') && words.front() != "-") {
    if (words.front() == "--") {
      words = words.subspan(1);
      break;
    }
    words = take_option(command, words);
    ++options;
  }
  if (words.empty()) {
    command.options.command_line = {"graft"};
  } else {
    command.script = words.front();
    command.options.command_line.assign(words.begin(), words.end());
  }
  if (command.mode == CommandLine::Mode::run) check_combination(command);
  if (command.mode == CommandLine::Mode::reduce) check_reduction(command, options);
  add_script_directory(command);
  add_environment_path(command);
  return command;
}

std::string usage() {
  std::string text =
      "Usage: graft [OPTIONS] [FILE [ARG...]]\n"
      "Runs the Scheme program in FILE (- is standard input), or opens the REPL.\n"
      "Options end at FILE or at --.\n";
  for (const Option& option : known_options) {
    if (!option.heading.empty()) text += fmt::format("\n{}:\n", option.heading);
    const std::string form = fmt::format("{} {}", option.name, option.parameter);
    text += fmt::format("  {:<22}{}\n", form, option.help);
  }
  return text +
         "\nLibraries are also looked for beside FILE and in GRAFT_LIBRARY_PATH.\n"
         "Exit status: 64 for bad usage, 66 if FILE cannot be read, 70 for an error.\n";
}

}  // namespace graft::repl
