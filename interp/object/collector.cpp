#include "interp/object/collector.h"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <string_view>

#include "interp/object/frames.h"
#include "runtime/threads/spin.h"

namespace graft::interp {
namespace {

// Objects that have been copied or marked, and whose fields are still to be visited.
struct Range {
  Word* begin;
  Word* end;
};

std::size_t size_of(const Word* object) {
  const bool has_header = Value::from_bits(*object).is_immediate(Immediate::header);
  return has_header ? std::bit_cast<Header>(*object).words() : 2;
}

// The word of a block's marks that has the bit of `object`, and that bit.
std::pair<std::atomic_ref<std::uint64_t>, std::uint64_t> mark_of(const Word* object) {
  const std::size_t index = reinterpret_cast<Word>(object) / sizeof(Word) % Block::words;
  return {std::atomic_ref(Block::of(object).marks[index / 64]), std::uint64_t{1} << index % 64};
}

// Half the heap has moved, so there is no state in which to raise an error.
[[noreturn]] void die_without_memory() {
  constexpr std::string_view message =
      "error: out of memory: the system refused memory during a collection\n"
      "  note: a lower --max-memory makes this an error that a program can catch\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(70);
}

}  // namespace

struct Collector::Shared {
  Heap& heap;
  const bool full;
  std::atomic<bool> common_roots_taken{false};
  std::atomic<bool> someone_is_idle{false};
  std::atomic<bool> given_up{false};
  std::atomic<std::size_t> marked_words{0};

  threads::SpinLock lock{};  // Guards the rest.
  std::vector<Range> ranges{};
  std::vector<Block*> filled{};
  int busy = 0;
};

template <bool parallel, bool in_place>
class Collector::Traversal final : public Tracer {
 public:
  Traversal(Shared& shared, Mutator& self)
      : shared_(shared),
        self_(self),
        oldest_condemned_(shared.full ? Age::old : Age::young),
        scan_(self.survivor_next_),
        next_(self.survivor_next_),
        limit_(self.survivor_limit_) {}

  void run() {
    {
      const std::lock_guard lock(shared_.lock);
      ++shared_.busy;
    }
    // Its own roots first: they lead to what is in this core's cache.
    visit_roots_of(self_);
    if (!shared_.common_roots_taken.exchange(true)) visit_common_roots();
    drain();
    for (Mutator* mutator : shared_.heap.mutators_) visit_roots_of(*mutator);
    do {
      drain();
    } while (find_shared_work());
    if constexpr (in_place) {
      shared_.marked_words += marked_words_;
    } else {
      self_.survivor_next_ = next_;
      self_.survivor_limit_ = limit_;
    }
  }

  [[gnu::always_inline]] void visit(Value& slot) override {
    const Value value = load_slot(slot);
    if constexpr (in_place) {
      if (value.is_pointer()) mark(value.address());
    } else if (value.is_pointer() && Block::of(value).age <= oldest_condemned_) {
      store_slot(slot, evacuate(value));
    }
  }

  void visit(Managed& object) override {
    if ((shared_.full || !object.old_) && !object.reached_.load(std::memory_order_relaxed) &&
        !object.reached_.exchange(true)) {
      managed_.push_back(&object);
    }
  }

  [[nodiscard]] bool is_full() const override { return shared_.full; }

 private:
  static constexpr std::ptrdiff_t words_worth_sharing = 512;
  static constexpr std::size_t turns_between_looks = 256;

  void visit_roots_of(Mutator& mutator) {
    if (mutator.roots_taken_.exchange(true)) return;
    mutator.trace_roots(*this);
    if (!shared_.full) {
      for (Value* slot : mutator.remembered_slots_) visit(*slot);
    }
    for (Managed* object : mutator.remembered_managed_) {
      object->remembered_.store(false, std::memory_order_relaxed);
      if (!shared_.full) managed_.push_back(object);
    }
    mutator.remembered_slots_.clear();
    mutator.remembered_managed_.clear();
  }

  void visit_common_roots() {
    if (shared_.heap.roots_ != nullptr) shared_.heap.roots_->trace(*this);
    if (!shared_.full) return;
    for (Value& cell : shared_.heap.root_cells_) visit(cell);
  }

