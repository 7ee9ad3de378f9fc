// (graft literal) against the oracle, on the generated programs that use only what it offers.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "interp/interpreter.h"
#include "tests/oracle/generator.h"
#include "tests/oracle/printer.h"

namespace graft::oracle {
namespace {

constexpr std::size_t sequential_count = 3'000;
constexpr std::size_t concurrent_count = 1'000;
constexpr std::uint64_t most_seeds = 100'000;

// This follows scheme_support, whose own definitions keep the built-in operators.
constexpr const char* literal_support = R"scheme(
(import (graft literal))
(define conclude-here conclude)
(define (conclude thunk) (top-level (lambda () (conclude-here thunk))))
)scheme";

bool has(const std::string& program, std::string_view text) {
  return program.find(text) != std::string::npos;
}

// docs/papers.md says how the library differs on what is left out.
bool is_for_literal(const std::string& program) {
  for (const char* name : {"dynamic-wind", "parameterize", "with-exception-handler",
                           "spawn/one-shot", "(reset", "(shift"}) {
    if (has(program, name)) return false;
  }
  // Its continuations take in the other branches, and only the last form is under its top level.
  return !has(program, "call/cc") || (!has(program, "pcall") && !has(program, "(attempt"));
}

std::vector<Sample> make_samples(Dialect dialect, std::size_t count) {
  std::vector<Sample> samples;
  for (std::uint64_t seed = 0; samples.size() < count && seed < most_seeds; ++seed) {
    std::string program = generate(dialect, seed);
    if (!is_for_literal(program)) continue;
    std::optional<Verdict> verdict = judge(program);
    if (verdict && (dialect == Dialect::sequential || verdict->events.has(Event::fork))) {
      samples.push_back({seed, std::move(program), std::move(*verdict)});
    }
  }
  return samples;
}

const std::vector<Sample>& concurrent_samples() {
  static const std::vector<Sample> samples = make_samples(Dialect::concurrent, concurrent_count);
  return samples;
}

std::ptrdiff_t count_with(const std::vector<Sample>& samples, std::string_view text) {
  return std::ranges::count_if(samples,
                               [&](const Sample& sample) { return has(sample.program, text); });
}

void compare(const std::vector<Sample>& samples, const Options& options, int pace) {
  CAPTURE(options.workers, options.slice, pace);
  Interpreter scheme(options);
  scheme.evaluate(scheme_support(pace));
  scheme.evaluate(literal_support);
  REQUIRE(scheme.evaluate("(pcall eq? (thread-self) (thread-self))").written() == "#f");
  for (const Sample& sample : samples) {
    const std::string text = to_scheme(sample.program);
    INFO("program " << sample.seed << ": " << text);
    const std::string outcome = scheme.evaluate(text).written();
    CAPTURE(outcome, sample.verdict.outcomes);
    REQUIRE(sample.verdict.outcomes.contains(outcome));
  }
}

TEST_CASE("(graft literal) equals the oracle on sequential programs") {
  const std::vector<Sample> samples = make_samples(Dialect::sequential, sequential_count);
  REQUIRE(samples.size() == sequential_count);
  CHECK(count_with(samples, "(spawn") > 2'000);
  CHECK(count_with(samples, "(call/cc") > 500);
  CHECK(count_with(samples, "(raise") > 100);
  Options options;
  options.workers = 1;
  compare(samples, options, 1);
}

TEST_CASE("(graft literal) stays within the oracle's outcomes on 1, 2 and 4 workers") {
  REQUIRE(concurrent_samples().size() == concurrent_count);
  CHECK(count_with(concurrent_samples(), "(spawn") > 700);
  Options options;
  options.workers = GENERATE(1U, 2U, 4U);
  options.slice = 13;
  options.jitter_seed = 1;
  compare(concurrent_samples(), options, options.workers == 1 ? 1 : 200);
}

TEST_CASE("(graft literal) stays within the oracle's outcomes on seeded schedules") {
  Options options;
  options.workers = 1;
  options.slice = 13;
  options.seed = GENERATE(1U, 2U, 3U);
  compare(concurrent_samples(), options, 1);
}

}  // namespace
}  // namespace graft::oracle
