// --explore all: decides which schedules to run, and for how long.
#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <list>
#include <thread>

#include "repl/console.h"
#include "repl/explore/explore.h"
#include "repl/explore/findings.h"
#include "repl/explore/tree.h"
#include "repl/signals.h"

namespace graft::repl {
namespace {

using search::Plan;
using search::Strategy;

// A small program is searched to the end before either of these.
constexpr Seconds time_before_more_lanes{0.03};
constexpr Seconds time_before_random_runs{0.2};
constexpr double share_of_random_runs = 0.3;
// Unless the user has said how long to search.
constexpr Seconds time_after_failure{1};
constexpr Seconds time_to_simplify{0.7};

constexpr Seconds time_for_first_probes{0.3};
constexpr std::string_view some_were_cut_short = "some runs had not ended at the limit";
constexpr std::uint64_t least_work_limit = 4'000'000;
constexpr std::uint64_t work_factor = 4;
constexpr std::uint64_t most_halvings = 8;

class Search {
 public:
  explicit Search(const CommandLine& command)
      : command_(command),
        input_(command),
        tokens_(command),
        deadline_(start_ + command.time_to_explore.value_or(default_time_to_explore)),
        most_lanes_(command.options.workers != 0
                        ? command.options.workers
                        : std::max(1U, std::thread::hardware_concurrency())),
        seed_(command.options.seed.value_or(1)) {}

  int run();

 private:
  // See review_limit for probes.
  enum class Purpose : std::uint8_t { systematic, random, probe, other };
  struct Job {
    Purpose purpose;
    Plan plan;
    std::shared_ptr<ScheduleTree> tree = nullptr;
    ScheduleTree::Way* way = nullptr;
    Moment start = now();
  };
  struct Worker {
    Worker(const CommandLine& command, const Spool& input) : lane(command, input) {}
    Lane lane;
    std::optional<Job> job;
  };

  [[nodiscard]] bool is_busy_with(Purpose purpose) const;
  [[nodiscard]] bool is_complete() const;
  std::optional<Job> next_job();
  void hand_out_jobs();
  std::optional<Run> await_run(Moment deadline);
  void digest(Job& job, Run& run);
  void grow_tree(ScheduleTree::Way& way, search::Report& report);
  void review_limit(const Job& job, const Run& run);
  void start_anew();
  std::optional<Run> run_alone(Plan plan, Moment deadline);
  void simplify_failure();
  [[nodiscard]] std::string verdict(bool is_complete, Seconds spent) const;

  const CommandLine& command_;
  const Spool input_;
  const Tokens tokens_;
  const Moment start_ = now();
  Moment deadline_;
  std::size_t most_lanes_;
  std::uint64_t seed_;
  std::list<Worker> workers_;
  Findings findings_;
  std::array<Seconds, 4> spent_{};  // By purpose.

