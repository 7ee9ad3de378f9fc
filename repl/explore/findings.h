// What the runs of a search have shown, and how that is told.
#pragma once

#include <map>
#include <set>

#include "repl/explore/lane.h"
#include "repl/explore/token.h"

namespace graft::repl {

class Findings {
 public:
  // The simplest schedule that is known for an outcome.
  struct Example {
    [[nodiscard]] auto complexity() const { return std::pair(switches, plan.deviations.size()); }

    search::Plan plan;
    std::uint32_t switches = UINT32_MAX;
  };

  // One with no strategy and no sleepers, for the same schedule.
  static search::Plan plan_to_repeat(const search::Plan& plan, const Run& run);

  void add(const search::Plan& plan, const Run& run);
  void add_cut_short(const search::Plan& example, std::uint64_t runs);

  [[nodiscard]] std::uint64_t runs() const { return runs_; }
  [[nodiscard]] bool has_unsplit_race() const { return has_unsplit_race_; }
  [[nodiscard]] const std::optional<Example>& simplest_failure() const { return simplest_failure_; }

  // Unless the search `is_complete`, the rarer outcomes that are no failures may be left out.
  void print_outcomes(const Tokens& tokens, bool is_complete) const;
  void print_races() const;

 private:
  struct Group {
    std::uint64_t runs = 0;
    Example example;
  };

  std::map<Outcome, Group> groups_;
  std::set<search::DataRace> races_;
  std::optional<Example> simplest_failure_;
  std::uint64_t runs_ = 0;
  bool has_unsplit_race_ = false;
};

// `run` has told its story.
void print_schedule(const Run& run, std::string_view token);

}  // namespace graft::repl
