// The tracing phase of a collection: Cheney's algorithm, run by all the stopped workers at once.
//
// Each copies into blocks of its own and scans what it has copied. When two reach one object, a
// compare-and-swap of the forwarding address decides, and only the winner copies it. A worker
// that has plenty to scan while another has nothing gives half of it away.
//
// The same traversal can set a mark bit instead of copying. That needs no room, and since it
// changes nothing it can be given up halfway.
#pragma once

#include <optional>
#include <vector>

#include "interp/object/heap.h"

namespace graft::interp {

class Collector {
 public:
  // Copies what is reachable in the nursery or, if `full`, in the whole heap, and marks the large
  // and Managed objects among it. Returns the blocks that it began to fill.
  static std::vector<Block*> copy(Heap& heap, bool full);
  // With the nursery empty, and `marks` in every block of small objects: marks all that is
  // reachable. Returns the bytes of the small objects, or nothing if it gave way to an interrupt.
  static std::optional<std::size_t> mark(Heap& heap);

  // Where a condemned object is now, or null if it is dead. For use before the sweep.
  static const Word* new_address(const Word* object);

 private:
  struct Shared;
  template <bool parallel, bool in_place>
  class Traversal;
  template <bool in_place>
  static void run(Shared& shared);
};

}  // namespace graft::interp
