// What a search of schedules is told by the evaluator, besides what any steering is told.
//
// The compiler and the search's wrappers of primitives report most accesses, and cost nothing
// unless the process is steered. These are for the state that the control operators keep.
#pragma once

#include <string_view>

#include "interp/object/value.h"
#include "runtime/threads/steering.h"

namespace graft::interp {

using threads::note_use;
using threads::Use;

// What a branch does that touches nothing shared, and yet turns out differently after a capture.
enum class Progress : std::uint8_t { mask, root, continuation, graft, parameter };

class Witness : public threads::Steering {
 public:
  // An atomic access to one part of a heap object.
  virtual void note_slot(Value object, std::size_t index, Use use) = 0;
  // The last argument of apply is read.
  virtual void note_list(Value list) = 0;
  virtual void note_progress(Progress kind) = 0;
  // The run has gone wrong, whatever its exit status.
  virtual void note_fault(std::string_view what) = 0;
  // The main thread's work is done, or some thread has called exit.
  virtual void note_status() = 0;
  // Whether the running step has accessed anything, visibly or not.
  [[nodiscard]] virtual bool has_accessed() const = 0;
  // See RootSet.
  virtual void note_moves(bool is_full) = 0;

 protected:
  ~Witness() = default;
};

// Null unless the process is steered.
inline Witness* witness() { return static_cast<Witness*>(threads::steering); }

inline void note_slot(Value object, std::size_t index, Use use) {
  if (witness() != nullptr) [[unlikely]] {
    witness()->note_slot(object, index, use);
  }
}

inline void note_progress(Progress kind) {
  if (witness() != nullptr) [[unlikely]] {
    witness()->note_progress(kind);
  }
}

// Those whom a branch is about to stop could get something done, or stop it, after its last access.
inline bool must_yield_before_stop() { return witness() != nullptr && witness()->has_accessed(); }

inline void note_fault(std::string_view what) {
  if (witness() != nullptr) witness()->note_fault(what);
}

}  // namespace graft::interp
