#include "repl/explore/outcomes.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>

#include "interp/listener.h"
#include "repl/console.h"

namespace graft::repl {
namespace {

constexpr std::size_t bytes_kept = 64 << 10;
constexpr std::size_t lines_shown = 12;
constexpr std::size_t longest_line = 200;

// The whole lines that all outcomes start with. Too few to crowd out the rest count as none.
std::string_view common_lines(std::span<const OutcomeGroup> groups, Transcript Outcome::*stream) {
  if (groups.size() < 2) return "";
  std::string_view common = (groups.front().outcome->*stream).start;
  for (const OutcomeGroup& group : groups) {
    const auto end = std::ranges::mismatch(common, (group.outcome->*stream).start).in1;
    common = common.substr(0, end - common.begin());
  }
  common = common.substr(0, common.rfind('\n') + 1);
  return static_cast<std::size_t>(std::ranges::count(common, '\n')) > lines_shown / 2 ? common : "";
}

std::string quotation(const Transcript& transcript, std::string_view common, char margin) {
  std::string text;
  if (!common.empty()) {
    text =
        fmt::format("  ({} as in every run)\n", counted(std::ranges::count(common, '\n'), "line"));
  }
  std::string_view rest = std::string_view(transcript.start).substr(common.size());
  for (std::size_t shown = 0; shown < lines_shown && !rest.empty(); ++shown) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    const std::string whole = tools::printable_lines(line);
    const std::string start = fmt::format("{:.{}}", whole, longest_line);
    text += fmt::format("  {} {}{}\n", margin, start, start == whole ? "" : "...");
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  const std::uint64_t left = rest.size() + (transcript.size - transcript.start.size());
  return left == 0 ? text : text + fmt::format("  ({} more)\n", counted(left, "byte"));
}

std::string ending_of(const Outcome& outcome) {
  if (outcome.was_cut_short) return " had not ended at the limit";
  const std::string fault = outcome.fault.empty() ? "" : " with " + outcome.fault;
  const int status = outcome.wait_status;
  if (WIFSIGNALED(status)) return fmt::format("{}, died of signal {}", fault, WTERMSIG(status));
  return status == 0 ? fault : fmt::format("{}, exit status {}", fault, WEXITSTATUS(status));
}

}  // namespace

std::uint64_t hash_bytes(std::uint64_t hash, std::string_view bytes) {
  constexpr std::uint64_t fnv_prime = 0x100000001b3;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * fnv_prime;
  return hash;
}

void Transcript::append(std::string_view bytes) {
  size += bytes.size();
  const std::string_view kept = bytes.substr(0, bytes_kept - start.size());
  start += kept;
  hash_of_rest = hash_bytes(hash_of_rest, bytes.substr(kept.size()));
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : plural);
}

void print_outcomes(std::span<const OutcomeGroup> groups) {
  const std::string_view common_output = common_lines(groups, &Outcome::output);
  const std::string_view common_errors = common_lines(groups, &Outcome::errors);
  for (const auto& [outcome, runs, replay] : groups) {
    print(
        fmt::format("\n{}{}; replay with {}\n", counted(runs, "run"), ending_of(*outcome), replay) +
        quotation(outcome->output, common_output, '|') +
        quotation(outcome->errors, common_errors, '!'));
  }
}

}  // namespace graft::repl
