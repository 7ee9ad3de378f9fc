#include "interp/tools/search/spin_watch.h"

namespace graft::interp::search {
namespace {

constexpr std::size_t max_states = 128;
constexpr std::size_t max_reads = 256;
constexpr std::int64_t max_slots = 2048;

class Fingerprint {
 public:
  void visit(Value value) {
    hash_ = (hash_ ^ value.bits()) * 0x9e3779b97f4a7c15;
    hash_ ^= hash_ >> 29;
  }
  void visit(const Managed& /*code*/) {}

  // However they have been divided among Frames.
  void add_frames(Value frames, std::size_t top) {
    while (!frames.is_nil()) {
      auto& part = frames.as<Frames>();
      for (Value* end = part.slots() + top; end > part.slots(); end -= layout_at(end - 1).size) {
        visit(end[-1]);
        trace_frames(end - layout_at(end - 1).size, end, *this);
      }
      frames = part.below;
      top = part.below_top.as_fixnum();
    }
  }

  [[nodiscard]] std::uint64_t hash() const { return hash_; }

 private:
  std::uint64_t hash_ = 0;
};

// Nothing if the branch is too deep to be worth it.
std::optional<std::uint64_t> state_of(const control::Branch& branch) {
  const Segment& leaf = Segment::from(branch.leaf());
  if (leaf.total_depth() - Segment::from(*branch.base).depth() > max_slots) return std::nullopt;
  Fingerprint state;
  state.visit(Value::fixnum(static_cast<int>(leaf.tip_kind)));
  if (leaf.tip_kind == Tip::value || leaf.tip_kind == Tip::served) {
    state.visit(leaf.tip);
  } else {
    for (Value call = leaf.tip; call.is_pair(); call = cdr(call)) state.visit(car(call));
  }
  if (leaf.engine != nullptr) state.visit(leaf.engine->datum);
  for (const Segment* segment = &leaf;; segment = segment->scheme_parent()) {
    state.visit(segment->label_value());
    // That of a mask only counts the polls for which a capture has waited.
    if (!segment->datum.is_fixnum()) state.visit(segment->datum);
    state.add_frames(segment->frames, segment->top);
    if (segment == branch.base) return state.hash();
  }
}

}  // namespace

void SpinWatch::add(Cell& cell) {
  if (reads_.size() == max_reads) return reset();
  cell.last_lap = lap_;
  cell.is_referred_to = true;
  reads_.push_back(&cell);
}

bool SpinWatch::has_seen_a_change() const {
  return std::ranges::any_of(reads_, [&](const Cell* cell) { return cell->last_change > lap_; });
}

bool SpinWatch::has_come_round(const control::Branch& branch, std::uint64_t& changes) {
  if (states_.size() == max_states || has_seen_a_change()) reset();
  if (!states_.empty() && locks_ > 0) return false;
  const std::optional<std::uint64_t> state = state_of(branch);
  if (!state) return false;
  if (states_.empty()) {
    reads_.clear();
    lap_ = ++changes;
    locks_ = 0;
    uses_time_ = reads_clock_ = false;
  }
  if (std::ranges::find(states_, *state) != states_.end()) return true;
  states_.push_back(*state);
  return false;
}

}  // namespace graft::interp::search
