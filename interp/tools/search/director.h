// Runs a program once, a step at a time, as a plan says, and reports on the run. plan.h has the
// words. There is one for the whole process.
//
// A step ends at the first poll after a visible access, and so never where the evaluator could not
// have been stopped. The compiler puts a poll before each access of a program's own, so only the
// prelude has steps with several.
#pragma once

#include <deque>

#include "interp/machine/context.h"
#include "interp/machine/witness.h"
#include "interp/tools/search/contention.h"
#include "interp/tools/search/policy.h"

namespace graft::interp::search {

class Director final : public Witness {
 public:
  explicit Director(Supervisor& supervisor);
  Director(const Director&) = delete;
  Director& operator=(const Director&) = delete;
  ~Director() = default;
  static Director& current() { return static_cast<Director&>(*witness()); }

  void attach(Context& context);
  // The host would now end the process. Other threads may still get something done first.
  [[noreturn]] void end_program(int status);

  // ---- For footprints.cpp. Until there is a plan nothing is shared, and nothing need be noted.

  [[nodiscard]] bool has_plan() const { return plan_.has_value(); }
  enum class Access : std::uint8_t { read, write, atomic_read, atomic_write };
  [[nodiscard]] bool watches_reads_of(Value object) const {
    return plan_ && contention_.may_be_written(object);
  }
  // These are all at the site of the running primitive.
  void access_slot(Value object, std::size_t index, Access access);
  void access_global(const void* global, Symbol name, Access access);
  // An entry does not know its table. Without one, this is of the agent's last.
  void access_table(std::optional<Value> table, Access access);
  // The agent does something that a capture could tell, such as entering a wind.
  void note_progress() { note_progress_at(running_site()); }
  // It changes what no cell stands for.
  void note_effect();
  void note_clock_reading();
  enum class Outside : std::uint8_t { output, input, files };
  void use_outside(Outside what);
  void tell(std::string_view what);
  Cell& cell_of_waitable(const void* object);

  // ---- Witness.

  threads::Strand* begin_step() override;
  [[nodiscard]] std::int64_t polls_until_check() const override;
  void count_polls(std::int64_t polls) override;
  bool goes_on() override;
  threads::Time now() override;
  std::size_t choose(std::size_t count) override;
  void note_made(threads::Strand& strand) override;
  void note_ready(threads::Strand& strand) override;
  void note_stopped(threads::Strand& strand) override;
  void note_handover(threads::Strand& next) override;
  void note_ended(threads::Strand& strand) override;
  void note_destroyed(threads::Strand& strand) override;
  void note_yield() override;
  void note_use(const void* object, Use use) override;
  void note_slot(Value object, std::size_t index, Use use) override;
  void note_progress(Progress kind) override;
  void note_list(Value list) override;
  void note_fault(std::string_view what) override;
  void note_status() override;
  [[nodiscard]] bool has_accessed() const override { return has_accessed_ || is_step_over_; }
  void note_moves(bool is_full) override;

 private:
  [[nodiscard]] bool is_punctual() const { return plan_ && plan_->is_punctual; }
  [[nodiscard]] bool tells_story() const { return plan_ && plan_->tells_story; }

  // director.cpp: from one step to the next.
  void obtain_plan();
  void open_step(Agent& agent, const Decision& decision);
  void open_barrier();
  void close_step();
  void handle_standstill();
  void look_for_lock_cycle();
  [[noreturn]] void report_endless_spin();
  void describe_agents(std::string_view heading);
  [[noreturn]] void conclude(int status);

  // director_time.cpp.
  void check_for_spin();
  void find_candidates();
  bool pass_time_punctually();
  void let_time_pass(Agent& agent, threads::Time until);
  static void leap(Agent& spinner);
  // Returns whether any spinner could.
  bool leap_all();

  // director_agents.cpp.
  Agent& add_agent();
  Agent& agent_of(threads::Strand& strand) { return *by_strand_.at(&strand); }
  // Its next step comes after this one.
  void note_cause(Agent& agent);
  // Its next step is not the one that it could have taken instead of this.
  void forestall(Agent& agent);
  void take_control_of(Agent& agent);
  void leave_queues(Agent& agent);
  void retire(Agent& agent);
  void end_step_soon();

  // director_accesses.cpp.
  [[nodiscard]] Site running_site();
  [[nodiscard]] Location running_place() const;
  void access(Cell& cell, Site site, Access access);
  void touch(Cell& cell, Use use, Location plain_place = {});
  void note_progress_at(Site site);
  void note_change(Cell& cell);
  void tell(const Agent& agent, Location place, std::string_view what);

  Supervisor& supervisor_;
  Context* context_ = nullptr;
  Machine* machine_ = nullptr;
  std::optional<Plan> plan_;
  Report report_;
  History history_;
  Policy policy_{history_, report_};
  Cells cells_;
  Contention contention_;
  // The run has outgrown what can be analysed, and merely goes on.
  bool is_too_large_ = false;

  std::deque<Agent> agents_;  // The first does what happens at a standstill.
  std::vector<Agent*> alive_;
  std::unordered_map<const threads::Strand*, Agent*> by_strand_;
  std::vector<Candidate> candidates_;
  Agent* end_of_program_ = nullptr;
  int status_ = 0;
  threads::Time time_at_barrier_{};  // Of a punctual run.
  std::uint64_t work_at_barrier_ = 0;

  Cell outside_;
  Cell exit_status_;
  Cell engines_;
  Cell clock_;
  Cell unwatched_;  // Stands for every slot once the run is too large.
  bool has_input_ = false;
  bool reads_clock_ = false;
  std::uint32_t numbered_cells_ = 0;
  std::uint64_t changes_ = 0;
  std::pair<const SourceFile*, std::size_t> last_file_hash_{};

  // The step that is open. It stays so while the host has the OS thread.
  Step step_;
  Agent* agent_ = nullptr;  // Whose it is, or to whom that has handed the worker.
  std::vector<Agent*> woken_;
  std::vector<Cell*> used_;  // Those that a strand can wait for.
  std::int64_t polls_in_step_ = 0;
  bool is_step_over_ = false;
  bool has_accessed_ = false;
  bool has_yielded_ = false;
  bool is_checked_for_spin_ = false;
};

}  // namespace graft::interp::search
