#include <unistd.h>

#include <csignal>
#include <utility>

#include "repl/console.h"
#include "repl/input.h"
#include "repl/signals.h"
#include "repl/structure.h"

namespace graft::repl {
namespace {

class PlainInput final : public Input {
 public:
  PlainInput(Interpreter& scheme, bool prompts) : scheme_(scheme), prompts_(prompts) {}

  std::optional<tools::Entry> next(bool is_busy) override {
    const auto cancellation = keep_ctrl_c(prompts_);
    // An editor sends many forms at once. A prompt for each would pile up before their output.
    if (is_terminal_ && !is_busy) {
      std::optional<tools::Entry> entry = take_entry();
      if (entry && !entry->text.empty()) return entry;
    }
    if (prompts_) print(prompt);
    for (;;) {
      std::optional<tools::Entry> entry = take_entry();
      if (entry && !entry->text.empty()) return entry;
      if (entry) break;
      if (!await_input() && prompts_ && take_signal(SIGINT)) {
        discard();
        print("\n" + std::string(prompt));
      }
    }
    if (prompts_) print("\n");
    return std::nullopt;
  }

  void discard() override { must_discard_ = true; }

 private:
  std::optional<tools::Entry> take_entry() {
    if (std::exchange(must_discard_, false)) {
      tools::take_input(scheme_,
                        [](std::string_view text, bool /*is_last*/) { return text.size(); });
    }
    return tools::take_input(scheme_, entry_length);
  }

  Interpreter& scheme_;
  const bool prompts_;
  const bool is_terminal_ = isatty(STDIN_FILENO) != 0;
  bool must_discard_ = false;
};

}  // namespace

std::unique_ptr<Input> make_plain_input(Interpreter& scheme, bool prompts) {
  return std::make_unique<PlainInput>(scheme, prompts);
}

}  // namespace graft::repl
