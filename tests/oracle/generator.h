// Random programs, the same for a seed on every machine.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/oracle/verdict.h"

namespace graft::oracle {

enum class Dialect : std::uint8_t { sequential, concurrent };

// See printer.h. No operator has an effect that its operands could see, since the paper evaluates
// it first and graft last.
std::string generate(Dialect dialect, std::uint64_t seed);

struct Sample {
  std::uint64_t seed;
  std::string program;
  Verdict verdict;
};

// The programs of the first seeds on which the oracle has a verdict: 10,000 sequential ones, or
// 2,100 that reach a pcall. They are made once.
const std::vector<Sample>& corpus(Dialect dialect);

}  // namespace graft::oracle
