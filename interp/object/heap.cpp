#include "interp/object/heap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "interp/object/collector.h"
#include "interp/object/error.h"

namespace graft::interp {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;
constexpr std::size_t min_nursery = 4 * megabyte;
constexpr std::size_t max_nursery = 64 * megabyte;
constexpr std::size_t min_full_threshold = 24 * megabyte;
constexpr std::size_t min_marked_heap = 40 * megabyte;
constexpr std::uint64_t collections_to_recover = 32;
constexpr std::size_t heap_growth = 3;

bool is_mostly_live(std::size_t live, std::size_t all) { return live >= all / 8 * 7; }

}  // namespace

Heap::Heap(threads::World& world, std::size_t memory_limit, RootSet* roots)
    : world_(world),
      memory_limit_(memory_limit),
      roots_(roots),
      nursery_bytes_(std::min(min_nursery, memory_limit / 16)),
      largest_nursery_(max_nursery),
      full_threshold_(std::min(min_full_threshold, memory_limit / 2)) {}

// The mutators outlive the heap, or have never allocated.
Heap::~Heap() {
  destroy_managed();
  for (Mutator* mutator : mutators_) {
    for (Block* block : mutator->young_blocks_) pool_.give_back(block);
  }
  for (Block* block : old_blocks_) pool_.give_back(block);
}

std::vector<Managed*> Heap::managed_objects() const {
  std::vector<Managed*> objects(old_managed_.begin(), old_managed_.end());
  for (const Mutator* mutator : mutators_) {
    objects.insert(objects.end(), mutator->young_managed_.begin(), mutator->young_managed_.end());
  }
  return objects;
}

void Heap::destroy_managed() {
  for (Mutator* mutator : mutators_) {
    for (Managed* object : std::exchange(mutator->young_managed_, {})) delete object;
  }
  for (Managed* object : std::exchange(old_managed_, {})) delete object;
}

void Heap::request_full_collection() {
  full_wanted_.store(true, std::memory_order_relaxed);
  request_collection();
}

// It asks for no collection: one that came before the handlers had let go would only fail again.
void Heap::throw_out_of_memory() {
  throw Error(fmt::format("out of memory: the limit of {} MB is reached", memory_limit_ / megabyte))
      .note("--max-memory SIZE sets the limit");
}

bool Heap::collect() {
  bool fits = true;
  // Destructors may take long or release Roots, so they run once the world has started again.
  Dead dead;
  world_.stop([&] { fits = collect_while_stopped(dead); });
  return fits;
}

std::size_t Heap::outside_bytes() const {
  return managed_bytes_ + Symbol::total_bytes() + (roots_ != nullptr ? roots_->footprint() : 0);
}

bool Heap::collect_while_stopped(Dead& dead) {
  const std::lock_guard lock(mutex_);
  std::size_t spent = 0;
  for (const Mutator* mutator : mutators_) spent += mutator->spent_;
  const std::size_t before = old_bytes() + outside_bytes();
  // The roots are live, so their growth is no reason to copy the whole heap.
  const std::size_t threshold =
      full_threshold_ + (roots_ != nullptr ? roots_->footprint() * heap_growth : 0);
  // An error needs time to unwind what was too large, unless the heap is still growing meanwhile.
  const bool is_recovering = !fitted_ && collections_ < last_full_ + collections_to_recover &&
                             before < live_ + memory_limit_ / 32;
  const bool is_tight = before + small_bytes_ + spent > memory_limit_ / 8 * 7 && !is_recovering;
  const bool full = full_wanted_.exchange(false) || before > threshold || is_tight;
  for (Value* cell : free_root_cells_) *cell = Value::nil();
  ++collections_;

  bool fits = true;
  if (!full) {
    resize_nursery(spent, copy(false, dead));
  } else {
    Marking marking = Marking::found_gaps;
    if (is_growing_ && small_bytes_ >= min_marked_heap) {
      copy(false, dead);
      marking = mark(dead);
    }
    if (marking == Marking::found_gaps) {
      const std::size_t condemned = small_bytes_;
      is_growing_ = is_mostly_live(copy(true, dead), condemned);
    }
    // While nothing dies, a large nursery only makes the pauses long.
    largest_nursery_ = marking == Marking::kept_in_place ? max_nursery / 4 : max_nursery;
    if (marking != Marking::given_up) fits = judge_full_collection();
  }
  wanted_.store(false, std::memory_order_relaxed);
  return fits;
}

std::size_t Heap::copy(bool full, Dead& dead) {
  const std::vector<Block*> filled = Collector::copy(*this, full);
  move_address_hashes(full);
  if (full) sweep_old(dead);
  for (Mutator* mutator : mutators_) {
    sweep_blocks(mutator->young_blocks_);
    for (Managed* object : mutator->young_managed_) sweep_managed(*object, dead);
    mutator->young_managed_.clear();
    mutator->next_ = mutator->limit_ = nullptr;
    if (!full) managed_bytes_ += mutator->grown_;
    mutator->spent_ = mutator->cost_ = mutator->grown_ = 0;
  }
  for (Block* block : filled) block->age = Age::old;
  old_blocks_.insert(old_blocks_.end(), filled.begin(), filled.end());
  small_bytes_ += filled.size() * Block::bytes;
  return filled.size() * Block::bytes;
}