  [[gnu::always_inline]] void mark(Word* object) {
    Block& block = Block::of(object);
    const std::size_t words = size_of(object);
    if (block.is_large()) {
      if (block.reached.exchange(true)) return;
    } else {
      const auto [marks, bit] = mark_of(object);
      const std::uint64_t before = marks.load(std::memory_order_relaxed);
      if ((before & bit) != 0) return;
      if constexpr (parallel) {
        if ((marks.fetch_or(bit, std::memory_order_relaxed) & bit) != 0) return;
      } else {
        marks.store(before | bit, std::memory_order_relaxed);
      }
      if (before == 0) block.reached.store(true, std::memory_order_relaxed);
      marked_words_ += words;
    }
    // Objects were copied in about the order in which they are met, so the range mostly grows.
    if (object != next_) {
      if (scan_ != next_) ranges_.push_back({scan_, next_});
      scan_ = object;
    }
    next_ = object + words;
  }

  [[gnu::always_inline]] Value evacuate(Value value) {
    Word* from = value.address();
    const Word tag = value.bits() & 7;
    Word first = __atomic_load_n(from, __ATOMIC_RELAXED);
    if (!Value::from_bits(first).is_immediate(Immediate::forward)) {
      const std::size_t words = value.is_pair() ? 2 : std::bit_cast<Header>(first).words();
      if (words > Block::max_small_words) [[unlikely]] {
        if (!Block::of(from).reached.exchange(true)) ranges_.push_back({from, from + words});
        return value;
      }
      if (limit_ - next_ < static_cast<std::ptrdiff_t>(words)) take_block();
      Word* to = next_;
      const Word forward = Value::immediate(Immediate::forward, reinterpret_cast<Word>(to)).bits();
      if (claim(from, first, forward)) {
        to[0] = first;
        if (value.is_pair()) {
          to[1] = from[1];
        } else {
          auto* fields = reinterpret_cast<const Value*>(from);
          copy_slots(fields + 1, fields + words, reinterpret_cast<Value*>(to + 1));
        }
        next_ = to + words;
        __builtin_prefetch(to + 64, 1);
        return Value::pointer(to, tag);
      }
    }
    return Value::from_bits((first >> 8) + tag);
  }

  // On failure `first` becomes the winner's forwarding address.
  static bool claim(Word* object, Word& first, Word forward) {
    if constexpr (parallel) {
      return std::atomic_ref(*object).compare_exchange_strong(first, forward,
                                                              std::memory_order_relaxed);
    }
    *object = forward;
    return true;
  }

  [[gnu::noinline]] void take_block() {
    if (scan_ != next_) ranges_.push_back({scan_, next_});
    Block* block = shared_.heap.pool_.take(shared_.full ? Age::copied : Age::old);
    if (block == nullptr) die_without_memory();
    scan_ = next_ = block->begin();
    limit_ = block->end();
    const std::lock_guard lock(shared_.lock);
    shared_.filled.push_back(block);
  }

  // Returns the end of the object.
  [[gnu::always_inline]] Word* scan_object(Word* object) {
    auto* slots = reinterpret_cast<Value*>(object);
    if (!slots[0].is_immediate(Immediate::header)) {
      visit(slots[0]);
      visit(slots[1]);
      return object + 2;
    }
    const auto header = std::bit_cast<Header>(*object);
    std::size_t first = 1;
    switch (header.type()) {
      case Type::procedure:
        if (Managed* owner = reinterpret_cast<Procedure*>(object)->code->owner) visit(*owner);
        first = 2;
        break;
      case Type::frames: {
        auto& frames = *reinterpret_cast<Frames*>(object);
        scan_frames(frames);
        return object + header.words();
      }
      case Type::foreign:
        visit(*reinterpret_cast<Foreign*>(object)->object);
        return object + header.words();
      default:
        if (header.type() >= Type::string) return object + header.words();
    }
    for (std::size_t i = first; i <= header.length(); ++i) visit(slots[i]);
    return object + 1 + header.length();
  }

  [[gnu::noinline]] void scan_frames(Frames& frames) {
    visit(frames.below);
    trace_frames(frames.slots(), frames.slots() + frames.size(), *this);
  }

  // Marking leaves the rest of its work once anyone has seen an interrupt.
  bool gives_up() {
    if (!in_place || ++turns_ % turns_between_looks != 0) return false;
    if (self_.is_interrupted()) shared_.given_up = true;
    return shared_.given_up;
  }

