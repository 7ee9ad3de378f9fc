#include "interp/object/block.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

#ifdef GRAFT_USE_MIMALLOC
#include <mimalloc.h>
#endif

namespace graft::interp {
namespace {

constexpr std::size_t page_bytes = 4096;
constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

// Sanitizers bring their own allocator.
#ifdef GRAFT_USE_MIMALLOC
void* allocate_aligned(std::size_t bytes) { return mi_malloc_aligned(bytes, Block::bytes); }
void release(void* memory) { mi_free(memory); }
#else
void* allocate_aligned(std::size_t bytes) {
  void* memory = nullptr;
  return posix_memalign(&memory, Block::bytes, bytes) == 0 ? memory : nullptr;
}
void release(void* memory) { std::free(memory); }
#endif

// Only a hint, so a failure does not matter.
void prefer_huge_pages(void* memory, std::size_t bytes) {
  madvise(memory, bytes / page_bytes * page_bytes, MADV_HUGEPAGE);
}

}  // namespace

BlockPool::~BlockPool() {
  for (void* chunk : chunks_) release(chunk);
}

Block* BlockPool::take(Age age) {
  std::unique_lock lock(mutex_);
  if (free_.empty() && untouched_.empty()) {
    // A short script stays within the first chunk, and is spared the cost of huge pages.
    const std::size_t count = chunks_.empty() ? 8 : 60;
    auto* chunk = static_cast<std::byte*>(allocate_aligned(count * Block::bytes));
    if (chunk == nullptr) return nullptr;
    if (!chunks_.empty()) prefer_huge_pages(chunk, count * Block::bytes);
    chunks_.push_back(chunk);
    // Consecutive takers get blocks in different huge pages, so that each clears its own.
    for (std::size_t i = 0; i < count; ++i) {
      untouched_.push_back(chunk + (i % 2 * (count / 2) + i / 2) * Block::bytes);
    }
  }
  auto& source = free_.empty() ? untouched_ : free_;
  void* memory = source.back();
  source.pop_back();
  lock.unlock();  // The first write may have to wait for the system to clear a page.
  return new (memory) Block{.age = age};
}

Block* BlockPool::take_large(std::size_t words) {
  const std::size_t bytes = sizeof(Block) + words * sizeof(Word);
  void* memory = allocate_aligned(bytes);
  if (memory == nullptr) return nullptr;
  if (bytes >= 2 * huge_page_bytes) prefer_huge_pages(memory, bytes);
  return new (memory) Block{.large_bytes = bytes};
}

void BlockPool::give_back(Block* block) {
  if (block->is_large()) return release(block);
  const std::lock_guard lock(mutex_);
  free_.push_back(block);
}

void BlockPool::trim(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  while (free_.size() * Block::bytes > bytes) {
    madvise(free_.back(), Block::bytes, MADV_DONTNEED);
    untouched_.push_back(free_.back());
    free_.pop_back();
  }
}

void settle_allocator() {
#ifdef GRAFT_USE_MIMALLOC
  mi_collect(true);
#endif
}

}  // namespace graft::interp
