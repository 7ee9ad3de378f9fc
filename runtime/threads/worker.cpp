#include "runtime/threads/worker.h"

#include <algorithm>
#include <ctime>

#include "runtime/threads/per_os_thread.h"
#include "runtime/threads/scheduler.h"

namespace graft::threads {
namespace {

// Bounds how long a block or a collection waits for a running thread: a few microseconds.
constexpr std::int64_t max_polls_between_checks = 1024;

// What runs on the other workers may never poll, so a worker is wary for no longer than this.
constexpr std::chrono::milliseconds max_wariness{2};
// Under a seed, a worker with more in its queue goes depth first.
constexpr std::size_t max_seeded_choice = 8;

using CurrentWorker = PerOsThread<Worker*, struct CurrentWorkerName>;

}  // namespace

Worker::Worker(Scheduler& scheduler, unsigned index, Observer* observer)
    : scheduler_(scheduler),
      index_(index),
      observer_(observer),
      random_(scheduler.options().seed.value_or(scheduler.options().jitter_seed.value_or(0)) +
              index),
      timer_(scheduler.options(), random_),
      heartbeat_left_(next_heartbeat()) {}

Worker* Worker::current() { return CurrentWorker::here(); }

void Worker::run() {
  CurrentWorker::here() = this;
  const World::Visit visit(scheduler_.world());
  scheduler_.client().start_worker(*this);
  note(Event::work_begin);
  while (strand_ != nullptr || (take_up(find_work()), strand_ != nullptr)) {
    if (must_leave_strand()) {
      leave_strand();
    } else if (scheduler_.world().wants_pause()) {
      scheduler_.world().pause();
    } else {
      strand_->thread->run(*this);
    }
  }
}

void Worker::run_steered(const std::function<bool()>& is_wanted) {
  CurrentWorker::here() = this;
  while (is_wanted()) {
    Strand* next = steering->begin_step();
    if (next == nullptr) continue;
    queue_.remove(*next);
    take_up(next);
    do {
      strand_->thread->run(*this);
    } while (strand_ != nullptr && !must_leave_strand() && steering->goes_on());
    if (strand_ != nullptr) leave_strand();
  }
  CurrentWorker::here() = nullptr;
}

bool Worker::must_leave_strand() const {
  return strand_->is_blocked() || scheduler_.is_closing() || scheduler_.is_held() ||
         (strand_->home != Strand::any_worker && strand_->home != static_cast<int>(index_));
}

void Worker::leave_strand() {
  Strand& strand = *std::exchange(strand_, nullptr);
  const std::lock_guard lock(strand.lock_);
  strand.active_ = false;
  strand.activate_if_ready(Line::forked);
}

void Worker::take_up(Strand* strand) {
  strand_ = strand;
  switched_since_poll_ = true;
  if (strand == nullptr) return;
  strand->is_unstarted = false;
  scheduler_.mark_recent(*strand);
}

void Worker::park() {
  const std::lock_guard lock(strand_->lock_);
  if (std::exchange(strand_->woken_early_, false)) return;
  strand_->active_ = false;
  strand_->waiting_ = true;
  look_ahead(*std::exchange(strand_, nullptr));
}

// The caller holds the strand's lock, which keeps the forks above it as they are.
void Worker::look_ahead(const Strand& leaving) {
  const Turns& turns = scheduler_.turns();
  if (leaving.wait.is_in_crowd() && leaving.group->owner != nullptr &&
      (queue_.has_started() || turns.has_started_work_for(index_) ||
       scheduler_.busy_workers() > 1)) {
    wary_until_ = std::chrono::steady_clock::now() + max_wariness;
  } else if (queue_.size() == 0) {
    next_ = scheduler_.turns().take_near(taker(), &leaving);
  }
}

Turns::Taker Worker::taker() { return {index_, scheduler_.options().seed ? &random_ : nullptr}; }

void Worker::yield() {
  if (steering != nullptr) return steering->note_yield();
  const bool is_due = std::exchange(is_yield_due_, false);
  if (is_due && serve_alarms()) return;
  if (queue_.size() == 0 && !scheduler_.turns().has_work_for(index_)) {
    if (is_due) timer_.begin_turn(0, 0, 0);
  } else if (is_due || timer_.can_afford_turn()) {
    // Under a seed the strand that yields is one of those to choose from. But two whose slices end
    // take it in turns, which is just as fair, and switches twice as often.
    const bool has_one_rival = queue_.size() + scheduler_.turns().size() == 1;
    change_turn(scheduler_.options().seed ? is_due && has_one_rival : !is_due);
  } else if (Strand* next = queue_.take_next()) {
    leave_strand();
    take_up(next);
  }
}

// They get a moment out of turn, since most need no more.
bool Worker::serve_alarms() {
  if (std::exchange(is_serving_alarms_, false) || !queue_.has_alarmed()) return false;
  if (scheduler_.options().seed && random_() % 2 == 0) return false;
  is_serving_alarms_ = true;
  timer_.cut_short();
  Strand* next = queue_.take_next();
  leave_strand();
  take_up(next);
  return true;
}

void Worker::change_turn(bool gives_way) {
  Turns& turns = scheduler_.turns();
  const Turns::Change change = turns.change(taker(), *strand_, queue_, gives_way);
  for (Strand* blocked : change.blocked) {
    strand_ = blocked;
    leave_strand();
  }
  take_up(change.next);
  timer_.begin_turn(change.unstarted, turns.size(), change.depth);
  if (turns.size() > 0) scheduler_.wake_a_worker();
}

void Worker::switch_to(Strand& next, bool waits) {
  if (steering != nullptr) steering->note_handover(next);
  // `next` first: a blocker that finds this strand stopped must find that one running.
  {
    const std::lock_guard lock(next.lock_);
    next.active_ = true;
    next.waiting_ = false;
  }
  {
    const std::lock_guard lock(strand_->lock_);
    strand_->active_ = false;
    strand_->waiting_ = waits;
  }
  take_up(&next);
}

void Worker::wake_here(Strand& strand) {
  if (steering != nullptr) return strand.wake();
  const std::lock_guard lock(strand.lock_);
  strand.waiting_ = false;
  if (strand.is_blocked()) return;
  strand.active_ = true;
  take_up(&strand);
}

std::int64_t Worker::polls_until_due() const {
  if (steering != nullptr) return steering->polls_until_check();
  return std::max<std::int64_t>(
      1, std::min({timer_.polls_left(), heartbeat_left_, max_polls_between_checks}));
}

bool Worker::clock_has_moved() {
  if (scheduler_.options().seed) return false;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  if (std::exchange(last_clock_, now.tv_nsec) == now.tv_nsec) return false;
  heartbeat_left_ = 0;
  timer_.note_clock();
  return true;
}

Worker::Requests Worker::poll(std::int64_t polls_spent) {
  if (steering != nullptr) {
    steering->count_polls(polls_spent);
    return {.leave = true};
  }
  const SchedulerOptions& options = scheduler_.options();
  if (options.seed) scheduler_.poller().pass_virtual_time(polls_spent);
  // A woken strand is not offered at once, in case its waker is about to wait.
  const bool switched = std::exchange(switched_since_poll_, false);
  if (queue_.size() > (switched ? 1 : 0)) offer_work();

  clock_has_moved();
  Requests requests{.leave = must_leave_strand()};
  if ((heartbeat_left_ -= polls_spent) <= 0) {
    heartbeat_left_ = next_heartbeat();
    requests.promote = options.jitter_seed || (queue_.size() == 0 && scheduler_.has_idle_worker());
  }
  if (timer_.count(polls_spent)) {
    has_missed_turn_ = std::exchange(has_resumed_, false) && queue_.size() == 0;
    is_yield_due_ = is_yield_due_ || timer_.is_turn_over() || queue_.has_alarmed();
  }
  requests.yield = is_yield_due_;
  return requests;
}

bool Worker::note_resumption() {
  has_resumed_ = !has_missed_turn_;
  if (!std::exchange(has_missed_turn_, false)) return false;
  timer_.end_turn();
  return true;
}

std::int64_t Worker::next_heartbeat() {
  const SchedulerOptions& options = scheduler_.options();
  return options.jitter_seed ? static_cast<std::int64_t>(1 + random_() % options.heartbeat)
                             : options.heartbeat;
}

// Even if no worker is idle: one may be before a native segment next polls.
void Worker::offer_work() {
  if (!queue_.is_offered()) queue_.offer();
  scheduler_.wake_a_worker();
}

Strand* Worker::take_own() {
  if (wary_until_) return queue_.take_started();
  // How often an idle worker looks depends on timing, so that must draw no random number.
  const std::size_t size = queue_.size();
  const bool by_chance = scheduler_.options().seed && size > 1 && size <= max_seeded_choice;
  return by_chance ? queue_.take_at(random_()) : queue_.take_next();
}

Strand* Worker::take_elsewhere() {
  Turns& turns = scheduler_.turns();
  Strand* strand = wary_until_ ? turns.take_started(taker()) : turns.take_near(taker(), nullptr);
  const std::size_t count = scheduler_.worker_count();
  for (std::size_t i = 1; i < count && strand == nullptr; ++i) {
    strand = scheduler_.worker((index_ + i) % count).queue_.steal(wary_until_.has_value());
    if (strand != nullptr) note(Event::steal);
  }
  return strand;
}

Strand* Worker::search() {
  for (Backoff backoff;; scheduler_.relax(backoff)) {
    if (Strand* strand = take_own()) return strand;
    if (Strand* strand = take_elsewhere()) return strand;
    if (wary_until_ &&
        (scheduler_.busy_workers() == 0 || std::chrono::steady_clock::now() >= *wary_until_)) {
      wary_until_.reset();
    } else if (backoff.is_spent() || scheduler_.worker_count() == 1 || scheduler_.is_closing()) {
      return nullptr;
    }
  }
}

Strand* Worker::find_work() {
  // A stopper may be waiting for this one, which is in no queue.
  if (next_ != nullptr) return std::exchange(next_, nullptr);
  for (Backoff backoff; scheduler_.is_held();) scheduler_.relax(backoff);
  if (scheduler_.is_closing()) return nullptr;
  Strand* strand = take_own();
  if (strand == nullptr && (wary_until_ || scheduler_.turns().size() > 0))
    strand = take_elsewhere();
  if (strand == nullptr) {
    note(Event::work_end);
    while (strand == nullptr && !scheduler_.is_closing()) {
      if (scheduler_.options().seed && !wary_until_) scheduler_.poller().skip_to_next_deadline();
      scheduler_.begin_search();
      strand = search();
      scheduler_.end_search(strand != nullptr);
      if (strand == nullptr) scheduler_.sleep(*this);
    }
    if (strand != nullptr) note(Event::work_begin);
  }
  wary_until_.reset();
  return strand;
}

}  // namespace graft::threads
