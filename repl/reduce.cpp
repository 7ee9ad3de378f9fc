#include "repl/reduce.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <vector>

#include "repl/console.h"
#include "repl/failure.h"
#include "repl/semantics/narration.h"
#include "repl/signals.h"

namespace graft::repl {
namespace {

constexpr std::size_t most_bytes_read = 1'000'000;

struct CutShort {};

std::string text_of_script(const std::string& script) {
  const bool is_standard = script == "-" || script == "/dev/stdin";
  const int descriptor = is_standard ? STDIN_FILENO : open(script.c_str(), O_RDONLY | O_CLOEXEC);
  std::string text;
  std::array<char, 4096> buffer{};
  ssize_t count = descriptor < 0 ? -1 : 1;
  while (count > 0 && text.size() <= most_bytes_read) {
    count = read(descriptor, buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), count);
  }
  const int error = errno;
  if (!is_standard && descriptor >= 0) close(descriptor);
  if (count == 0) return text;
  if (count > 0) throw Failure(EX_SOFTWARE, fmt::format("{} is too long to reduce", script));
  throw Failure(EX_NOINPUT,
                fmt::format("cannot read {}: {}", script, std::generic_category().message(error)));
}

semantics::Source source_of(const CommandLine& command) {
  if (!command.script) return {"<command line>", command.texts.front().forms};
  return {*command.script == "-" ? "<stdin>" : *command.script, text_of_script(*command.script)};
}

// Returns false if it has reported an error.
bool narrate(const semantics::Source& source, std::span<const semantics::Source> earlier) {
  const auto show = [](std::string_view lines) { print(tools::printable_lines(lines)); };
  const auto poll = [] {
    if (take_signal(SIGINT) || is_stopping()) throw CutShort();
  };
  try {
    semantics::narrate(source, earlier, {output_width(), show, poll});
    return true;
  } catch (const semantics::Refusal& refusal) {
    print_report(tools::printable_lines(refusal.report()));
    return false;
  }
}

}  // namespace

int reduce(const CommandLine& command) {
  return narrate(source_of(command), {}) ? EX_OK : EX_SOFTWARE;
}

void reduce_entry(const tools::Entry& entry, std::span<const tools::Entry> earlier,
                  const std::string& source_name, bool is_interactive) {
  std::vector<semantics::Source> sources;
  for (const auto& [text, line] : earlier) sources.push_back({source_name, text, line});
  const auto cancellation = keep_ctrl_c(is_interactive);
  try {
    narrate({source_name, entry.text, entry.line}, sources);
  } catch (const CutShort&) {
    if (!is_stopping()) print("\nInterrupted.\n");
  }
}

}  // namespace graft::repl
