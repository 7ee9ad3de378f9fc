// The heap of one interpreter: two generations, and the policy for when to collect which.
//
// Whatever survives one collection is old. A collection copies, with the world stopped, and every
// worker that was running helps. Since a full collection needs room for a copy, the memory limit
// counts small objects twice. A large heap that has only been growing would gain nothing from a
// copy, so it is first marked, and copied only if that finds many gaps.
#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "interp/object/block.h"
#include "interp/object/managed.h"
#include "interp/object/mutator.h"
#include "runtime/threads/world.h"

namespace graft::interp {

// Below this there is no room even to report that there is no room.
inline constexpr std::size_t least_memory_limit = std::size_t{8} << 20;

// Half of what the machine, its cgroup and the address-space limit allow.
std::size_t default_memory_limit();

// Values that are held outside the heap, its Roots and its Mutators.
class RootSet {
 public:
  virtual void trace(Tracer& tracer) = 0;
  // The memory that these roots themselves take.
  [[nodiscard]] virtual std::size_t footprint() const = 0;
  // For whoever knows objects by their addresses: Collector::new_address can now be asked about
  // the young ones or, if `is_full`, about all.
  virtual void note_moves(bool /*is_full*/) {}

 protected:
  ~RootSet() = default;
};

class Heap {
 public:
  Heap(threads::World& world, std::size_t memory_limit, RootSet* roots = nullptr);
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap();

  [[nodiscard]] bool wants_collection() const { return wanted_.load(std::memory_order_relaxed); }
  void request_collection() { wanted_.store(true, std::memory_order_relaxed); }
  void request_full_collection();

  // Collects, or helps with the collection that another thread began first. The caller is in the
  // world, and at a poll. Returns false if what is live no longer fits in the memory limit.
  [[nodiscard]] bool collect();

  // Includes those that have become unreachable since the last full collection. The world is
  // stopped.
  [[nodiscard]] std::vector<Managed*> managed_objects() const;
  // True if the last collection was not the first in a row to find too much, and it found more than
  // the whole limit: whatever handles the error is not letting go.
  [[nodiscard]] bool is_overrun() const { return overrun_.load(std::memory_order_relaxed); }
  // For when the culprit may have gone. The next collection finds out.
  void forget_overrun() { overrun_ = false; }

  // Destroys every Managed object. Nothing may run afterwards.
  void destroy_managed();

  [[nodiscard]] RootSet* roots() const { return roots_; }
  [[nodiscard]] std::size_t memory_limit() const { return memory_limit_; }
  [[nodiscard]] std::uint64_t collections() const { return collections_.load(); }
  // Throws the Error that says that the memory limit is reached.
  [[noreturn]] void throw_out_of_memory();

 private:
  friend class Collector;
  friend class Mutator;
  friend class Root;
  friend std::uint64_t address_hash(Value pointer);
  using AddressHashes = std::unordered_map<Word, std::uint64_t>;

  // There may be millions, for which a vector that doubles would take three times the room.
  using Dead = std::deque<std::unique_ptr<Managed>>;
  enum class Marking { kept_in_place, found_gaps, given_up };

  bool collect_while_stopped(Dead& dead);
  // Returns the bytes that it has copied.
  std::size_t copy(bool full, Dead& dead);
  Marking mark(Dead& dead);
  void resize_nursery(std::size_t spent, std::size_t survived);
  bool judge_full_collection();
  void sweep_old(Dead& dead);
  void sweep_blocks(std::vector<Block*>& blocks);
  void sweep_managed(Managed& object, Dead& dead);
  void move_address_hashes(bool full);
  [[nodiscard]] std::size_t old_bytes() const { return small_bytes_ + large_bytes_; }
  [[nodiscard]] std::size_t outside_bytes() const;

  threads::World& world_;
  const std::size_t memory_limit_;
  RootSet* const roots_;
  BlockPool pool_;
  std::atomic<bool> wanted_{false};
  std::atomic<bool> full_wanted_{false};
  std::atomic<bool> overrun_{false};
  std::atomic<std::uint64_t> collections_{0};

  std::mutex mutex_;  // Guards this group.
  std::vector<Mutator*> mutators_;
  std::deque<Value> root_cells_;
  std::vector<Value*> free_root_cells_;
  AddressHashes young_hashes_;
  AddressHashes old_hashes_;
  std::uint64_t hashes_given_ = 0;

  // Written only while the world is stopped.
  std::size_t nursery_bytes_;  // What each mutator may allocate between collections.
  std::size_t largest_nursery_;
  std::size_t full_threshold_;
  std::vector<Block*> old_blocks_;
  std::deque<Managed*> old_managed_;
  std::size_t small_bytes_ = 0;
  std::size_t large_bytes_ = 0;
  std::size_t managed_bytes_ = 0;
  bool is_growing_ = true;  // No full copy has found much garbage, or the last did not.
  // Of the last full collection: its number, what it found, and whether that was within the limit.
  std::uint64_t last_full_ = 0;
  std::size_t live_ = 0;
  bool fitted_ = true;
};

}  // namespace graft::interp
