// What a REPL or an editor needs in order to look at Scheme and at a running program.
// See docs/tools.md. Every text of several lines ends in a newline, unless it says otherwise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "interp/interpreter.h"

namespace graft::interp {
class Profile;
class Timeline;
}  // namespace graft::interp

namespace graft::tools {

// Such as "0.1.0".
std::string_view version();
// Those that cond-expand knows.
std::vector<std::string> features(Interpreter& scheme);

// ---- Help on the built-in libraries.

struct Help {
  std::string name;
  std::string signature;
  std::string sentence;
  std::vector<std::string> libraries;  // Those that export it with this meaning.
};

// One for each meaning that `name` has. Empty if no library exports it.
std::vector<Help> documentation(std::string_view name);
// All whose name contains `text`, whatever the case, and then all whose sentence does.
std::vector<Help> apropos(std::string_view text);
// The whole library reference, as Markdown.
std::string reference();

// ---- Reading and printing.

// False if `text` ends inside a datum or a block comment. A text with an error is complete.
bool is_complete(std::string_view text);
// Both are sorted: the names bound at the top level, and libraries, such as "(scheme base)".
std::vector<std::string> bound_names(Interpreter& scheme);
std::vector<std::string> library_names(Interpreter& scheme);
// What the one form in `text` expands into, as data. It is not evaluated. Throws Error,
// also when it is interrupted.
Object expand(Interpreter& scheme, std::string_view text);
// Like Object::written, in indented lines, and with no final newline.
std::string pretty(const Object& object, std::size_t width = 80);
// The several values that `results` stands for, or else itself alone.
std::vector<Object> split_values(const Object& results);

// ---- Process trees.

// Draws a subcontinuation or a thread, which is paused meanwhile. Throws Error for anything else.
std::string draw_process_tree(const Object& tree);
// The same, in lines that fit in `width` columns, or in 40 if that is more. 0 is no limit.
std::string draw_process_tree_within(const Object& tree, std::uint16_t width);

struct ThreadStatus {
  Object thread;
  std::string state;  // Such as "waits for a mutex, at jobs.scm:3:5".
};
// Those that are running or waiting, or are blocked and still reachable, the oldest first.
std::vector<ThreadStatus> list_threads(Interpreter& scheme);

// ---- Measuring. Give these to Options. They can be read at any time, from any thread, also after
// the interpreter has gone.

// Samples the stacks of all workers, about once a millisecond.
class Profiler {
 public:
  Profiler();
  // A table of the time in each procedure, itself and with all that it calls, the costliest first.
  void write_report(std::ostream& out, std::size_t max_rows = 25) const;
  // A line for each stack, with its microseconds, as flame graphs are drawn from.
  void write_folded_stacks(std::ostream& out) const;

 private:
  friend class interp::Session;
  std::shared_ptr<interp::Profile> profile_;
};

// Records what each worker does, and when.
class Tracer {
 public:
  // A worker that has more events than this keeps the latest.
  explicit Tracer(std::size_t max_events_per_worker = 500'000);
  // In the Chrome trace format, which Perfetto reads.
  void write(std::ostream& out) const;

 private:
  friend class interp::Session;
  std::shared_ptr<interp::Timeline> timeline_;
};

}  // namespace graft::tools
