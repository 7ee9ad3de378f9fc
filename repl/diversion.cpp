#include "repl/diversion.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>

#include "interp/listener.h"
#include "repl/console.h"

namespace graft::repl {

Diversion::Diversion(Interpreter& scheme, int terminal) : scheme_(scheme), terminal_(terminal) {
  if (terminal == STDOUT_FILENO || pipe2(pipe_.data(), O_CLOEXEC) != 0) return;
  if (isatty(STDERR_FILENO) != 0) errors_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
  tools::with_output_held(scheme_, [&] {
    dup2(pipe_[1], STDOUT_FILENO);
    if (errors_ >= 0) dup2(pipe_[1], STDERR_FILENO);
  });
}

Diversion::~Diversion() {
  if (descriptor() < 0) return;
  // Writers are held off, or they would overtake what is still in the pipe.
  tools::with_output_held(scheme_, [&] {
    for (std::string text; !(text = take_within(0)).empty();) write_all(terminal_, text);
    dup2(terminal_, STDOUT_FILENO);
    if (errors_ >= 0) dup2(errors_, STDERR_FILENO);
  });
  for (const int number : {pipe_[0], pipe_[1], errors_}) {
    if (number >= 0) close(number);
  }
}

std::string Diversion::take() const {
  constexpr int most_pieces = 16;
  constexpr int milliseconds_for_piece = 5;
  std::string text = take_within(0);
  for (int pieces = 1; pieces < most_pieces && !text.empty() && text.back() != '\n'; ++pieces) {
    text += take_within(milliseconds_for_piece);
  }
  return text;
}

std::string Diversion::take_within(int milliseconds) const {
  pollfd request{descriptor(), POLLIN, 0};
  if (poll(&request, 1, milliseconds) <= 0) return "";
  std::string text(64 << 10, '\0');
  text.resize(std::max<ssize_t>(read(descriptor(), text.data(), text.size()), 0));
  return text;
}

}  // namespace graft::repl
