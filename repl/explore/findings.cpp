#include "repl/explore/findings.h"

#include <fmt/format.h>

#include <algorithm>

#include "interp/listener.h"
#include "repl/console.h"

namespace graft::repl {
namespace {

using search::Place;
using search::StoryLine;

constexpr std::size_t most_outcomes_of_a_sample = 30;
constexpr std::size_t most_races = 30;
// Of what one agent does in a row, so many lines are shown at each end.
constexpr std::size_t lines_at_each_end = 5;

std::string line_for(const Place& place, std::size_t width) {
  return tools::printable(fmt::format("{:<{}}  {}{}{}", place.where, width, place.what,
                                      place.text.empty() ? "" : " ", place.text));
}

// One call may do several things. Such a line gives way to one that says more.
std::size_t weight_of(const Place& place) {
  constexpr std::array<std::string_view, 3> vague{"calls", "reads", "writes"};
  return std::ranges::find(vague, place.what) - vague.begin();
}

// What the prelude does for itself has no place.
std::vector<StoryLine> worth_telling(const std::vector<StoryLine>& story) {
  std::vector<StoryLine> lines;
  for (const StoryLine& line : story) {
    if (line.place.where.empty() && line.place.what != "ends the program") continue;
    if (!lines.empty() && lines.back().who == line.who &&
        lines.back().place.where == line.place.where) {
      const Place& last = lines.back().place;
      if (last == line.place || weight_of(line.place) < weight_of(last)) continue;
      if (weight_of(last) < weight_of(line.place)) lines.pop_back();
    }
    lines.push_back(line);
  }
  return lines;
}

}  // namespace

search::Plan Findings::plan_to_repeat(const search::Plan& plan, const Run& run) {
  search::Plan again;
  again.visible_sites = plan.visible_sites;
  again.deviations = run.report ? run.report->deviations : plan.deviations;
  again.is_punctual = plan.is_punctual;
  return again;
}

void Findings::add_cut_short(const search::Plan& example, std::uint64_t runs) {
  runs_ += runs;
  groups_[Outcome::cut_short()] = {runs, {example}};
}

void Findings::add(const search::Plan& plan, const Run& run) {
  ++runs_;
  Group& group = groups_[run.outcome];
  ++group.runs;
  Example example{plan_to_repeat(plan, run)};
  if (run.report) {
    example.switches = run.report->switches;
    has_unsplit_race_ = has_unsplit_race_ || run.report->has_unsplit_race;
    races_.insert(run.report->races.begin(), run.report->races.end());
  }
  // With more visible sites the same schedule has more of its story to tell.
  const auto improves_on = [&](const Example& known) {
    return std::pair(example.complexity(), known.plan.visible_sites.size()) <
           std::pair(known.complexity(), plan.visible_sites.size());
  };
  if (run.outcome.is_failure() && (!simplest_failure_ || improves_on(*simplest_failure_))) {
    simplest_failure_ = example;
  }
  if (group.runs == 1 || improves_on(group.example)) group.example = std::move(example);
}

// Failures come last, beside their schedule and the shell's prompt.
void Findings::print_outcomes(const Tokens& tokens, bool is_complete) const {
  print(fmt::format("{}, {}\n", counted(runs_, "run"), counted(groups_.size(), "outcome")));
  std::vector<const std::pair<const Outcome, Group>*> order;
  for (const auto& entry : groups_) order.push_back(&entry);
  std::ranges::stable_sort(order, {}, [&](const auto* entry) {
    return std::pair(entry->first.is_failure(), runs_ - entry->second.runs);
  });
  std::vector<OutcomeGroup> shown;
  std::array<std::size_t, 2> counts{};
  for (const auto* entry : order) {
    const auto& [outcome, group] = *entry;
    if (++counts[outcome.is_failure() ? 1 : 0] > most_outcomes_of_a_sample && !is_complete)
      continue;
    shown.push_back({&outcome, group.runs, "--schedule " + tokens.token_for(group.example.plan)});
  }
  repl::print_outcomes(shown);
  if (shown.size() < order.size()) {
    print(fmt::format("\n({} not shown)\n", counted(order.size() - shown.size(), "rarer outcome")));
  }
}

void Findings::print_races() const {
  if (races_.empty()) return;
  print(fmt::format("\n{} (two accesses, one of them a write, that nothing orders):\n",
                    counted(races_.size(), "data race")));
  std::size_t shown = 0;
  for (const auto& [first, second] : races_) {
    if (shown++ == most_races)
      return print(fmt::format("\n  ({} more)\n", races_.size() - most_races));
    const std::size_t width = std::max(first.where.size(), second.where.size());
    print(fmt::format("{}  {}\n  {}\n", shown > 1 ? "\n" : "", line_for(first, width),
                      line_for(second, width)));
  }
}

void print_schedule(const Run& run, std::string_view token) {
  const std::vector<StoryLine> lines = worth_telling(run.report->story);
  std::size_t width = 0;
  for (const StoryLine& line : lines) width = std::max(width, line.place.where.size());
  std::string text;
  std::size_t turns = 0;
  for (auto begin = lines.begin(); begin != lines.end(); ++turns) {
    const auto end = std::find_if(begin, lines.end(),
                                  [&](const StoryLine& line) { return line.who != begin->who; });
    text += fmt::format("  {}\n", tools::printable(begin->who));
    const std::size_t count = end - begin;
    for (std::size_t i = 0; i < count; ++i, ++begin) {
      if (count <= 2 * lines_at_each_end + 1 || i < lines_at_each_end ||
          i + lines_at_each_end >= count) {
        text += fmt::format("    {}\n", line_for(begin->place, width));
      } else if (i == lines_at_each_end) {
        text += fmt::format("    ({} more)\n", count - 2 * lines_at_each_end);
      }
    }
  }
  print(turns == 0
            ? fmt::format("\nIt fails with no switch; replay with --schedule {}\n", token)
            : fmt::format("\nThe simplest failure found has {}; replay with --schedule {}\n{}",
                          counted(turns - 1, "switch", "es"), token, text));
}

}  // namespace graft::repl
