// Every strand is in one of these, so that a collector or a report can find it.
#pragma once

#include <cstddef>
#include <mutex>

#include "runtime/threads/thread.h"

namespace graft::threads {

class StrandList {
 public:
  void add(Strand& strand) {
    const std::lock_guard lock(lock_);
    strands_.push_back(strand);
    strand.list_ = this;
    resize(size() + 1);
  }
  void remove(Strand& strand) {
    const std::lock_guard lock(lock_);
    strand.ListHook<StrandList>::unlink();
    resize(size() - 1);
  }

  [[nodiscard]] std::size_t size() const { return size_.load(std::memory_order_relaxed); }

  // These need the world to be stopped.
  List<Strand, StrandList>& strands() { return strands_; }
  void move_all_to(StrandList& other) {
    for (Strand& strand : strands_) strand.list_ = &other;
    other.strands_.splice(other.strands_.end(), strands_);
    other.resize(other.size() + size());
    resize(0);
  }

 private:
  void resize(std::size_t size) { size_.store(size, std::memory_order_relaxed); }

  SpinLock lock_;
  List<Strand, StrandList> strands_;
  std::atomic<std::size_t> size_{0};  // Changed under the lock.
};

}  // namespace graft::threads