  std::vector<search::Site> visible_sites_;
  search::Position expected_length_ = 0;
  bool has_strayed_ = false;
  bool has_deadlines_ = false;
  std::uint64_t work_limit_ = least_work_limit;
  struct Endless {
    Plan plan;
    std::uint64_t runs;  // That have been cut short since, itself included.
  };
  std::optional<Endless> endless_;
  // These start anew with the tree.
  std::shared_ptr<ScheduleTree> tree_ = std::make_shared<ScheduleTree>();
  std::string gap_;  // Why it cannot be complete.
};

bool Search::is_busy_with(Purpose purpose) const {
  return std::ranges::any_of(
      workers_, [&](const Worker& worker) { return worker.job && worker.job->purpose == purpose; });
}

bool Search::is_complete() const {
  return !tree_->has_waiting() && !is_busy_with(Purpose::systematic) && gap_.empty();
}

std::optional<Search::Job> Search::next_job() {
  const auto spent_on = [&](Purpose purpose) { return spent_[static_cast<std::size_t>(purpose)]; };
  const Seconds on_search = spent_on(Purpose::systematic) + spent_on(Purpose::random);
  Plan plan;
  plan.visible_sites = visible_sites_;
  plan.is_punctual = command_.is_punctual;
  plan.work_limit = work_limit_;
  // The first few limits are tried at once, since most runs that reach one are not endless.
  if (endless_ && !is_busy_with(Purpose::probe) &&
      spent_on(Purpose::probe) <= on_search + time_for_first_probes) {
    return Job{Purpose::probe, endless_->plan};
  }
  const bool may_be_random = now() - start_ >= time_before_random_runs || !gap_.empty();
  if (tree_->has_waiting() &&
      (!may_be_random || spent_on(Purpose::random) > share_of_random_runs * on_search)) {
    ScheduleTree::Way& way = tree_->take_next(plan);
    return Job{Purpose::systematic, std::move(plan), tree_, &way};
  }
  if (!may_be_random) return std::nullopt;
  plan.seed = seed_++;
  plan.strategy = plan.seed % 2 == 0 ? Strategy::priority_changes : Strategy::redrawn_priorities;
  plan.expected_length = expected_length_;
  // Of a program that never ends, many short runs show more than a few long ones.
  if (endless_ && findings_.runs() == 0) {
    const std::uint64_t halvings = plan.seed / 2 % most_halvings;
    plan.work_limit >>= halvings;
    plan.expected_length >>= halvings;
  }
  return Job{Purpose::random, std::move(plan)};
}

void Search::hand_out_jobs() {
  const bool wants_more = workers_.size() < most_lanes_ && findings_.runs() > 1 &&
                          now() - start_ >= time_before_more_lanes;
  if (workers_.empty() || wants_more) workers_.emplace_back(command_, input_);
  std::size_t lanes = 0;
  for (Worker& worker : workers_) {
    if (++lanes > most_lanes_ || worker.job) continue;
    worker.job = next_job();
    if (worker.job) worker.lane.start(worker.job->plan);
  }
}

std::optional<Run> Search::await_run(Moment deadline) {
  std::vector<pollfd> requests(workers_.size() * Lane::descriptors);
  while (now() < deadline && !is_stopping()) {
    std::span<pollfd> rest = requests;
    for (const Worker& worker : workers_)
      worker.lane.ask(std::exchange(rest, rest.subspan(Lane::descriptors)));
    if (poll(requests.data(), requests.size(), milliseconds_until(deadline)) <= 0) continue;
    rest = requests;
    for (auto worker = workers_.begin(); worker != workers_.end(); ++worker) {
      std::optional<Run> run =
          worker->lane.attend(std::exchange(rest, rest.subspan(Lane::descriptors)));
      if (!run || is_stopping()) continue;
      std::optional<Job> job = std::exchange(worker->job, std::nullopt);
      if (!worker->lane.is_alive()) workers_.erase(worker);
      if (job) digest(*job, *run);
      return run;
    }
  }
  return std::nullopt;
}

void Search::start_anew() {
  tree_ = std::make_shared<ScheduleTree>();
  gap_ = "";
}

void Search::grow_tree(ScheduleTree::Way& way, search::Report& report) {
  tree_->add_run(way, report);
  if (report.was_cut_short) gap_ = some_were_cut_short;
  if (!report.gap.empty()) gap_ = report.gap;
  if (tree_->has_dropped_some()) gap_ = "there are too many to keep track of";
  if (!report.has_strayed) return;
  gap_ = "the program did not always do the same under the same schedule";
  // The first run may have found no files, where all later ones find those that it has left.
  if (!std::exchange(has_strayed_, true)) start_anew();
}

// A run that is cut short may be endless, or merely long. The first is tried again with higher and
// higher limits, and if it ends, all runs get more.
void Search::review_limit(const Job& job, const Run& run) {
  const bool is_probe = job.purpose == Purpose::probe;
  if (!run.report->was_cut_short) {
    const bool is_first = job.way != nullptr && job.way->node == nullptr;
    if (is_first || is_probe) work_limit_ = std::max(work_limit_, work_factor * run.report->work);
    if (is_probe) endless_.reset();
  } else if (is_probe) {
    endless_->plan.work_limit *= work_factor;
  } else if (endless_) {
    ++endless_->runs;
  } else if (job.plan.work_limit == work_limit_) {
    Plan plan = Findings::plan_to_repeat(job.plan, run);
    plan.work_limit = work_factor * work_limit_;
    endless_ = {std::move(plan), 1};
  }
  if (gap_ == some_were_cut_short && !endless_ && (!tree_->has_waiting() || findings_.runs() <= 1))
    start_anew();
}

void Search::digest(Job& job, Run& run) {
  spent_[static_cast<std::size_t>(job.purpose)] += now() - job.start;
  if (run.outcome.is_failure() && !findings_.simplest_failure() && !command_.time_to_explore) {
    deadline_ = std::min(deadline_, now() + time_after_failure);
  }
  if (!run.outcome.was_cut_short) findings_.add(job.plan, run);
  if (job.purpose == Purpose::other) return;
  if (!run.report) {
    gap_ = "a run died";
    return;
  }
  search::Report& report = *run.report;
  has_deadlines_ = has_deadlines_ || report.has_deadlines;
  if (report.uses_files) most_lanes_ = 1;
  if (!report.was_cut_short || (job.way != nullptr && findings_.runs() == 0))
    expected_length_ = report.length;
  if (job.tree == tree_) grow_tree(*job.way, report);
  review_limit(job, run);

  const std::size_t known = visible_sites_.size();
  for (const search::Site site : report.contended_sites) {
    const auto place = std::ranges::lower_bound(visible_sites_, site);
    if (place == visible_sites_.end() || *place != site) visible_sites_.insert(place, site);
  }
  if (visible_sites_.size() > known) start_anew();
}

// No other run is in progress.
std::optional<Run> Search::run_alone(Plan plan, Moment deadline) {
  if (workers_.empty()) workers_.emplace_back(command_, input_);
  plan.work_limit = work_factor * work_limit_;
  workers_.front().lane.start(plan);
  workers_.front().job = Job{Purpose::other, std::move(plan)};
  std::optional<Run> run = await_run(deadline);
  if (!run) workers_.clear();
  return run;
}

// Leaves out deviations, many at once and then fewer, for as long as the run still fails.
void Search::simplify_failure() {
  const Moment deadline = now() + time_to_simplify;
  const Findings::Example& best = *findings_.simplest_failure();
  for (std::size_t length = best.plan.deviations.size(); length > 0; length -= (length + 2) / 3) {
    for (std::size_t first = 0; first + length <= best.plan.deviations.size();) {
      const auto before = best.complexity();
      Plan plan = best.plan;
      const auto begin = plan.deviations.begin() + static_cast<std::ptrdiff_t>(first);
      plan.deviations.erase(begin, begin + static_cast<std::ptrdiff_t>(length));
      if (!run_alone(std::move(plan), deadline)) return;
      if (best.complexity() == before) first += (length + 1) / 2;
    }
  }
}

std::string Search::verdict(bool is_complete, Seconds spent) const {
  if (is_complete) {
    return fmt::format("Tried every schedule, in {:.2f} s.{}", spent.count(),
                       findings_.has_unsplit_race()
                           ? "\nSome races are with a built-in procedure that the search does not "
                             "split, so there may be further outcomes."
                           : "");
  }
  const std::string_view stop = is_stopping() ? "Interrupted"
                                : findings_.simplest_failure() && !command_.time_to_explore
                                    ? "Stopped"
                                    : "Out of time";
  std::string text =
      fmt::format("{} after {:.2f} s. Not every schedule has been tried", stop, spent.count());
  if (findings_.runs() == 0) return text + ": no run has ended.";
  if (!gap_.empty()) text += fmt::format(": {}", gap_);
  text += fmt::format(
      ".\nThe systematic search got as far as schedules with {}. --explore-time SECONDS gives it "
      "longer.",
      counted(tree_->preemptions(), "preemption"));
  if (has_deadlines_ && !command_.is_punctual)
    text += "\n--punctual leaves out the schedules in which a thread is held up past a deadline.";
  return text;
}

int Search::run() {
  do {
    hand_out_jobs();
  } while (await_run(deadline_) && !is_complete());
  const bool has_tried_all = is_complete();
  if (endless_ && !has_tried_all) findings_.add_cut_short(endless_->plan, endless_->runs);
  const std::string last_words = verdict(has_tried_all, now() - start_);
  workers_.remove_if([](const Worker& worker) { return worker.job.has_value(); });

  std::optional<Run> told;
  std::string token;
  if (findings_.simplest_failure()) {
    simplify_failure();
    Plan plan = findings_.simplest_failure()->plan;
    token = tokens_.token_for(plan);
    plan.tells_story = true;
    told = run_alone(std::move(plan), now() + (deadline_ - start_));
  }
  workers_.clear();

  findings_.print_outcomes(tokens_, has_tried_all);
  findings_.print_races();
  if (told && told->report && told->outcome.is_failure()) print_schedule(*told, token);
  print(fmt::format("\n{}\n", last_words));
  return findings_.simplest_failure() ? 1 : 0;
}

}  // namespace

int explore_all(const CommandLine& command) {
  std::signal(SIGCHLD, SIG_DFL);  // A parent that ignores it would leave us no statuses.
  stop_on_signals(nullptr);
  return Search(command).run();
}

}  // namespace graft::repl
