// The arguments of the graft command.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "interp/options.h"

namespace graft::repl {

inline constexpr std::chrono::duration<double> default_time_to_explore{10};

struct CommandLine {
  enum class Mode { run, reduce, help, version, properties };

  struct Text {
    std::string forms;
    bool prints_value;
  };

  [[nodiscard]] bool opens_repl() const { return is_interactive || (!script && texts.empty()); }

  [[nodiscard]] bool explores() const { return seeds_to_explore > 0 || explores_all; }

  Mode mode = Mode::run;
  Options options;
  std::vector<Text> texts;            // Of -e and -p, which come before the script.
  std::optional<std::string> script;  // "-" is standard input.
  bool calls_main = false;
  bool is_interactive = false;  // Even after a script, or with no terminal.
  std::uint64_t seeds_to_explore = 0;
  bool explores_all = false;
  bool is_punctual = false;
  std::optional<std::chrono::duration<double>> time_to_explore;
  std::optional<std::string> schedule;  // A token.

  bool profiles = false;
  bool prints_statistics = false;
  std::optional<std::string> folded_stacks_file;
  std::optional<std::string> trace_file;
};

// `words` leaves out the name of the program. Throws Failure.
CommandLine parse_command_line(std::span<const std::string_view> words);

std::string usage();

}  // namespace graft::repl
