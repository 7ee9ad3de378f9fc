#include "repl/semantics/narration.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "repl/semantics/explorer.h"
#include "repl/semantics/notation.h"
#include "repl/semantics/program.h"
#include "repl/semantics/reducer.h"

namespace graft::semantics {
namespace {

// For each form.
constexpr std::size_t max_steps_shown = 1'000;
constexpr std::size_t max_bytes_shown = 1'000'000;
constexpr std::size_t max_results_shown = 100;
constexpr std::size_t max_states = 50'000;

constexpr std::size_t margin = 14;

// The numbers of the branches that a step is in, outermost first.
std::vector<std::size_t> branch_of(const Step& step, const Term& term) {
  std::vector<std::size_t> branch;
  const Term* inner = &term;
  for (const std::size_t index : step.redex) {
    if (inner->is(Kind::join)) branch.push_back(index);
    inner = &(*inner)[index];
  }
  return branch;
}

bool has_failed(const State& state) { return state.term.is(Kind::uncaught); }

class Narrator {
 public:
  Narrator(const State& start, const Audience& audience)
      : audience_(audience), shown_(start), reachable_(std::vector{start}) {}

  void narrate(const Form& form, bool is_first) {
    const bool is_plain_definition = form.term.is(Kind::define) && form.term[0].is_value();
    if (!is_first && !(is_plain_definition && follows_plain_definition_)) audience_.print("\n");
    follows_plain_definition_ = is_plain_definition;
    try {
      narrate(form);
    } catch (const NoVerdict& reason) {
      throw Refusal(form.place, std::string("the reduction stops here: ") + reason.what());
    }
    if (has_failed(shown_)) throw Refusal(form.place, notation_.message_of(shown_.term[0]));
  }

 private:
  void narrate(const Form& form) {
    events_ = {};
    defined_name_ = form.term.is(Kind::define) ? std::optional(form.term.tag()) : std::nullopt;
    shown_.term = form.term;
    shown_.output.clear();
    if (!show_steps()) return finish_unseen(form);
    try {
      const Endings endings = explore_all(form);
      if (events_.has(Event::fork) || results_of(endings).size() > 1) show_results(endings);
    } catch (const NoVerdict& reason) {
      reachable_.reset();
      if (events_.has(Event::fork))
        line("", std::string("Not all results are known: ") + reason.what() + '.');
    }
  }

  void finish_unseen(const Form& form) {
    line("", "No more steps are shown.");
    const Endings endings = explore_all(form);
    if (endings.states.empty()) throw Refusal(form.place, "this reduction never ends");
    show_results(endings);
    shown_ = endings.states.front();
  }

  Endings explore_all(const Form& form) {
    if (!reachable_) throw NoVerdict("those of an earlier form are not");
    for (State& state : *reachable_) state.output.clear();
    Endings endings = explore(form.term, std::move(*reachable_),
                              {.max_states = max_states, .poll = audience_.poll}, events_);
    reachable_ = endings.states;
    std::erase_if(*reachable_, has_failed);
    return endings;
  }

  // Returns false if there are too many.
  bool show_steps() {
    bytes_shown_ = 0;
    latest_branch_.clear();
    std::string heading;
    std::string remarks;
    for (std::size_t count = 0; !shown_.term.is_value();) {
      audience_.poll();
      if (count == max_steps_shown || bytes_shown_ > max_bytes_shown) return false;
      const std::string before = notation_.show(shown_.term);
      Step step = next_step();
      // A definition's value is its last line. To look a procedure up does not change how it looks.
      const bool is_last = step.rule == "define";
      const std::string after = notation_.show(step.state.term);
      if (is_last) {
        line(heading, before + remarks);
      } else if (after != before || (step.rule != "read" && step.rule != "finish")) {
        const Marking marking{step.redex, step.depth};
        line(heading, notation_.show(shown_.term, &marking) + remarks);
        heading = "⇒ " + std::string(step.rule);
        remarks = changes_made(step);
        ++count;
      }
      shown_ = std::move(step.state);
      if (is_last) return true;
    }
    line(heading, notation_.show(shown_.term) + remarks);
    return true;
  }

