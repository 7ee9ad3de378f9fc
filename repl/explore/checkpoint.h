// Takes a forked process back to the state that its parent was in, much faster than a new fork.
//
// A fork and the page faults after it take from a third of a millisecond to, in a virtual machine,
// several. A run of a small program takes far less, and writes much the same pages every time. So
// the parent saves its memory once, and a child that has done a run copies back the pages that it
// no longer shares, and goes on from where they were saved.
//
// Of what the kernel keeps, only new mappings and descriptors are undone. If a run has changed
// anything that was there before, or left a thread behind, the child must end instead, and the
// parent fork again. So must every child where /proc says too little, and under a sanitizer.
#pragma once

#include <optional>

namespace graft::repl {

class Checkpoint {
 public:
  // Returns nothing when it has saved the process, or has found that it cannot. From then on the
  // caller may fork and wait, but must allocate nothing. In a child it returns again after each
  // rewind, with what that was given.
  std::optional<int> save();

  // For a child. It returns only if it cannot be done.
  void rewind(int message) const;

 private:
  struct Store;
  Store* store_ = nullptr;  // In shared memory, which is no part of what is saved.
};

}  // namespace graft::repl
