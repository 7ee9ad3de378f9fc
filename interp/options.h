// How an Interpreter is set up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace graft {

namespace tools {
class Profiler;
class Tracer;
}  // namespace tools

struct Options {
  unsigned workers = 0;  // 0 means one for each available core.
  bool eager = false;    // Every branch of a pcall is a thread from the start.
  // A poll is a procedure call or a turn of a loop.
  unsigned heartbeat = 10'000;  // Polls between chances to hand pending branches to idle workers.
  unsigned slice = 200'000;     // Polls before a thread gives way to others.
  // One worker, a virtual clock, and a pseudo-random schedule that is the same on every run.
  std::optional<std::uint64_t> seed;
  // For tests: every heartbeat promotes, and comes after 1 to `heartbeat` polls, drawn at random.
  std::optional<std::uint64_t> jitter_seed;
  bool gc_stress = false;  // For tests: collect at every poll.

  std::size_t max_memory = 0;  // In bytes, at least 8 MB. 0 means half of what the machine allows.
  std::size_t max_stack = std::size_t{1} << 30;  // In bytes, at least 1 MB. 0 means the default.

  std::vector<std::string> library_path;       // Searched before the built-in libraries.
  std::vector<std::string> late_library_path;  // Searched after them.
  std::vector<std::string> features;           // Added to those that cond-expand knows.
  std::string encoding;                        // Of source files. Empty means UTF-8.
  bool fold_case = false;
  std::vector<std::string> command_line;

  // Called at once, on a worker, when any thread calls exit. See also graft::Exit.
  std::function<void(int status)> on_exit;

  // See interp/tools.h. Several interpreters may share one.
  std::shared_ptr<tools::Profiler> profiler;
  std::shared_ptr<tools::Tracer> tracer;
};

}  // namespace graft
