#include "repl/explore/spool.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include "repl/console.h"
#include "repl/explore/pipes.h"
#include "repl/failure.h"
#include "repl/run.h"

namespace graft::repl {
namespace {

constexpr off_t most_megabytes = 256;
constexpr const char* keeping = "cannot keep standard input";

}  // namespace

Spool::Spool(const CommandLine& command)
    : source_(isatty(STDIN_FILENO) != 0 ? -1 : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)),
      file_(checked(memfd_create("standard input", MFD_CLOEXEC), keeping)),
      holds_script_(reads_script_from_input(command)) {
  if (holds_script_) fill();
}

Spool::~Spool() {
  close_end(source_);
  close_end(file_);
}

void Spool::attach() const {
  const int own = checked(open(fmt::format("/proc/self/fd/{}", file_).c_str(), O_RDONLY), keeping);
  dup2(own, STDIN_FILENO);
  close(own);
}

void Spool::fill() const {
  for (pollfd request{source_, POLLIN, 0}; source_ >= 0 && poll(&request, 1, -1) > 0;) {
    const std::string bytes = read_some(source_);
    if (bytes.empty()) return;
    if (lseek(file_, 0, SEEK_CUR) > most_megabytes << 20 || write_all(file_, bytes) != 0) {
      throw Failure(EX_USAGE, fmt::format("{}: it is longer than {} MB", keeping, most_megabytes));
    }
  }
}

void Spool::provide() const {
  if (holds_script_) return;
  flock(STDIN_FILENO, LOCK_EX);
  const int status = status_of([&] {
    fill();
    return EX_OK;
  });
  flock(STDIN_FILENO, LOCK_UN);
  if (status != EX_OK) finish(status);
  lseek(STDIN_FILENO, 0, SEEK_SET);
}

}  // namespace graft::repl
