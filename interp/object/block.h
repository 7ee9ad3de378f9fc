// The heap is made of aligned blocks, so masking an object's address finds its generation.
#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <vector>

#include "interp/object/value.h"

namespace graft::interp {

// `copied` marks the blocks that a full collection is filling; they become old when it ends.
enum class Age : std::uint8_t { young, old, copied };

// The head of a block of small objects, or of one large object, which never moves.
struct alignas(64) Block {
  static constexpr std::size_t bytes = std::size_t{256} << 10;
  static constexpr std::size_t words = bytes / sizeof(Word);
  static constexpr std::size_t max_small_words = words / 4;

  static Block& of(const void* object) {
    return *reinterpret_cast<Block*>(reinterpret_cast<Word>(object) & ~(bytes - 1));
  }
  static Block& of(Value pointer) { return of(reinterpret_cast<const void*>(pointer.bits())); }

  Word* begin() { return reinterpret_cast<Word*>(this + 1); }
  Word* end() { return reinterpret_cast<Word*>(this) + words; }
  [[nodiscard]] bool is_large() const { return large_bytes != 0; }

  Age age = Age::young;
  std::atomic<bool> reached{false};  // During a collection: something in it is to stay where it is.
  std::size_t large_bytes = 0;
  std::uint64_t* marks = nullptr;  // A bit for each word, while small objects are being marked.
};

inline bool is_young(Value value) {
  return value.is_pointer() && Block::of(value).age == Age::young;
}

// Gets blocks from mimalloc and keeps the free ones. Any thread may use it.
class BlockPool {
 public:
  BlockPool() = default;
  BlockPool(const BlockPool&) = delete;
  BlockPool& operator=(const BlockPool&) = delete;
  ~BlockPool();

  // Both return null when the system has no more memory.
  Block* take(Age age);
  static Block* take_large(std::size_t words);
  void give_back(Block* block);
  // Returns the pages of free blocks beyond `bytes` to the system.
  void trim(std::size_t bytes);

 private:
  std::mutex mutex_;
  std::vector<void*> chunks_;
  std::vector<void*> free_;       // With pages behind them; the last was used last.
  std::vector<void*> untouched_;  // With none.
};

// Has the allocator return now what it would otherwise return to the system after a delay.
void settle_allocator();

}  // namespace graft::interp
