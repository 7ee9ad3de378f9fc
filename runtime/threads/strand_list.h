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
    ++size_;
  }
  void remove(Strand& strand) {
    const std::lock_guard lock(lock_);
    strand.ListHook<StrandList>::unlink();
    --size_;
  }

  // These need the world to be stopped.
  [[nodiscard]] std::size_t size() const { return size_; }
  List<Strand, StrandList>& strands() { return strands_; }
  void move_all_to(StrandList& other) {
    for (Strand& strand : strands_) strand.list_ = &other;
    other.strands_.splice(other.strands_.end(), strands_);
    other.size_ += std::exchange(size_, 0);
  }

 private:
  SpinLock lock_;
  List<Strand, StrandList> strands_;
  std::size_t size_ = 0;
};

}  // namespace graft::threads
