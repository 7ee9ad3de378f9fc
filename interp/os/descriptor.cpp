#include "interp/os/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <ctime>
#include <optional>
#include <string>

#include "interp/os/standard_streams.h"
#include "runtime/threads/steering.h"

namespace graft::interp {
namespace {

// Holds back the signals that a failed write raises, in this OS thread alone: how the process
// handles them is the business of the program that embeds graft.
class WriteSignalsHeld {
 public:
  WriteSignalsHeld() {
    sigemptyset(&signals_);
    sigaddset(&signals_, SIGPIPE);
    sigaddset(&signals_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals_, &previous_);
  }
  WriteSignalsHeld(const WriteSignalsHeld&) = delete;
  WriteSignalsHeld& operator=(const WriteSignalsHeld&) = delete;
  ~WriteSignalsHeld() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

  void discard_pending() {
    const timespec no_wait{};
    sigtimedwait(&signals_, nullptr, &no_wait);
  }

 private:
  sigset_t signals_{};
  sigset_t previous_{};
};

std::atomic<std::uint64_t> closing_count{0};

using Transfer = Descriptor::Transfer;

struct Direction {
  int access_mode;
  short poll_event;
  ssize_t (*plain)(int, const iovec*, int);
  ssize_t (*with_flags)(int, const iovec*, int, off_t, int);
};
constexpr Direction reading{O_RDONLY, POLLIN, readv, preadv2};
constexpr Direction writing{O_WRONLY, POLLOUT, writev, pwritev2};

// A hang-up or an error counts as ready, so that the transfer reports it.
bool is_ready(int number, const Direction& direction) {
  pollfd request{number, direction.poll_event, 0};
  return poll(&request, 1, 0) > 0;
}

Transfer transfer(int number, const Direction& direction, iovec bytes, int flags = 0) {
  constexpr off_t current_position = -1;
  for (;;) {
    const ssize_t count = flags == 0
                              ? direction.plain(number, &bytes, 1)
                              : direction.with_flags(number, &bytes, 1, current_position, flags);
    if (count >= 0) return {static_cast<std::size_t>(count), 0};
    if (errno != EINTR) return {0, errno};
  }
}

std::optional<unsigned> terminal_device(int number) {
  unsigned device = 0;
  if (ioctl(number, TIOCGDEV, &device) != 0) return std::nullopt;
  return device;
}

// A private, non-blocking description of the same pipe or terminal, or else a closed descriptor.
Descriptor reopen(int number, const Direction& direction) {
  const auto open_path = [&](const std::string& path) {
    return Descriptor::owned(
        open(path.c_str(), direction.access_mode | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  };
  const int access_mode = fcntl(number, F_GETFL) & O_ACCMODE;
  if (access_mode != O_RDWR && access_mode != direction.access_mode) return {};
  const std::string own_path = "/proc/self/fd/" + std::to_string(number);
  struct stat status {};
  if (fstat(number, &status) == 0 && S_ISFIFO(status.st_mode)) return open_path(own_path);
  const auto device = terminal_device(number);
  if (!device) return {};
  // After su, only the second may be opened. Either may lead to some other terminal.
  for (const std::string& path : {own_path, std::string("/dev/tty")}) {
    Descriptor copy = open_path(path);
    if (terminal_device(copy.number()) == device) return copy;
  }
  return {};
}

// For a description that may be blocking. Linux takes RWF_NOWAIT for sockets and, since 6.4, for
// unnamed pipes. A private description lasts for one transfer, so it keeps no pipe from closing.
Transfer transfer_without_waiting(int number, const Direction& direction, iovec bytes) {
  const Transfer attempt = transfer(number, direction, bytes, RWF_NOWAIT);
  if (attempt.error == 0 || attempt.error == EAGAIN) return attempt;
  const bool was_refused = attempt.error == EOPNOTSUPP || attempt.error == ENOSYS ||
                           attempt.error == EINVAL || attempt.error == EPERM;
  if (!was_refused) return attempt;
  if (const Descriptor copy = reopen(number, direction); copy.is_open()) {
    return transfer(copy.number(), direction, bytes);
  }
  // The best that is left. A pipe that polls as writable has room for PIPE_BUF bytes.
  if (!is_ready(number, direction)) return {0, EAGAIN};
  bytes.iov_len = std::min<std::size_t>(bytes.iov_len, PIPE_BUF);
  return transfer(number, direction, bytes);
}

}  // namespace

Descriptor::Descriptor(int number, Kind kind) : number_(number), kind_(kind) {
  struct stat status {};
  stored_ = fstat(number, &status) == 0 && (S_ISREG(status.st_mode) || S_ISBLK(status.st_mode));
}

Transfer Descriptor::read(std::span<char> room) const {
  // A FIFO that has had no writer yet reads as ended, but does not poll as ready.
  if (!stored_ && !is_ready(number_, reading)) return {0, EAGAIN};
  const iovec bytes{room.data(), room.size()};
  return may_block() ? transfer_without_waiting(number_, reading, bytes)
                     : transfer(number_, reading, bytes);
}

Transfer Descriptor::write(std::string_view bytes) const {
  // A run of a search must not depend on how fast its output is taken.
  const bool must_not_wait = may_block() && threads::steering == nullptr;
  WriteSignalsHeld held;
  std::size_t done = 0;
  while (done < bytes.size()) {
    const iovec rest{const_cast<char*>(&bytes[done]), bytes.size() - done};
    const auto [count, error] = must_not_wait ? transfer_without_waiting(number_, writing, rest)
                                              : transfer(number_, writing, rest);
    if (error == EPIPE || error == EFBIG) held.discard_pending();
    if (error != 0) return {done, error};
    done += count;
  }
  return {done, 0};
}

int Descriptor::close() {
  const int number = std::exchange(number_, -1);
  if (number < 0) return 0;
  if (kind_ == Kind::standard) return close_standard_stream(number);
  // Linux has closed the descriptor even if it reports EINTR.
  const int error = ::close(number) != 0 && errno != EINTR ? errno : 0;
  ++closing_count;
  return error;
}

std::uint64_t Descriptor::closings() { return closing_count; }

}  // namespace graft::interp