  // The branches take turns, so that an endless one does not hide the others.
  Step next_step() {
    std::vector<Step> steps = steps_from(shown_, events_);
    auto chosen = std::ranges::find_if(
        steps, [&](const Step& step) { return branch_of(step, shown_.term) > latest_branch_; });
    if (chosen == steps.end()) chosen = steps.begin();
    latest_branch_ = branch_of(steps.at(chosen - steps.begin()), shown_.term);
    return std::move(*chosen);
  }

  std::string changes_made(const Step& step) {
    std::string text;
    for (const auto& [place, contents] : step.state.store) {
      const Term* old = shown_.find(place);
      if (old != nullptr && *old == contents) continue;
      const std::string name =
          is_label(place) ? notation_.name_of_label(place) : std::string(spelling_of(place));
      if (!name.empty())
        text += (text.empty() ? "" : ", ") + name + " = " + notation_.show(contents);
    }
    const auto output = std::span(step.state.output).subspan(shown_.output.size());
    if (!output.empty()) text = "output " + notation_.output_of(output);
    return text.empty() ? text : "   {" + text + '}';
  }

  // Each is written with a copy of the notation, so that labels do not tell equal results apart.
  [[nodiscard]] std::set<std::string> results_of(const Endings& endings) const {
    std::set<std::string> results;
    for (const State& state : endings.states) {
      audience_.poll();
      Notation notation = notation_;
      std::string text = has_failed(state) ? "error: " + notation.message_of(state.term[0])
                                           : notation.show(value_of(state));
      if (!state.output.empty()) text += "   {output " + notation.output_of(state.output) + '}';
      results.insert(std::move(text));
    }
    return results;
  }

  [[nodiscard]] const Term& value_of(const State& state) const {
    const Term* defined = defined_name_ ? state.find(*defined_name_) : nullptr;
    return defined != nullptr ? *defined : state.term;
  }

  void show_results(const Endings& endings) {
    const std::set<std::string> results = results_of(endings);
    std::string heading =
        results.size() == 1 ? "1 result:" : std::to_string(results.size()) + " results:";
    std::size_t count = 0;
    for (const std::string& result : results) {
      if (count++ == max_results_shown) {
        line("", "and " + std::to_string(results.size() - max_results_shown) + " more");
        break;
      }
      line(std::exchange(heading, ""), result);
    }
    if (endings.may_not_end) line("", "An interleaving can also go on for ever.");
  }

  // The text stands to the right of the margin, and is broken at spaces.
  void line(const std::string& heading, std::string_view text) {
    std::string lines = heading;
    std::size_t column = count_characters(heading);
    const std::size_t padding = std::max(margin, column + 1) - column;
    lines.append(padding, ' ');
    column += padding;
    for (bool is_first = true; !text.empty(); is_first = false) {
      std::string_view word = text.substr(0, text.find(' ', text.find_first_not_of(' ')));
      text.remove_prefix(word.size());
      if (!is_first && column + count_characters(word) > audience_.width) {
        word.remove_prefix(std::min(word.find_first_not_of(' '), word.size()));
        column = margin + 2;
        lines += '\n' + std::string(column, ' ');
      }
      lines += word;
      column += count_characters(word);
    }
    bytes_shown_ += lines.size();
    audience_.print(lines + '\n');
  }

  const Audience& audience_;
  Notation notation_;
  Events events_;
  State shown_;                                  // Of the interleaving that is shown.
  std::optional<std::vector<State>> reachable_;  // By any, between two forms, if that is known.
  std::optional<Tag> defined_name_;              // By the current form.
  bool follows_plain_definition_ = false;
  std::vector<std::size_t> latest_branch_;
  std::size_t bytes_shown_ = 0;
};

}  // namespace

void narrate(const Source& program, std::span<const Source> earlier, const Audience& audience) {
  const std::vector<Datum> forms = read_all(program);
  const std::vector<Datum> definitions = definitions_needed(forms, earlier);
  const Program translated = translate(std::array<std::span<const Datum>, 2>{definitions, forms});
  Narrator narrator(translated.start, audience);
  for (const Form& form : translated.forms)
    narrator.narrate(form, &form == translated.forms.data());
}

}  // namespace graft::semantics
