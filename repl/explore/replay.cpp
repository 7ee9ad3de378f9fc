// --schedule TOKEN: runs a program once, in this process, as a search did.
#include <unistd.h>

#include "repl/console.h"
#include "repl/explore/explore.h"
#include "repl/explore/lane.h"
#include "repl/explore/token.h"
#include "repl/run.h"

namespace graft::repl {
namespace {

class Replayer final : public search::Supervisor {
 public:
  explicit Replayer(const CommandLine& command)
      : plan_(Tokens(command).plan_for(*command.schedule)) {
    if (isatty(STDIN_FILENO) == 0) input_.emplace(command).attach();
  }

  search::Plan await_plan() override { return plan_; }

  void provide_input() override {
    if (input_) input_->provide();
  }

  void conclude(const search::Report& report, int status) override {
    if (report.has_strayed) {
      print_error(
          "graft: warning: the program did not follow this schedule; its input, its files or its "
          "libraries may have changed\n");
    }
    finish(status);
  }

 private:
  search::Plan plan_;
  std::optional<Spool> input_;
};

}  // namespace

void replay(const CommandLine& command) {
  Replayer replayer(command);
  run_steered(command, replayer);
}

}  // namespace graft::repl
