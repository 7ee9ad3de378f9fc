#include "tests/oracle/verdict.h"

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "repl/semantics/program.h"
#include "tests/oracle/printer.h"

namespace graft::oracle {
namespace {

using namespace semantics;

std::string written_number(const Term& value) {
  if (!value.is(Kind::number)) throw NoVerdict("an outcome holds something other than a number");
  return std::to_string(value.tag());
}

std::string written_result(const Term& value) {
  return value.is(Kind::pair) ? "(uncaught " + written_number(value[1][0]) + ")"
                              : written_number(value);
}

std::string outcome_of(const State& state) {
  const auto contents = [&](const char* box) {
    return *state.find(state.find(name_of(box))->tag());
  };
  std::string trace;
  for (const Term& call : state.output) {
    if (!trace.empty()) trace += ' ';
    trace += written_number(call[1]);
  }
  return "(" + written_result(contents("result")) + " (" + trace + ") " +
         written_number(contents("counter-a")) + " " + written_number(contents("counter-b")) + ")";
}

}  // namespace

std::optional<Verdict> judge(const std::string& program, const Exploration& exploration) try {
  static const Source support_source{"support", reducer_support()};
  static const std::vector<Datum> support = read_all(support_source);
  const Source source{"program", program};
  const std::vector<Datum> forms = read_all(source);
  const Program translated = translate(std::array<std::span<const Datum>, 2>{support, forms});
  Verdict verdict;
  std::vector<State> states{translated.start};
  for (const Form& form : translated.forms) {
    Events events;
    Endings endings = explore(form.term, std::move(states), exploration, events);
    verdict.events.include(events);
    verdict.grafts_across_forms |= events.has(Event::graft) && !events.has(Event::capture);
    if (endings.may_not_end) return std::nullopt;
    states = std::move(endings.states);
    for (const State& state : states) {
      if (state.term.is(Kind::uncaught)) return std::nullopt;
    }
  }
  for (const State& state : states) verdict.outcomes.insert(outcome_of(state));
  return verdict;
} catch (const NoVerdict&) {
  return std::nullopt;
} catch (const Refusal&) {
  return std::nullopt;
}

}  // namespace graft::oracle