  void drain() {
    while (!gives_up()) {
      // Along a list there is one object to scan at a time, and nothing to share.
      while (scan_ != next_ && next_ - scan_ < words_worth_sharing && ranges_.empty()) {
        if (gives_up()) return;
        Word* object = scan_;
        scan_ += size_of(object);
        scan_object(object);
      }
      Range range{scan_, next_};
      scan_ = next_;
      if (range.begin == range.end) {
        if (ranges_.empty() && managed_.empty()) return;
        if (ranges_.empty()) {
          Managed* object = managed_.back();
          managed_.pop_back();
          visit(object->value_);
          object->trace(*this);
          continue;
        }
        range = ranges_.back();
        ranges_.pop_back();
      }
      if (parallel && shared_.someone_is_idle.load(std::memory_order_relaxed)) share(range);
      while (range.begin != range.end) range.begin = scan_object(range.begin);
    }
  }

  [[gnu::noinline]] void share(Range& current) {
    Range gift{current.begin, current.begin};
    if (!ranges_.empty()) {
      gift = ranges_.back();
      ranges_.pop_back();
    } else if (current.end - current.begin >= words_worth_sharing) {
      const Word* middle = current.begin + (current.end - current.begin) / 2;
      while (gift.end < middle) gift.end += size_of(gift.end);
      if (gift.end == current.end) return;
      current.begin = gift.end;
    } else {
      return;
    }
    const std::lock_guard lock(shared_.lock);
    shared_.ranges.push_back(gift);
    shared_.someone_is_idle.store(false, std::memory_order_relaxed);
  }

  // Waits for a gift. Returns false when every worker is out of work.
  bool find_shared_work() {
    bool counted = true;
    for (threads::Backoff backoff;; backoff.pause()) {
      const std::lock_guard lock(shared_.lock);
      if (std::exchange(counted, false)) --shared_.busy;
      if (!shared_.ranges.empty()) {
        ranges_.push_back(shared_.ranges.back());
        shared_.ranges.pop_back();
        ++shared_.busy;
        return true;
      }
      if (shared_.busy == 0) return false;
      if (!shared_.someone_is_idle.load(std::memory_order_relaxed)) shared_.someone_is_idle = true;
    }
  }

  Shared& shared_;
  Mutator& self_;
  const Age oldest_condemned_;
  Word* scan_;  // From here to next_ is copied or marked, and not yet scanned.
  Word* next_;
  Word* limit_;
  std::vector<Range> ranges_;
  std::vector<Managed*> managed_;
  std::size_t marked_words_ = 0;
  std::size_t turns_ = 0;
};

template <bool in_place>
void Collector::run(Shared& shared) {
  for (Mutator* mutator : shared.heap.mutators_) {
    mutator->roots_taken_.store(false, std::memory_order_relaxed);
    if (shared.full) mutator->survivor_next_ = mutator->survivor_limit_ = nullptr;
  }
  const auto traverse = [&]<bool parallel>() {
    try {
      Traversal<parallel, in_place>(shared, Mutator::current()).run();
    } catch (const std::bad_alloc&) {
      die_without_memory();
    }
  };
  if (shared.heap.world_.has_paused_members()) {
    shared.heap.world_.share([&] { traverse.template operator()<true>(); });
  } else {
    traverse.template operator()<false>();
  }
}

std::vector<Block*> Collector::copy(Heap& heap, bool full) {
  Shared shared{.heap = heap, .full = full};
  run<false>(shared);
  return std::move(shared.filled);
}

std::optional<std::size_t> Collector::mark(Heap& heap) {
  Shared shared{.heap = heap, .full = true};
  run<true>(shared);
  return shared.given_up ? std::nullopt : std::optional(shared.marked_words * sizeof(Word));
}

const Word* Collector::new_address(const Word* object) {
  const Block& block = Block::of(object);
  if (block.is_large()) return block.reached.load(std::memory_order_relaxed) ? object : nullptr;
  if (block.marks != nullptr) {
    const auto [marks, bit] = mark_of(object);
    return (marks.load(std::memory_order_relaxed) & bit) != 0 ? object : nullptr;
  }
  if (!Value::from_bits(*object).is_immediate(Immediate::forward)) return nullptr;
  return reinterpret_cast<const Word*>(*object >> 8);
}

}  // namespace graft::interp
