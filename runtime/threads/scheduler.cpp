#include "runtime/threads/scheduler.h"

#include <string>
#include <system_error>

#include <sched.h>

#include <algorithm>

#include "runtime/threads/cgroups.h"

namespace graft::threads {
namespace {

unsigned available_cores() {
  cpu_set_t cores;
  const unsigned count = sched_getaffinity(0, sizeof cores, &cores) == 0
                             ? CPU_COUNT(&cores)
                             : std::max(1U, std::thread::hardware_concurrency());
  return std::min<std::uint64_t>(count, cgroup_cores().value_or(count));
}

SchedulerOptions completed(SchedulerOptions options) {
  if (options.workers == 0) options.workers = available_cores();
  if (options.seed) options.workers = 1;
  options.heartbeat = std::max(options.heartbeat, 1U);
  options.slice = std::max(options.slice, 1U);
  return options;
}

}  // namespace

Scheduler::Scheduler(const SchedulerOptions& options, Client& client)
    : options_(completed(options)),
      client_(client),
      poller_(world_, options.seed.has_value()),
      turns_(*this, options_.workers) {
  for (unsigned i = 0; i < options_.workers; ++i) {
    workers_.push_back(std::make_unique<Worker>(*this, i, options_.observer));
  }
}

Scheduler::~Scheduler() { close(); }

void Scheduler::start() {
  if (steering != nullptr) return;
  try {
    for (const auto& worker : workers_) os_threads_.emplace_back(&Worker::run, worker.get());
  } catch (const std::system_error& refusal) {
    close();
    throw std::system_error(refusal.code(),
                            "cannot start " + std::to_string(workers_.size()) + " workers");
  } catch (...) {
    close();
    throw;
  }
}

void Scheduler::close() {
  {
    const std::lock_guard lock(sleep_mutex_);
    closing_ = true;
  }
  work_arrived_.notify_all();
  for (std::thread& thread : std::exchange(os_threads_, {})) thread.join();
  poller_.close();
}

Worker& Scheduler::nearest_worker() const {
  Worker* worker = Worker::current();
  return worker != nullptr && &worker->scheduler() == this ? *worker : *workers_.front();
}

std::uint64_t Scheduler::count(Event event) const {
  std::uint64_t total = 0;
  for (const auto& worker : workers_) total += worker->count(event);
  return total;
}

void Scheduler::relax(Backoff& backoff) {
  if (world_.wants_pause()) world_.pause();
  backoff.pause();
}

void Scheduler::settle_strands() {
  for (const auto& worker : workers_) worker->recent().move_all_to(settled_);
  for (const auto& worker : workers_) {
    if (Strand* strand = worker->strand()) mark_recent(*strand);
  }
}

std::size_t Scheduler::strand_count() const {
  std::size_t total = settled_.size();
  for (const auto& worker : workers_) total += worker->recent().size();
  return total;
}

void Scheduler::enqueue(Strand& strand, Line line) {
  const bool pinned = strand.home != Strand::any_worker;
  Worker& worker = pinned ? *workers_[strand.home] : nearest_worker();
  worker.queue().push(strand, line);
  if (&worker == Worker::current()) return;
  if (!pinned) worker.queue().offer();
  const std::lock_guard lock(sleep_mutex_);
  if (pinned) {
    work_arrived_.notify_all();
  } else {
    work_arrived_.notify_one();
  }
}

// Wakers leave the sleepers to a worker that is searching, so it must pass the word on.
void Scheduler::end_search(bool found) {
  --searching_;
  const auto is_offered = [](const auto& worker) { return worker->queue().is_offered(); };
  if (found && (turns_.size() > 0 || std::ranges::any_of(workers_, is_offered))) wake_a_worker();
}

void Scheduler::wake_a_worker() {
  if (searching_.load() > 0 || sleeping_.load() == 0) return;
  const std::lock_guard lock(sleep_mutex_);
  work_arrived_.notify_one();
}

// An offer can outlast the work. Only a thief withdraws it, so a worker ignores its own.
bool Scheduler::has_work_for(Worker& worker) const {
  if (is_closing()) return true;
  if (worker.wary_until_) {
    return worker.queue().has_started() || turns_.has_started_work_for(worker.index_) ||
           busy_workers() == 0;
  }
  return worker.queue().size() > 0 || turns_.has_work_for(worker.index_) ||
         std::ranges::any_of(workers_, [&](const auto& other) {
           return other.get() != &worker && other->queue().is_offered();
         });
}

bool Scheduler::is_at_standstill() const {
  return sleeping_.load() == workers_.size() && !poller_.has_alarms() && turns_.size() == 0 &&
         std::ranges::all_of(workers_, [](const auto& any) { return any->queue().size() == 0; });
}

void Scheduler::sleep(Worker& worker) {
  std::unique_lock lock(sleep_mutex_);
  ++sleeping_;
  while (is_at_standstill() && !is_closing()) {
    // A visitor may be about to wake something, so look again with the world stopped.
    lock.unlock();
    bool looked = false;
    world_.stop([&] {
      looked = true;
      if (is_at_standstill()) client_.on_standstill(worker);
    });
    lock.lock();
    if (looked) break;
  }
  world_.leave();
  if (!has_work_for(worker)) {
    if (worker.wary_until_) {
      work_arrived_.wait_until(lock, *worker.wary_until_);
    } else {
      work_arrived_.wait(lock);
    }
  }
  --sleeping_;
  lock.unlock();
  world_.enter();
}

}  // namespace graft::threads
