#include "repl/explore/pipes.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <system_error>
#include <utility>

namespace graft::repl {

int milliseconds_until(Moment moment) {
  return static_cast<int>(std::clamp(std::ceil((moment - now()).count() * 1e3), 0.0, 1e9));
}

int checked(int result, const char* action) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), action);
  return result;
}

void close_end(int& end) {
  if (end >= 0) close(std::exchange(end, -1));
}

Pipe::Pipe() {
  std::array<int, 2> ends{};
  checked(pipe(ends.data()), "cannot make a pipe");
  reading = ends[0];
  writing = ends[1];
}

void Pipe::close_both() {
  close_end(reading);
  close_end(writing);
}

void Pipe::pour_into(Transcript& transcript) {
  const std::string bytes = read_some(reading);
  bytes.empty() ? close_end(reading) : transcript.append(bytes);
}

std::string read_some(int descriptor) {
  std::array<char, 64 << 10> bytes;
  const ssize_t count = read(descriptor, bytes.data(), bytes.size());
  return {bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

}  // namespace graft::repl
