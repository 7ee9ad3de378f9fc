#include "repl/explore/trial.h"

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>

#include "repl/signals.h"

namespace graft::repl {
namespace {

// Feeds the child and listens to it, until it has closed both of its outputs.
Outcome converse(RecordedInput& input, Pipe& in, Pipe& out, Pipe& err, Moment deadline) {
  Outcome outcome;
  std::size_t sent = 0;
  while ((out.reading >= 0 || err.reading >= 0) && !is_stopping()) {
    const std::string_view unsent = std::string_view(input.bytes).substr(sent, PIPE_BUF);
    if (unsent.empty() && input.has_ended) close_end(in.writing);
    const pollfd feeding = unsent.empty() && in.writing >= 0 ? pollfd{STDIN_FILENO, POLLIN, 0}
                                                             : pollfd{in.writing, POLLOUT, 0};
    std::array<pollfd, 3> requests{{feeding, {out.reading, POLLIN, 0}, {err.reading, POLLIN, 0}}};
    if (now() >= deadline) return Outcome::cut_short();
    if (poll(requests.data(), requests.size(), milliseconds_until(deadline)) <= 0) continue;
    if (requests[1].revents != 0) out.pour_into(outcome.output);
    if (requests[2].revents != 0) err.pour_into(outcome.errors);
    if (requests[0].revents == 0) continue;
    if (unsent.empty()) {
      const std::string bytes = read_some(STDIN_FILENO);
      input.bytes += bytes;
      input.has_ended = bytes.empty();
    } else if (const ssize_t count = write(in.writing, unsent.data(), unsent.size()); count >= 0) {
      sent += count;
    } else {
      close_end(in.writing);
    }
  }
  return outcome;
}

}  // namespace

RecordedInput::RecordedInput() : has_ended(isatty(STDIN_FILENO) != 0) {}

Outcome run_trial(const std::function<void()>& program, RecordedInput& input, Seconds limit) {
  Pipe in;
  Pipe out;
  Pipe err;
  const pid_t child = checked(fork(), "cannot start a process");
  if (child == 0) {
    dup2(in.reading, STDIN_FILENO);
    dup2(out.writing, STDOUT_FILENO);
    dup2(err.writing, STDERR_FILENO);
    for (Pipe* pipe : {&in, &out, &err}) pipe->close_both();
    program();
  }
  for (int* end : {&in.reading, &out.writing, &err.writing}) close_end(*end);
  Outcome outcome = converse(input, in, out, err, now() + limit);
  if (is_stopping() || outcome.was_cut_short) kill(child, SIGKILL);
  checked(waitpid(child, outcome.was_cut_short ? nullptr : &outcome.wait_status, 0),
          "cannot wait for a process");
  return outcome;
}

}  // namespace graft::repl
