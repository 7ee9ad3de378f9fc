// Stopping inside a primitive, for an interrupt or for lack of memory. The primitive is abandoned,
// and starts again when the segment is resumed.
#pragma once

#include <utility>

#include "interp/machine/node.h"
#include "interp/machine/primitive.h"

namespace graft::interp {

// The primitive that a worker is in. None is while a host function runs, so the host's own work is
// never abandoned.
//
// Invariant: Interruption is thrown only while the primitive has had no effect, and only if it was
// called as a procedure or from a statement that can start again.
class RunningPrimitive {
 public:
  // `site` is null unless the primitive is open-coded.
  void begin(const Primitive& primitive, const OperationSite* site) {
    primitive_ = &primitive;
    site_ = site;
  }
  // Returns the one that was running, if any.
  const Primitive* end() { return std::exchange(primitive_, nullptr); }
  [[nodiscard]] const Primitive* primitive() const { return primitive_; }
  [[nodiscard]] const OperationSite* site() const { return site_; }

  // As Mutator's.
  void give_way(const Machine& machine) const;
  void restart_after_collection(const Machine& machine) const;
  void review_allocation(const Machine& machine, bool lacks_room);
  void note_poll() { made_room_for_ = {}; }

 private:
  [[nodiscard]] bool can_start_again() const;

  const Primitive* primitive_ = nullptr;
  const OperationSite* site_ = nullptr;
  std::pair<const Primitive*, const OperationSite*> made_room_for_;  // Since the last poll.
};

// A primitive has thrown Interruption: one that was called at `frame`, or one in a statement.
Next put_off_call(Machine& machine, Value* frame, std::size_t count);
Next put_off_statement(Machine& machine);

}  // namespace graft::interp
