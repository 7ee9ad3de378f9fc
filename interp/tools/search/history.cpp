#include "interp/tools/search/history.h"

#include <algorithm>
#include <utility>

#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

using threads::Use;

Move move_of(const Step& step) {
  Move move{step.position(), step.agent(), step.cells_before, {}};
  for (const Touch& touch : step.touches) {
    if (touch.use != Use::miss) move.marks.push_back({touch.cell, touch.kind, touch.writes()});
  }
  return move;
}

bool could_be_split(const Step& step) {
  return std::ranges::count_if(step.touches,
                               [](const Touch& any) { return any.plain_place.is_known(); }) > 1;
}

bool may_conflict(const Move& move, const Touch& touch) {
  return touch.use != Use::miss && std::ranges::any_of(move.marks, [&](const Mark& mark) {
           return (mark.writes || touch.writes()) &&
                  (mark.cell < move.cells_before
                       ? touch.cell == mark.cell
                       : touch.cell >= move.cells_before && touch.kind == mark.kind);
         });
}

}  // namespace

void History::follow(const Plan& plan, Report& report) {
  plan_ = &plan;
  report_ = &report;
  has_news_ = plan.strategy == Strategy::usual && plan.planned != UINT32_MAX;
  for (const Move& move : plan.sleepers) sleepers_.push_back({&move});
}

bool History::is_asleep(AgentId agent, Position position) const {
  return std::ranges::any_of(sleepers_, [&](const Sleeper& sleeper) {
    return sleeper.move->agent == agent && sleeper.move->position <= position &&
           position <= sleeper.woken_at;
  });
}

void History::attend_to_sleepers(const Entry& entry) {
  const Step& step = entry.step;
  for (Sleeper& sleeper : sleepers_) {
    const Move& move = *sleeper.move;
    const auto conflicts = [&] {
      return std::ranges::any_of(step.touches,
                                 [&](const Touch& any) { return may_conflict(move, any); });
    };
    if (const Entry* rival = sleeper.forestalled_by) {
      if (!entry.clock.knows(rival->step.stamp()) && conflicts())
        reverse(*rival, entry, entry.clock);
    } else if (move.position <= step.position() && step.position() < sleeper.woken_at) {
      if (std::ranges::count(step.forestalled, move.agent) > 0) sleeper.forestalled_by = &entry;
      if (move.agent == step.agent() || sleeper.forestalled_by != nullptr || conflicts()) {
        sleeper.woken_at = step.position();
      }
    }
  }
}

void History::add(Step new_step) {
  Entry& entry = entries_.emplace_back(Entry{std::move(new_step)});
  const Step& step = entry.step;
  by_position_.resize(step.position() + 1);
  by_position_.back() = &entry;
  if (step.agent() >= last_of_agent_.size()) last_of_agent_.resize(step.agent() + 1);
  entry.previous = std::exchange(last_of_agent_[step.agent()], &entry);

  VectorClock before = entry.previous != nullptr ? entry.previous->clock : VectorClock();
  if (std::exchange(is_at_barrier_, false)) before.add_all_before(step.position());
  for (const Position cause : step.causes) {
    if (cause != step.position()) before.merge(by_position_[cause]->clock);
  }

  const std::vector<Conflict> conflicts = conflicts_of(step);
  entry.clock = before;
  for (const Conflict& conflict : conflicts) {
    if (conflict.orders) entry.clock.merge(conflict.earlier.entry->clock);
  }
  entry.clock.add(step.stamp());

  if (plan_ != nullptr) {
    find_races(entry, before, conflicts);
    for (const AgentId agent : step.forestalled) propose(step, {agent});
    if (step.position() + 1 == plan_->planned) report_->last_planned_move = move_of(step);
    attend_to_sleepers(entry);
  }
  record(entry);
}

std::vector<History::Conflict> History::conflicts_of(const Step& step) {
  std::vector<Conflict> conflicts;
  for (const Touch& touch : step.touches) {
    const CellHistory& cell = cells_[touch.cell];
    const bool must_wait = touch.use == Use::lock || touch.use == Use::miss;
    if (must_wait && cell.last_write_if_free) {
      conflicts.push_back({*cell.last_write_if_free, &touch, true, false});
    }
    if (touch.use == Use::miss) continue;
    if (cell.last_write) {
      conflicts.push_back({*cell.last_write, &touch, !must_wait && touch.use != Use::pass, true});
    }
    if (!touch.writes()) continue;
    for (const Access& read : cell.reads) conflicts.push_back({read, &touch, true, true});
  }
  return conflicts;
}

