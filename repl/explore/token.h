// A schedule as one word, for --schedule.
#pragma once

#include <string>
#include <string_view>

#include "interp/host/steered_run.h"
#include "repl/command_line.h"

namespace graft::repl {

// It holds a check of the program's text and of graft's version, since with others it means
// nothing.
class Tokens {
 public:
  explicit Tokens(const CommandLine& command);

  // Of its sites and deviations.
  [[nodiscard]] std::string token_for(const interp::search::Plan& plan) const;
  // Throws Failure.
  [[nodiscard]] interp::search::Plan plan_for(std::string_view token) const;

 private:
  [[nodiscard]] std::string check_of(std::string_view body) const;

  std::uint64_t hash_of_program_;
};

}  // namespace graft::repl
