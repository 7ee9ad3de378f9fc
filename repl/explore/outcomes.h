// What came of a run, and how the outcomes of many are shown.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace graft::repl {

// Goes on from `hash` (FNV-1a).
std::uint64_t hash_bytes(std::uint64_t hash, std::string_view bytes);

// Of bounded size, however much is written.
struct Transcript {
  void append(std::string_view bytes);
  friend auto operator<=>(const Transcript&, const Transcript&) = default;

  std::string start;
  std::uint64_t size = 0;
  std::uint64_t hash_of_rest = 0;
};

struct Outcome {
  // Where such a run is stopped is arbitrary, so what it has written is left out.
  static Outcome cut_short() { return {.was_cut_short = true}; }
  [[nodiscard]] bool is_failure() const { return wait_status != 0 || !fault.empty(); }
  friend auto operator<=>(const Outcome&, const Outcome&) = default;

  bool was_cut_short = false;
  int wait_status = 0;  // As waitpid gives it.
  std::string fault{};  // See search::Report.
  Transcript output{};
  Transcript errors{};
};

struct OutcomeGroup {
  const Outcome* outcome;
  std::uint64_t runs;
  std::string replay;  // The option that gives it again.
};

void print_outcomes(std::span<const OutcomeGroup> groups);

// "1 run", "2 runs"
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = "s");

}  // namespace graft::repl
