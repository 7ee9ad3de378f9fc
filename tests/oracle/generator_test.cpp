// Agreement with the oracle means something only if the programs do something.
#include "tests/oracle/generator.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <optional>
#include <set>
#include <string>

#include "repl/semantics/reader.h"
#include "tests/oracle/printer.h"
#include "tests/oracle/shrinker.h"

namespace graft::oracle {
namespace {

template <typename Predicate>
double percent(Dialect dialect, Predicate holds) {
  const std::vector<Sample>& samples = corpus(dialect);
  const auto count = std::count_if(samples.begin(), samples.end(), holds);
  return 100.0 * static_cast<double>(count) / static_cast<double>(samples.size());
}

double percent_with(Dialect dialect, Event event) {
  return percent(dialect, [&](const Sample& sample) { return sample.verdict.events.has(event); });
}

bool ends_normally(const Sample& sample) {
  return sample.verdict.outcomes.begin()->find("uncaught") == std::string::npos;
}

bool has_several_forms(const Sample& sample) {
  return semantics::read_all({"program", sample.program}).size() > 1;
}

TEST_CASE("oracle: sequential programs capture, nest and reuse") {
  const Dialect dialect = Dialect::sequential;
  const auto share = [&](Event event) { return percent_with(dialect, event); };
  CHECK(corpus(dialect).size() == 10'000);
  CHECK(corpus(dialect).back().seed < 10'500);  // The oracle turns few down.
  CHECK(percent(dialect, [](const Sample& s) { return s.verdict.outcomes.size() == 1; }) == 100);
  CHECK(percent(dialect, ends_normally) > 70);
  CHECK(share(Event::capture) > 60);
  CHECK(share(Event::graft) > 50);
  CHECK(share(Event::second_graft) > 35);
  CHECK(share(Event::capture_of_inner_root) > 10);
  CHECK(share(Event::capture_under_two_instances) > 2);
  CHECK(share(Event::missing_root) > 1);
  CHECK(share(Event::jump) > 15);
  CHECK(share(Event::jump_back_in) > 5);
  CHECK(share(Event::wind_interrupted) > 15);
  CHECK(share(Event::wind_entered_again) > 10);
  CHECK(share(Event::raise) > 10);
  CHECK(share(Event::raise_in_handler) > 2);
}

TEST_CASE("oracle: concurrent programs race, and capture and jump across branches") {
  const Dialect dialect = Dialect::concurrent;
  const auto share = [&](Event event) { return percent_with(dialect, event); };
  CHECK(corpus(dialect).size() == 2'100);
  CHECK(corpus(dialect).back().seed < 4'000);
  CHECK(percent(dialect, [](const Sample& s) { return s.verdict.outcomes.size() > 1; }) > 60);
  CHECK(percent(dialect, ends_normally) > 70);
  CHECK(share(Event::fork) == 100);
  CHECK(share(Event::capture_of_running_sibling) > 35);
  CHECK(share(Event::second_graft) > 25);
  CHECK(share(Event::capture_of_inner_root) > 5);
  CHECK(share(Event::jump_within_branch) > 5);
  CHECK(share(Event::jump_out_of_pcall) > 3);
  CHECK(share(Event::jump_into_pcall) > 1);
  CHECK(share(Event::wind_interrupted) > 10);
  CHECK(share(Event::wind_of_sibling_interrupted) > 5);
  CHECK(share(Event::wind_entered_again) > 5);
  CHECK(share(Event::raise_in_branch) > 5);
  CHECK(share(Event::box_in_branch) > 20);
  CHECK(share(Event::assignment_in_branch) > 3);
}

TEST_CASE("oracle: both kinds of program use the whole calculus") {
  const Dialect dialect = GENERATE(Dialect::sequential, Dialect::concurrent);
  CAPTURE(dialect);
  const auto share = [&](Event event) { return percent_with(dialect, event); };
  CHECK(share(Event::assignment) > 5);
  CHECK(share(Event::recursion) > 5);
  CHECK(share(Event::several_values) > 5);
  CHECK(share(Event::several_values_to_continuation) > 3);
  CHECK(share(Event::parameter_found_bound) > 5);
  CHECK(share(Event::capture_of_binding) > 3);
  CHECK(share(Event::control_in_thunk) > 5);
  CHECK(share(Event::control_out_of_thunk) > 2);
  CHECK(share(Event::control_while_stopping) > 1);
  CHECK(share(Event::controller_passed) > 5);
  CHECK(share(Event::subcontinuation_passed) > 5);
  CHECK(share(Event::capture_of_own_call) > 5);
  CHECK(share(Event::one_shot_used) > 5);
  CHECK(share(Event::one_shot_refused) > 3);
  CHECK(share(Event::shift) > 5);
  CHECK(share(Event::raise_in_thunk) > 1);
  CHECK(percent(dialect, has_several_forms) > 10);
  CHECK(percent(dialect, [](const Sample& s) { return s.verdict.grafts_across_forms; }) > 2);
  CHECK(share(Event::jump_to_earlier_form) > 2);
}

TEST_CASE("oracle: a seed fixes a program, and seeds give different ones") {
  std::set<std::string> texts;
  for (const Sample& sample : corpus(Dialect::concurrent)) {
    REQUIRE(generate(Dialect::concurrent, sample.seed) == sample.program);
    texts.insert(to_scheme(sample.program));
  }
  CHECK(texts.size() > 1'990);
}

TEST_CASE("oracle: interleaving only at observable steps loses no outcome") {
  int compared = 0;
  for (const Sample& sample : corpus(Dialect::concurrent)) {
    if (sample.verdict.outcomes.size() == 1 || !judge(sample.program, {.max_states = 100})) {
      continue;
    }
    const std::optional<Verdict> thorough = judge(
        sample.program, {.max_states = 5000, .interleaving = semantics::Interleaving::every_step});
    if (!thorough) continue;
    INFO(to_scheme(sample.program));
    CHECK(thorough->outcomes == sample.verdict.outcomes);
    if (++compared == 200) break;
  }
  CHECK(compared == 200);
}

TEST_CASE("oracle: shrinking keeps the failure and little else") {
  const auto grafts_twice = [](const std::string& program) {
    const std::optional<Verdict> verdict = judge(program);
    return verdict && verdict->events.has(Event::second_graft);
  };
  int shrunk = 0;
  for (const Sample& sample : corpus(Dialect::sequential)) {
    if (sample.program.size() < 600 || !grafts_twice(sample.program)) continue;
    const std::string small = shrink(sample.program, grafts_twice);
    INFO(to_scheme(small));
    CHECK(grafts_twice(small));
    CHECK(small.size() < 200);
    if (++shrunk == 20) break;
  }
  CHECK(shrunk == 20);
}

}  // namespace
}  // namespace graft::oracle