// It frees something only if it keeps the rest in place.
Heap::Marking Heap::mark(Dead& dead) {
  constexpr std::size_t marks_per_block = Block::words / 64;
  const std::unique_ptr<std::uint64_t, decltype(&std::free)> marks(
      static_cast<std::uint64_t*>(
          std::calloc(old_blocks_.size() * marks_per_block, sizeof(std::uint64_t))),
      &std::free);
  if (marks == nullptr) return Marking::found_gaps;
  for (std::size_t i = 0; i < old_blocks_.size(); ++i) {
    old_blocks_[i]->marks = marks.get() + i * marks_per_block;
  }
  const std::optional<std::size_t> live = Collector::mark(*this);
  const std::size_t in_use =
      Block::bytes * std::ranges::count_if(old_blocks_, [](const Block* block) {
        return !block->is_large() && block->reached.load(std::memory_order_relaxed);
      });
  // Gaps count towards the memory limit, so near it they must be few.
  const bool keeps = live && (is_mostly_live(*live, in_use) ||
                              (*live >= in_use / 2 && in_use < memory_limit_ / 8));
  if (keeps) {
    move_address_hashes(true);
    sweep_old(dead);
  }
  for (Block* block : old_blocks_) {
    block->marks = nullptr;
    block->reached.store(false, std::memory_order_relaxed);
  }
  for (Managed* object : old_managed_) object->reached_.store(false, std::memory_order_relaxed);
  return keeps ? Marking::kept_in_place : live ? Marking::found_gaps : Marking::given_up;
}

// A small nursery stays in the cache. A large one gives objects the time to die.
void Heap::resize_nursery(std::size_t spent, std::size_t survived) {
  if (survived > spent / 8) nursery_bytes_ = std::min(nursery_bytes_ * 2, largest_nursery_);
  if (survived < spent / 64) nursery_bytes_ = std::max(nursery_bytes_ / 4 * 3, min_nursery);
  // What survives may only be held by dead old objects, as the cells of a stream are. So the
  // nursery grows no larger than what a full collection has found to be live.
  nursery_bytes_ = std::min({nursery_bytes_, full_threshold_ / heap_growth, memory_limit_ / 16});
}

// Sets the size at which the next is due, and returns whether what is live fits in the limit.
bool Heap::judge_full_collection() {
  const std::size_t live = live_ = old_bytes() + outside_bytes();
  last_full_ = collections_;
  // A heap that only grows is not let grow far past the size at which it is found too large.
  full_threshold_ = std::min(std::max(min_full_threshold, live * heap_growth),
                             std::max(memory_limit_ / 5 * 2, live + memory_limit_ / 8));
  pool_.trim(2 * full_threshold_ + mutators_.size() * max_nursery);
  overrun_ = !fitted_ && live + small_bytes_ > memory_limit_;
  // The margin keeps a nearly full heap from being collected over and over.
  return fitted_ = live + small_bytes_ <= memory_limit_ / 4 * 3;
}

void Heap::sweep_old(Dead& dead) {
  small_bytes_ = large_bytes_ = managed_bytes_ = 0;
  std::vector<Block*> blocks = std::exchange(old_blocks_, {});
  sweep_blocks(blocks);
  for (std::size_t left = old_managed_.size(); left > 0; --left) {
    sweep_managed(*old_managed_.front(), dead);
    old_managed_.pop_front();
  }
}

void Heap::sweep_blocks(std::vector<Block*>& blocks) {
  // In reverse, so that the pool hands the nursery out again in the same order.
  for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) {
    if ((*block)->reached.exchange(false, std::memory_order_relaxed)) {
      (*block)->age = Age::old;
      large_bytes_ += (*block)->large_bytes;
      if (!(*block)->is_large()) small_bytes_ += Block::bytes;
      old_blocks_.push_back(*block);
    } else {
      pool_.give_back(*block);
    }
  }
  blocks.clear();
}

void Heap::sweep_managed(Managed& object, Dead& dead) {
  if (object.reached_.exchange(false, std::memory_order_relaxed)) {
    object.old_ = true;
    managed_bytes_ += object.footprint();
    old_managed_.push_back(&object);
  } else {
    dead.emplace_back(&object);
  }
}

void Heap::move_address_hashes(bool full) {
  if (roots_ != nullptr) roots_->note_moves(full);
  AddressHashes condemned = std::exchange(young_hashes_, {});
  if (full) condemned.merge(old_hashes_);
  while (!condemned.empty()) {
    auto entry = condemned.extract(condemned.begin());
    if (const Word* address = Collector::new_address(reinterpret_cast<Word*>(entry.key()))) {
      entry.key() = reinterpret_cast<Word>(address);
      old_hashes_.insert(std::move(entry));
    }
  }
}

std::uint64_t address_hash(Value pointer) {
  Heap& heap = Mutator::current().heap();
  const std::lock_guard lock(heap.mutex_);
  auto& hashes = is_young(pointer) ? heap.young_hashes_ : heap.old_hashes_;
  auto [entry, is_new] = hashes.try_emplace(reinterpret_cast<Word>(pointer.address()));
  if (is_new) entry->second = ++heap.hashes_given_;
  return entry->second;
}

Root::Root(Value value) : heap_(&Mutator::current().heap()) {
  {
    const std::lock_guard lock(heap_->mutex_);
    if (heap_->free_root_cells_.empty()) {
      cell_ = &heap_->root_cells_.emplace_back(Value::nil());
    } else {
      cell_ = heap_->free_root_cells_.back();
      heap_->free_root_cells_.pop_back();
    }
  }
  set(value);
}

Root::~Root() {
  if (cell_ == nullptr) return;
  const std::lock_guard lock(heap_->mutex_);
  heap_->free_root_cells_.push_back(cell_);
}

}  // namespace graft::interp
