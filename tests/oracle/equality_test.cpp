// The outcomes that graft --explore all finds, against all that the oracle allows.
#include <unistd.h>

#include <array>
#include <atomic>
#include <catch2/catch.hpp>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <future>
#include <sstream>

#include "tests/oracle/generator.h"
#include "tests/oracle/printer.h"
#include "tests/oracle/shrinker.h"

namespace graft::oracle {
namespace {

constexpr std::size_t failures_shrunk = 3;

// In the oracle `emit` is one step, and a loop of several would multiply the schedules for nothing.
// A report cuts long lines, so an outcome is written in short ones.
constexpr const char* support_for_search = R"scheme(
(define emitted (make-channel 10000))
(define (emit n) (channel-send emitted n) (dawdle 0 n))
(define (write-outcome)
  (channel-close emitted)
  (do ((n (channel-receive emitted) (channel-receive emitted))) ((eof-object? n))
    (set-box! trace (cons n (unbox trace))))
  (let next ((text (format "~s;" (outcome))))
    (let ((end (min 190 (string-length text))))
      (printf "~a\n" (substring text 0 end))
      (when (= end 190) (next (substring text end))))))
)scheme";

std::string report_on(const std::string& program) {
  const std::filesystem::path script = std::filesystem::temp_directory_path() /
                                       ("graft-oracle-" + std::to_string(gettid()) + ".scm");
  std::ofstream(script) << scheme_support(1) << support_for_search << to_scheme(program)
                        << "(write-outcome)";
  const std::string command = "'" GRAFT_COMMAND "' --workers 1 --explore all --explore-time 2 '" +
                              script.string() + "' </dev/null 2>&1";
  std::string report;
  if (std::FILE* pipe = popen(command.c_str(), "r")) {  // NOLINT(bugprone-command-processor)
    std::array<char, 4096> bytes{};
    while (const std::size_t size = std::fread(bytes.data(), 1, bytes.size(), pipe)) {
      report.append(bytes.data(), size);
    }
    pclose(pipe);
  }
  std::filesystem::remove(script);
  return report;
}

struct Comparison {
  std::string difference;  // Empty if there is none.
  bool is_complete;        // If not, graft need only have stayed within the oracle's set.
};

Comparison compare(const std::string& program, Outcomes missed) {
  const std::string report = report_on(program);
  const bool is_complete = report.find("\nTried every schedule") != std::string::npos;
  if ((!is_complete && report.find("tried.\n") == std::string::npos) ||
      report.find("exit status") != std::string::npos ||
      report.find("signal") != std::string::npos) {
    return {"\n" + report, false};
  }
  std::string text;
  std::istringstream lines(report);
  for (std::string line, outcome; std::getline(lines, line);) {
    if (line.starts_with("  | ")) outcome += line.substr(4);
    if (!outcome.ends_with(';')) continue;
    outcome.pop_back();
    if (missed.erase(outcome) == 0) text += "\n  only graft has " + outcome;
    outcome.clear();
  }
  if (!is_complete) return {text, false};
  for (const std::string& outcome : missed) text += "\n  only the oracle has " + outcome;
  return {text, true};
}

std::string shrunk_difference(const Sample& sample) {
  std::string text = sample.program + compare(sample.program, sample.verdict.outcomes).difference;
  shrink(sample.program, [&](const std::string& program) {
    const std::optional<Verdict> verdict = judge(program);
    const std::string found = verdict ? compare(program, verdict->outcomes).difference : "";
    if (!found.empty()) text = program + found;
    return !found.empty();
  });
  return "program " + std::to_string(sample.seed) + " shrinks to " + text;
}

TEST_CASE("a search of the schedules finds exactly the oracle's outcomes", "[equality]") {
  const std::vector<Sample>& samples = corpus(Dialect::concurrent);
  CHECK(std::ranges::count_if(samples, [](const Sample& sample) {
          return sample.verdict.outcomes.size() > 1;
        }) > 500);

  std::atomic<std::size_t> next{0};
  std::atomic<std::size_t> searched_to_the_end{0};
  const auto compare_some = [&] {
    std::vector<const Sample*> failed;
    for (std::size_t i = next++; i < samples.size(); i = next++) {
      const auto [difference, is_complete] =
          compare(samples[i].program, samples[i].verdict.outcomes);
      if (!difference.empty()) failed.push_back(&samples[i]);
      if (is_complete) ++searched_to_the_end;
    }
    return failed;
  };
  auto others = std::async(std::launch::async, compare_some);
  std::vector<const Sample*> failed = compare_some();
  std::ranges::copy(others.get(), std::back_inserter(failed));

  // A few that copy copies in parallel have tens of thousands of schedules.
  CHECK(searched_to_the_end >= 2'000);
  CHECK(failed.size() == 0);
  failed.resize(std::min(failed.size(), failures_shrunk));
  for (const Sample* sample : failed) FAIL_CHECK(shrunk_difference(*sample));
}

}  // namespace
}  // namespace graft::oracle
