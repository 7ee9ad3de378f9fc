// --explore N: runs a program under many seeds, and groups the runs by their outcome.
#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <map>

#include "repl/console.h"
#include "repl/explore/explore.h"
#include "repl/explore/trial.h"
#include "repl/run.h"
#include "repl/signals.h"

namespace graft::repl {
namespace {

struct Group {
  std::uint64_t first_seed = 0;
  std::uint64_t runs = 0;
};
using Groups = std::map<Outcome, Group>;

// The commonest outcome comes first, so a rare one ends up beside the shell's prompt.
void report(const Groups& groups, std::uint64_t runs) {
  std::vector<const Groups::value_type*> order;
  for (const auto& entry : groups) order.push_back(&entry);
  std::ranges::sort(order, {}, [&](const auto* entry) {
    return std::pair(runs - entry->second.runs, entry->second.first_seed);
  });
  std::vector<OutcomeGroup> shown;
  shown.reserve(order.size());
  for (const auto* entry : order) {
    const auto& [outcome, group] = *entry;
    shown.push_back({&outcome, group.runs, fmt::format("--seed {}", group.first_seed)});
  }
  print(fmt::format("{}, {}\n", counted(runs, "run"), counted(groups.size(), "outcome")));
  print_outcomes(shown);
}

// Once some runs have ended, one that takes far longer than they did need not be waited for.
Seconds limit_for_run(const CommandLine& command, std::optional<Seconds> slowest) {
  if (command.time_to_explore) return *command.time_to_explore;
  return slowest ? std::max(Seconds(1), 20 * *slowest) : default_time_to_explore;
}

}  // namespace

int explore_seeds(const CommandLine& command) {
  std::signal(SIGCHLD, SIG_DFL);  // A parent that ignores it would leave us no statuses.
  stop_on_signals(nullptr);
  CommandLine trial = command;
  RecordedInput input;
  Groups groups;
  std::optional<Seconds> slowest;
  std::uint64_t seed = command.options.seed.value_or(1);
  std::uint64_t runs = 0;
  for (; runs < command.seeds_to_explore; ++runs, ++seed) {
    trial.options.seed = seed;
    const Moment start = now();
    Outcome outcome = run_trial([&] { finish(status_of([&] { return run(trial); })); }, input,
                                limit_for_run(command, slowest));
    if (is_stopping()) break;
    if (!outcome.was_cut_short) slowest = std::max(slowest.value_or(Seconds(0)), now() - start);
    ++groups.try_emplace(std::move(outcome), Group{seed, 0}).first->second.runs;
  }
  report(groups, runs);
  if (is_stopping()) print(fmt::format("\nStopped during the run with --seed {}\n", seed));
  const auto has_succeeded = [](const auto& entry) {
    return !entry.first.is_failure() && !entry.first.was_cut_short;
  };
  return std::ranges::all_of(groups, has_succeeded) ? 0 : 1;
}

}  // namespace graft::repl
