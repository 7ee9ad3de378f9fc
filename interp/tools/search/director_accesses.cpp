// What a step accesses.
#include "interp/machine/frame_walk.h"
#include "interp/tools/search/director.h"
#include "interp/tools/search/story.h"

namespace graft::interp::search {
namespace {

constexpr std::uint32_t kind_of_waitable = UINT32_MAX;
constexpr std::size_t longest_story = 100'000;

// The same in every process, unlike std::hash (FNV-1a).
std::size_t hash_of(std::string_view text) {
  std::size_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

}  // namespace

// A primitive that is called as a procedure may have been stopped before its call, and then no
// longer knows its place. So all such calls of it are one site.
Site Director::running_site() {
  const OperationSite* site = machine_->running.site();
  std::size_t hash = 0;
  if (site != nullptr && site->location.is_known()) {
    const SourceFile* file = site->location.file;
    if (last_file_hash_.first != file) {
      const std::string_view name = file->name;
      last_file_hash_ = {file, hash_of(name.substr(name.rfind('/') + 1))};
    }
    hash = last_file_hash_.second + (std::size_t{site->location.begin} << 24) + site->location.end;
  } else {
    hash = hash_of(machine_->running.primitive()->name());
  }
  return static_cast<Site>(hash * 0x9e3779b97f4a7c15 >> (64 - site_bits));
}

// In the middle of a control operation the machine may not be on the worker's leaf.
Location Director::running_place() const {
  const threads::Strand* strand = machine_->worker.strand();
  const bool is_whole = strand != nullptr && strand->thread == &machine_->segment();
  return is_whole ? place_of_primitive(*machine_) : Location();
}

void Director::touch(Cell& cell, Use use, Location plain_place) {
  if (!plan_ || is_too_large_) return;
  step_.touches.push_back({cell.number, cell.kind, use, plain_place});
  if (use == Use::miss) return;
  agent_->time = std::max(agent_->time, cell.time);
  if (step_.touches.back().writes()) cell.time = agent_->time;
}

void Director::note_change(Cell& cell) {
  cell.last_change = ++changes_;
  note_effect();
}

void Director::note_effect() {
  agent_->spin.reset();
  agent_->leaps = 0;
}

void Director::access(Cell& cell, Site site, Access access) {
  const bool writes = access == Access::write || access == Access::atomic_write;
  Agent& agent = *agent_;
  has_accessed_ = true;
  if (cell.number == Cell::unnumbered) cell.number = numbered_cells_++;
  if (!is_too_large_)
    contention_.check(cell, site, writes, {agent.id, step_.position()}, agent.known);
  if (writes) {
    add_site(agent.written_sites, site);
    note_change(cell);
  } else {
    agent.spin.note_read(cell);
  }
  if (!contention_.is_visible(site)) return;
  const bool is_plain = access == Access::read || access == Access::write;
  touch(cell, writes ? Use::change : Use::look, is_plain ? running_place() : Location());
  if (site != site_of_control_operators) tell(writes ? "writes" : "reads");
  end_step_soon();
}

void Director::access_slot(Value object, std::size_t index, Access how) {
  if (!plan_ || (how == Access::read && !contention_.may_be_written(object))) return;
  // A spinner may have been reading it unnoticed.
  if (how == Access::write && contention_.note_written(object)) {
    for (Agent* agent : alive_) {
      if (agent->is_spinning) note_cause(*agent);
      agent->spin.reset();
    }
  }
  access(is_too_large_ ? unwatched_ : cells_.of_slot(object, index), running_site(), how);
}

void Director::access_global(const void* global, Symbol name, Access how) {
  Cell& cell = cells_.of_object(global);
  if (cell.number == Cell::unnumbered) cell.kind = static_cast<std::uint32_t>(hash_of(name.name()));
  access(cell, running_site(), how);
}

void Director::access_table(std::optional<Value> table, Access how) {
  if (table) {
    agent_->last_table = &cells_.of_slot(*table, 0);
    agent_->last_table->is_referred_to = true;
  }
  if (agent_->last_table != nullptr) access(*agent_->last_table, running_site(), how);
}

void Director::note_slot(Value object, std::size_t index, Use use) {
  if (!plan_ || is_too_large_) return;
  access(cells_.of_slot(object, index), site_of_control_operators,
         use == Use::look ? Access::atomic_read : Access::atomic_write);
}

void Director::note_list(Value list) {
  if (!watches_reads_of(list) || is_too_large_) return;
  for (; list.is_pair(); list = cdr(list)) {
    for (const std::size_t part : {0, 1})
      access(cells_.of_slot(list, part), site_of_apply, Access::read);
  }
}

void Director::note_progress(Progress kind) {
  note_progress_at(first_site_of_progress + static_cast<Site>(kind));
}

void Director::note_progress_at(Site site) {
  has_accessed_ = true;
  add_site(agent_->written_sites, site);
  if (contention_.is_visible(site)) end_step_soon();
}

// The sooner a cell has its number, the more sleepers can tell it from others.
Cell& Director::cell_of_waitable(const void* object) {
  Cell& cell = cells_.of_object(object);
  cell.kind = kind_of_waitable;
  if (cell.number == Cell::unnumbered) cell.number = numbered_cells_++;
  return cell;
}

void Director::note_use(const void* object, Use use) {
  if (!plan_) return;
  Agent& agent = *agent_;
  Cell& cell = cell_of_waitable(object);
  // The stop might have come sooner, and anywhere.
  if (use == Use::end) {
    cell.sites = agent.written_sites;
    cell.last_write = {agent.id, step_.position()};
  } else if (use == Use::stop && cell.last_write) {
    contention_.note_stopped(cell.last_write->agent, cell.sites);
  }
  if (use == Use::end || use == Use::stop) use = Use::change;
  used_.push_back(&cell);
  touch(cell, use);
  if (use == Use::lock || use == Use::unlock) {
    cell.holder = use == Use::lock ? std::optional(agent.id) : std::nullopt;
    tell(use == Use::lock ? "locks" : "unlocks");
  } else if (machine_->running.primitive() != nullptr) {
    tell("calls");
  }
  // A miss is followed by a wait, with which the step ends.
  if (use == Use::miss) return;
  if (!is_too_large_) agent.known.merge(cell.released);
  if (use != Use::look && use != Use::pass) cell.released = agent.known;

  if (use == Use::look) cell.is_looked_at = true;
  if (use == Use::lock) agent.spin.note_lock();
  const bool lasts = use == Use::change || (use == Use::unlock && !agent.spin.note_unlock());
  if (lasts || ((use == Use::lock || use == Use::unlock) && cell.is_looked_at)) note_change(cell);
  agent.spin.note_read(cell);
  end_step_soon();
}

void Director::use_outside(Outside what) {
  if (what != Outside::output) obtain_plan();
  if (what == Outside::files) report_.uses_files = true;
  if (what == Outside::input && !std::exchange(has_input_, true)) supervisor_.provide_input();
  if (!plan_) return;
  used_.push_back(&outside_);
  touch(outside_, Use::change);
  note_change(outside_);
  tell("calls");
  end_step_soon();
}

void Director::note_status() { touch(exit_status_, Use::change); }

void Director::note_moves(bool is_full) {
  cells_.follow_moves(is_full);
  for (Agent* agent : alive_) {
    if (!agent->is_spinning) agent->spin.reset();
  }
}

std::size_t Director::choose(std::size_t count) {
  obtain_plan();
  const Decision decision = policy_.pick_case(*agent_, count);
  history_.add_cases(decision, count);
  return decision.made.taken;
}

void Director::note_fault(std::string_view what) {
  if (report_.fault.empty()) report_.fault = what;
}

void Director::tell(std::string_view what) {
  if (tells_story() && agent_->leaps == 0) tell(*agent_, running_place(), what);
}

void Director::tell(const Agent& agent, Location place, std::string_view what) {
  if (!tells_story() || agent.branch == nullptr) return;
  // What follows a failure does not explain it.
  if (report_.story.size() < longest_story && report_.fault.empty() && status_ == 0) {
    report_.story.push_back({name_of(*agent.branch), place_at(place, what)});
  }
}

}  // namespace graft::interp::search
