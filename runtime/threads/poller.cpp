#include "runtime/threads/poller.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

#include "runtime/threads/steering.h"
#include "runtime/threads/thread.h"

namespace graft::threads {
namespace {

constexpr Time virtual_time_per_poll{10};

int open_nudge_file() { return eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }

// One entry for each descriptor, in order: poll() refuses more entries than there can be files.
std::vector<pollfd> poll_set(const List<Alarm, Alarm>& alarms, int nudge_file) {
  std::map<int, short> events{{nudge_file, POLLIN}};
  for (const Alarm& alarm : alarms) {
    events[alarm.file] = static_cast<short>(events[alarm.file] | alarm.events);
  }
  std::vector<pollfd> files;
  files.reserve(events.size());
  for (const auto& [file, wanted] : events) files.push_back({file, wanted, 0});
  return files;
}

}  // namespace

// The descriptor is taken now, since by the first wait the program may have used them all.
Poller::Poller(World& world, bool virtual_clock)
    : world_(world), virtual_clock_(virtual_clock), nudge_file_(open_nudge_file()) {}

Time Poller::now() const {
  if (steering != nullptr) return steering->now();
  return virtual_clock_ ? virtual_time_.load()
                        : std::chrono::steady_clock::now().time_since_epoch();
}

void Poller::prepare(bool for_file) {
  if ((virtual_clock_ && !for_file) || steering != nullptr) return;
  const std::lock_guard lock(mutex_);
  if (os_thread_.joinable() || closing_) return;
  if (nudge_file_ < 0) nudge_file_ = open_nudge_file();
  if (nudge_file_ < 0) throw std::system_error(errno, std::generic_category(), "cannot wait");
  os_thread_ = std::thread(&Poller::run, this);
}

void Poller::nudge() const {
  if (nudge_file_ >= 0) eventfd_write(nudge_file_, 1);
}

void Poller::set_deadline(Wait& wait, Time deadline) {
  const std::lock_guard lock(mutex_);
  wait.alarms_ = new Alarm{{}, &wait, wait.alarms_};
  wait.alarms_->deadline = deadlines_.emplace(deadline, wait.alarms_);
  ++alarms_;
  if (deadline < sleeps_until_ && !virtual_clock_) {
    sleeps_until_ = deadline;
    nudge();
  }
}

void Poller::watch_file(Wait& wait, int file, short poll_events) {
  const std::lock_guard lock(mutex_);
  wait.alarms_ = new Alarm{{}, &wait, wait.alarms_, file, poll_events};
  files_.push_back(*wait.alarms_);
  ++alarms_;
  nudge();
}

void Poller::cancel(Wait& wait) {
  const std::lock_guard lock(mutex_);
  while (wait.alarms_ != nullptr) {
    const std::unique_ptr<Alarm> alarm(std::exchange(wait.alarms_, wait.alarms_->next));
    if (alarm->is_set && alarm->file < 0) deadlines_.erase(alarm->deadline);
    // A poll in progress would keep the file open.
    if (alarm->is_set && alarm->file >= 0) nudge();
    --alarms_;
  }
}

void Poller::ring(Alarm& alarm, Wait::State outcome) {
  alarm.is_set = false;
  if (alarm.wait->settle(outcome)) alarm.wait->strand().wake(Line::alarmed);
}

void Poller::ring_deadlines() {
  const Time time = now();
  while (!deadlines_.empty() && deadlines_.begin()->first <= time) {
    ring(*deadlines_.extract(deadlines_.begin()).mapped(), Wait::State::timed_out);
  }
}

void Poller::ring_files(const std::vector<pollfd>& files) {
  const auto is_ready = [&](const Alarm& alarm) {
    const auto entry = std::ranges::lower_bound(files, alarm.file, {}, &pollfd::fd);
    return entry != files.end() && entry->fd == alarm.file &&
           (entry->revents & (alarm.events | POLLERR | POLLHUP | POLLNVAL)) != 0;
  };
  files_.remove_and_dispose_if(is_ready,
                               [&](Alarm* alarm) { ring(*alarm, Wait::State::file_ready); });
}

void Poller::ring_file(int file) {
  if (!has_alarms()) return;
  const std::lock_guard lock(mutex_);
  ring_files({{file, 0, POLLNVAL}});
  nudge();
}

void Poller::pass_virtual_time(std::int64_t polls) {
  virtual_time_ = now() + polls * virtual_time_per_poll;
  if (!has_alarms()) return;
  const std::lock_guard lock(mutex_);
  ring_deadlines();
}

void Poller::skip_to_next_deadline() {
  const std::lock_guard lock(mutex_);
  if (deadlines_.empty() || deadlines_.begin()->first == Time::max()) return;
  virtual_time_ = std::max(now(), deadlines_.begin()->first);
  ring_deadlines();
}

std::optional<Time> Poller::deadline_of(const Wait& wait) {
  for (const Alarm* alarm = wait.alarms_; alarm != nullptr; alarm = alarm->next) {
    if (alarm->is_set && alarm->file < 0 && alarm->deadline->first != Time::max()) {
      return alarm->deadline->first;
    }
  }
  return std::nullopt;
}

void Poller::ring_deadline(Wait& wait) {
  Alarm* alarm = wait.alarms_;
  while (alarm->file >= 0) alarm = alarm->next;
  deadlines_.erase(alarm->deadline);
  ring(*alarm, Wait::State::timed_out);
}

bool Poller::look_at_files(bool waits_for_one) {
  if (files_.empty()) return false;
  std::vector<pollfd> files = poll_set(files_, -1);
  if (poll(files.data(), files.size(), waits_for_one ? -1 : 0) > 0) ring_files(files);
  return true;
}

void Poller::run() {
  for (std::vector<pollfd> files;;) {
    Time wake_at{};
    {
      const World::Visit visit(world_);
      const std::lock_guard lock(mutex_);
      if (closing_) return;
      eventfd_t nudges = 0;
      eventfd_read(nudge_file_, &nudges);
      ring_files(files);
      if (!virtual_clock_) ring_deadlines();
      files = poll_set(files_, nudge_file_);
      wake_at = virtual_clock_ || deadlines_.empty() ? Time::max() : deadlines_.begin()->first;
      sleeps_until_ = wake_at;
    }
    const Time left = std::max(wake_at - now(), Time(0));
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(left);
    const timespec timeout{seconds.count(), (left - seconds).count()};
    if (ppoll(files.data(), files.size(), wake_at == Time::max() ? nullptr : &timeout, nullptr) <
        0) {
      files.clear();
    }
  }
}

void Poller::close() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    nudge();
  }
  if (os_thread_.joinable()) os_thread_.join();
  if (nudge_file_ >= 0) ::close(std::exchange(nudge_file_, -1));
}

}  // namespace graft::threads
