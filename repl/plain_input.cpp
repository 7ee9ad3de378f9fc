#include <unistd.h>

#include <csignal>

#include "repl/console.h"
#include "repl/input.h"
#include "repl/signals.h"
#include "repl/structure.h"

namespace graft::repl {
namespace {

class PlainInput final : public Input {
 public:
  PlainInput(Interpreter& scheme, bool prompts) : scheme_(scheme), prompts_(prompts) {}

  std::optional<tools::Entry> next() override {
    const auto cancellation = keep_ctrl_c(prompts_);
    // An editor sends many forms at once. A prompt for each would pile up before their output.
    if (is_terminal_) {
      std::optional<tools::Entry> entry = tools::take_input(scheme_, entry_length);
      if (entry && !entry->text.empty()) return entry;
    }
    if (prompts_) print(prompt);
    for (;;) {
      std::optional<tools::Entry> entry = tools::take_input(scheme_, entry_length);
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

  void discard() override {
    tools::take_input(scheme_, [](std::string_view text, bool /*is_last*/) { return text.size(); });
  }

 private:
  Interpreter& scheme_;
  const bool prompts_;
  const bool is_terminal_ = isatty(STDIN_FILENO) != 0;
};

}  // namespace

std::unique_ptr<Input> make_plain_input(Interpreter& scheme, bool prompts) {
  return std::make_unique<PlainInput>(scheme, prompts);
}

}  // namespace graft::repl
