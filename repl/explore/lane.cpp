#include "repl/explore/lane.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "repl/console.h"
#include "repl/explore/checkpoint.h"
#include "repl/explore/wire.h"
#include "repl/run.h"

namespace graft::repl {
namespace {

struct Header {
  enum class Kind : std::uint64_t { plan, ready, report, wait_status };
  Kind kind;
  std::uint64_t number;  // The status, or how many bytes of a plan or a report follow.
};

std::string message(Header::Kind kind, std::string_view bytes) {
  return wire::encode(Header{kind, bytes.size()}).append(bytes);
}

void die_with(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(EXIT_FAILURE);
}

class Forker final : public search::Supervisor {
 public:
  Forker(int plans, int replies, const Spool& input)
      : plans_(plans), replies_(replies), input_(input) {}

  search::Plan await_plan() override {
    send(Header::Kind::ready);
    if (const std::optional<int> status = checkpoint_.save()) {
      send(Header::Kind::wait_status, W_EXITCODE(*status, 0));
    } else {
      fork_children();
    }
    const auto header = wire::decode<Header>(receive(sizeof(Header)));
    return wire::decode<search::Plan>(receive(header.number));
  }

  void provide_input() override { input_.provide(); }

  void conclude(const search::Report& report, int status) override {
    write_all(replies_, message(Header::Kind::report, wire::encode(report)));
    checkpoint_.rewind(status & 0xff);
    _exit(status);
  }

 private:
  // Returns in each child, one after another.
  void fork_children() const {
    for (const pid_t self = getpid();;) {
      const pid_t child = fork();
      if (child == 0) return die_with(self);
      int status = 0;
      if (child < 0 || waitpid(child, &status, 0) < 0) _exit(EXIT_FAILURE);
      send(Header::Kind::wait_status, status);
    }
  }

  // It allocates nothing.
  void send(Header::Kind kind, int number = 0) const {
    const Header header{kind, static_cast<std::uint64_t>(number)};
    write_all(replies_, {reinterpret_cast<const char*>(&header), sizeof header});
  }

  [[nodiscard]] std::string receive(std::size_t size) const {
    std::string bytes(size, '\0');
    for (std::size_t filled = 0; filled < size;) {
      const ssize_t count = read(plans_, bytes.data() + filled, size - filled);
      if (count <= 0) _exit(EXIT_FAILURE);
      filled += count;
    }
    return bytes;
  }

  int plans_;
  int replies_;
  const Spool& input_;
  Checkpoint checkpoint_;
};

}  // namespace

void run_steered(CommandLine command, search::Supervisor& supervisor) {
  command.options.seed = 0;
  command.options.eager = true;
  search::steer_this_process(supervisor);
  finish(status_of([&] { return run(command); }));
}

Lane::Lane(const CommandLine& command, const Spool& input) {
  const pid_t self = getpid();
  process_ = checked(fork(), "cannot start a process");
  if (process_ == 0) {
    die_with(self);
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);  // A huge page would have to be restored whole.
    dup2(output_.writing, STDOUT_FILENO);
    dup2(errors_.writing, STDERR_FILENO);
    for (Pipe* pipe : {&output_, &errors_}) pipe->close_both();
    for (int* end : {&plans_.writing, &replies_.reading}) close_end(*end);
    Forker forker(plans_.reading, replies_.writing, input);
    finish(status_of([&]() -> int {
      input.attach();
      run_steered(command, forker);
    }));
  }
  for (int* end : {&plans_.reading, &replies_.writing, &output_.writing, &errors_.writing}) {
    close_end(*end);
  }
}

Lane::~Lane() {
  if (!is_alive()) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Lane::start(search::Plan plan) {
  unsent_ = message(Header::Kind::plan, wire::encode(std::move(plan)));
  if (before_runs_) send_plan();
}

void Lane::send_plan() {
  run_ = {*before_runs_, std::nullopt};
  write_all(plans_.writing, unsent_);
}

void Lane::ask(std::span<pollfd> requests) const {
  requests[0] = {output_.reading, POLLIN, 0};
  requests[1] = {errors_.reading, POLLIN, 0};
  requests[2] = {replies_.reading, POLLIN, 0};
}

std::optional<Run> Lane::attend(std::span<const pollfd> requests) {
  if (requests[0].revents != 0) output_.pour_into(run_.outcome.output);
  if (requests[1].revents != 0) errors_.pour_into(run_.outcome.errors);
  if (requests[2].revents == 0) return std::nullopt;
  const std::string bytes = read_some(replies_.reading);
  received_ += bytes;
  if (!bytes.empty()) return take_replies();
  close_end(replies_.reading);
  drain_output();
  waitpid(process_, &run_.outcome.wait_status, 0);
  return run_;
}

void Lane::drain_output() {
  for (std::array<pollfd, descriptors> requests{};;) {
    ask(requests);
    if (poll(requests.data(), 2, 0) <= 0) return;
    attend(requests);
  }
}

std::optional<Run> Lane::take_replies() {
  while (received_.size() >= sizeof(Header)) {
    const auto [kind, number] = wire::decode<Header>(received_);
    const std::size_t size = kind == Header::Kind::report ? number : 0;
    if (received_.size() < sizeof(Header) + size) break;
    const std::string bytes = received_.substr(sizeof(Header), size);
    received_.erase(0, sizeof(Header) + size);
    if (kind == Header::Kind::report) {
      run_.report = wire::decode<search::Report>(bytes);
      run_.outcome.fault = run_.report->fault;
      continue;
    }
    drain_output();
    if (kind == Header::Kind::ready) {
      before_runs_ = run_.outcome;
      send_plan();
      continue;
    }
    run_.outcome.wait_status = static_cast<int>(number);
    if (run_.report && run_.report->was_cut_short && run_.outcome.fault.empty()) {
      run_.outcome = Outcome::cut_short();
    }
    return std::move(run_);
  }
  return std::nullopt;
}

}  // namespace graft::repl
