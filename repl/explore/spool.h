// Standard input, kept so that every run of a search reads the same, and never has to wait for it.
#pragma once

#include "repl/command_line.h"

namespace graft::repl {

class Spool {
 public:
  // It is filled at once if the script is to come from it. Otherwise nothing is read until a run
  // asks, since an input that nobody reads may never end. A terminal counts as empty.
  explicit Spool(const CommandLine& command);
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  // Makes it the standard input of this process, with a position of its own.
  void attach() const;
  // For a run, before it first reads that.
  void provide() const;

 private:
  void fill() const;

  int source_;
  int file_;
  bool holds_script_;
};

}  // namespace graft::repl
