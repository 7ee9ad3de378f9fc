// A child process that runs a program again and again, as plans say.
//
// It runs the program once, up to where runs may first differ, and each run starts from there, in a
// fork or by a rewind (checkpoint.h). So a run costs neither the start of graft nor the program's
// own setting up, and whatever it does to its process is gone with it.
#pragma once

#include <poll.h>
#include <sys/types.h>

#include <optional>

#include "interp/host/steered_run.h"
#include "repl/explore/pipes.h"
#include "repl/explore/spool.h"

namespace graft::repl {

namespace search = interp::search;

struct Run {
  Outcome outcome;
  std::optional<search::Report> report;  // None if the process died.
};

class Lane {
 public:
  Lane(const CommandLine& command, const Spool& input);
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;
  ~Lane();

  // False once the process has died.
  [[nodiscard]] bool is_alive() const { return replies_.reading >= 0; }
  void start(search::Plan plan);

  static constexpr std::size_t descriptors = 3;
  void ask(std::span<pollfd> requests) const;
  // Given those, after a poll. Returns the run if it is over.
  std::optional<Run> attend(std::span<const pollfd> requests);

 private:
  void send_plan();
  void drain_output();
  std::optional<Run> take_replies();

  pid_t process_;
  Pipe plans_;
  Pipe replies_;
  Pipe output_;
  Pipe errors_;
  std::string unsent_;
  std::string received_;
  std::optional<Outcome> before_runs_;  // Once the process is ready to fork.
  Run run_;
};

// Makes this process a steered one, and runs the program.
[[noreturn]] void run_steered(CommandLine command, search::Supervisor& supervisor);

}  // namespace graft::repl