void History::record(const Entry& entry) {
  for (const Touch& touch : entry.step.touches) {
    CellHistory& cell = cells_[touch.cell];
    const Access access{&entry, &touch};
    if (touch.writes()) {
      if (!cell.is_held && touch.use != Use::unlock) cell.last_write_if_free = access;
      if (touch.use == Use::lock || touch.use == Use::unlock) cell.is_held = touch.use == Use::lock;
      cell.last_write = access;
      cell.reads.clear();
    } else if (touch.use != Use::miss) {
      std::erase_if(cell.reads, [&](const Access& read) {
        return read.entry->step.agent() == entry.step.agent();
      });
      cell.reads.push_back(access);
    }
  }
}

void History::find_races(const Entry& entry, const VectorClock& before,
                         std::span<const Conflict> conflicts) {
  for (const Conflict& race : conflicts) {
    const Entry& earlier = *race.earlier.entry;
    if (!race.can_race || before.knows(earlier.step.stamp())) continue;
    // What the step would follow if it came first.
    VectorClock also_before = before;
    bool is_direct = true;
    bool is_plain =
        race.later->plain_place.is_known() && race.earlier.touch->plain_place.is_known();
    for (const Conflict& other : conflicts) {
      if (!other.orders || (!race.orders && other.later->cell == race.later->cell)) continue;
      if (other.earlier.entry == &earlier) {
        is_plain = is_plain && other.later->plain_place.is_known();
      } else if (other.earlier.entry->clock.knows(earlier.step.stamp())) {
        is_direct = false;
        break;
      } else {
        also_before.merge(other.earlier.entry->clock);
      }
    }
    if (!is_direct) continue;
    if (is_plain) {
      note_data_race(*race.earlier.touch, *race.later);
      report_->has_unsplit_race |= could_be_split(earlier.step) || could_be_split(entry.step);
    }
    // The step in which the last planned decision fell is new too, and may have begun before it.
    if (has_news_ && report_->length >= plan_->planned) reverse(earlier, entry, also_before);
  }
}

// The options are the agents whose first step after `earlier` follows nothing since then.
void History::reverse(const Entry& earlier, const Entry& later, const VectorClock& also_before) {
  const Position from = earlier.step.position();
  std::vector<AgentId> options;
  for (Position position = from + 1; position <= later.step.position(); ++position) {
    const Entry* entry = by_position_[position];
    if (entry == nullptr ||
        (entry->previous != nullptr && entry->previous->step.position() >= from))
      continue;
    const AgentId agent = entry->step.agent();
    if ((entry == &later ? also_before : entry->clock).knows_from(from, agent)) continue;
    options.insert(agent == later.step.agent() ? options.begin() : options.end(), agent);
  }
  if (!options.empty()) propose(earlier.step, std::move(options));
}

void History::propose(const Step& step, std::vector<AgentId> options) {
  if (!has_news_ || report_->length < plan_->planned) return;
  const Position position = step.position();
  const auto is_covered = [&](AgentId agent) {
    return is_asleep(agent, position) || proposed_.contains({position, agent});
  };
  if (std::ranges::any_of(options, is_covered)) return;
  const std::optional<AgentId> could_go_on = step.decision.could_go_on;
  if (const auto free = std::ranges::find(options, could_go_on); free != options.end()) {
    std::iter_swap(options.begin(), free);
  }
  proposed_.emplace(position, options.front());
  const bool preempts = could_go_on && could_go_on != options.front();
  report_->alternatives.push_back({step.decision.made, move_of(step), false, std::move(options),
                                   step.decision.preemptions_before + (preempts ? 1 : 0)});
}

void History::add_cases(const Decision& decision, std::size_t count) {
  if (!has_news_ || decision.made.position < plan_->planned) return;
  for (std::uint32_t option = 1; option < count; ++option) {
    report_->alternatives.push_back(
        {decision.made, {}, true, {option}, decision.preemptions_before});
  }
}

void History::note_data_race(const Touch& first, const Touch& second) {
  const auto file_of = [](const Touch& touch) {
    return reinterpret_cast<std::uintptr_t>(touch.plain_place.file);
  };
  const std::array<std::uintptr_t, 4> key{file_of(first), first.plain_place.begin, file_of(second),
                                          second.plain_place.begin};
  if (!raced_places_.insert(key).second) return;
  const auto place_of = [](const Touch& touch) {
    return place_at(touch.plain_place, touch.writes() ? "writes" : "reads");
  };
  DataRace race{place_of(first), place_of(second)};
  if (race.second < race.first) std::swap(race.first, race.second);
  report_->races.push_back(std::move(race));
}

}  // namespace graft::interp::search
