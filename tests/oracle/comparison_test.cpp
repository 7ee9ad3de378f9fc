// graft against the oracle. Here only tests know of the interpreter.
#include <catch2/catch.hpp>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>

#include "interp/interpreter.h"
#include "tests/oracle/generator.h"
#include "tests/oracle/printer.h"
#include "tests/oracle/shrinker.h"

namespace graft::oracle {
namespace {

using Samples = std::span<const Sample>;

constexpr int attempts_to_repeat_a_failure = 30;
constexpr std::size_t outcomes_shown = 20;

// Loops this much longer give an idle worker time to steal a branch.
constexpr int slow_pace = 200;

// What the evaluator did while it ran the programs.
struct Activity {
  std::uint64_t promotions = 0;
  std::uint64_t steals = 0;
  std::uint64_t captures = 0;
  std::uint64_t stopped_siblings = 0;
  std::uint64_t grafts = 0;
  std::uint64_t collections = 0;
};

std::string run(Interpreter& scheme, const std::string& text) {
  try {
    return scheme.evaluate(text).written();
  } catch (const std::exception& error) {
    return std::string("an error: ") + error.what();
  }
}

std::string describe(const std::string& program, const std::string& outcome,
                     const Outcomes& allowed) {
  std::string text = to_scheme(program) + "\ngave\n  " + outcome + "\nbut the oracle allows " +
                     std::to_string(allowed.size()) + ":";
  std::size_t shown = 0;
  for (const std::string& one : allowed) {
    if (shown++ == outcomes_shown) return text + "\n  ...";
    text += "\n  " + one;
  }
  return text;
}

// Describes the smallest part of the program that can be made to disagree with the oracle.
std::string shrink_failure(Interpreter& scheme, const Sample& sample, const std::string& outcome) {
  std::string report = describe(sample.program, outcome, sample.verdict.outcomes);
  shrink(sample.program, [&](const std::string& program) {
    const std::optional<Verdict> verdict = judge(program);
    if (!verdict) return false;
    const std::string text = to_scheme(program);
    for (int attempt = 0; attempt < attempts_to_repeat_a_failure; ++attempt) {
      const std::string again = run(scheme, text);
      if (verdict->outcomes.contains(again)) continue;
      report = describe(program, again, verdict->outcomes);
      return true;
    }
    return false;
  });
  return report;
}

// Runs the samples in one interpreter, and adds what it did to `activity`.
void compare(Samples samples, const Options& options, int pace, Activity& activity) {
  CAPTURE(options.workers, options.eager, options.heartbeat, options.slice, options.gc_stress,
          pace);
  Interpreter scheme(options);
  scheme.evaluate(scheme_support(pace));
  const auto before = scheme.statistics();
  for (const Sample& sample : samples) {
    const std::string text = to_scheme(sample.program);
    INFO("program " << sample.seed << ": " << text);
    const std::string outcome = run(scheme, text);
    if (sample.verdict.outcomes.contains(outcome)) continue;
    INFO("gave " << outcome);
    FAIL("shrunk to " << shrink_failure(scheme, sample, outcome));
  }
  const auto after = scheme.statistics();
  activity.promotions += after.promotions - before.promotions;
  activity.steals += after.steals - before.steals;
  activity.captures += after.captures - before.captures;
  activity.stopped_siblings += after.stopped_siblings - before.stopped_siblings;
  activity.grafts += after.grafts - before.grafts;
  activity.collections += after.collections - before.collections;
}

// Runs a tenth of the concurrent programs with each heartbeat from 1 to 10 polls, and with time
// slices short enough to end inside a branch.
Activity compare_at_each_heartbeat(Options options, int pace) {
  constexpr unsigned longest_heartbeat = 10;
  const Samples samples = corpus(Dialect::concurrent);
  const std::size_t batch = samples.size() / longest_heartbeat;
  Activity activity;
  for (unsigned heartbeat = 1; heartbeat <= longest_heartbeat; ++heartbeat) {
    options.heartbeat = heartbeat;
    options.slice = (2 * heartbeat + 3) * pace;
    options.jitter_seed = heartbeat;
    if (options.seed) ++*options.seed;
    compare(samples.subspan((heartbeat - 1) * batch, batch), options, pace, activity);
  }
  return activity;
}

Options on_workers(unsigned workers) {
  Options options;
  options.workers = workers;
  return options;
}

TEST_CASE("graft equals the oracle on sequential programs") {
  Activity activity;
  compare(corpus(Dialect::sequential), on_workers(1), 1, activity);
  CHECK(activity.captures > 10'000);
  CHECK(activity.grafts > 10'000);
}

TEST_CASE("graft stays within the oracle's outcomes with lazy pcall") {
  Activity activity;
  compare(corpus(Dialect::concurrent), on_workers(GENERATE(1U, 2U, 4U)), 1, activity);
  CHECK(activity.captures > 500);
}

TEST_CASE("graft stays within the oracle's outcomes with eager pcall") {
  Options options = on_workers(GENERATE(1U, 2U, 4U));
  options.eager = true;
  Activity activity;
  compare(corpus(Dialect::concurrent), options, options.workers == 1 ? 1 : slow_pace, activity);
  CHECK(activity.stopped_siblings > 100);
  if (options.workers > 1) CHECK(activity.steals > 0);
}

TEST_CASE("graft stays within the oracle's outcomes with heartbeats of 1 to 10 polls") {
  const unsigned workers = GENERATE(1U, 2U, 4U);
  const Activity activity = compare_at_each_heartbeat(on_workers(workers), 1);
  CHECK(activity.promotions > 1'000);
  CHECK(activity.stopped_siblings > 100);
}

TEST_CASE("graft stays within the oracle's outcomes when promoted branches are stolen") {
  const Activity activity = compare_at_each_heartbeat(on_workers(GENERATE(2U, 4U)), slow_pace);
  CHECK(activity.steals > 0);
  CHECK(activity.stopped_siblings > 100);
}

TEST_CASE("graft stays within the oracle's outcomes on seeded schedules") {
  Options options = on_workers(1);
  options.eager = GENERATE(false, true);
  options.seed = 0;
  CHECK(compare_at_each_heartbeat(options, 1).stopped_siblings > 100);
}

TEST_CASE("graft agrees with the oracle when it collects at every poll") {
  constexpr std::size_t count = 100;
  Options options = on_workers(GENERATE(1U, 2U));
  options.gc_stress = true;
  options.heartbeat = 5;
  options.slice = 13;
  options.jitter_seed = 1;
  Activity activity;
  compare(Samples(corpus(GENERATE(Dialect::sequential, Dialect::concurrent))).first(count), options,
          1, activity);
  CHECK(activity.collections > count);
}

}  // namespace
}  // namespace graft::oracle
