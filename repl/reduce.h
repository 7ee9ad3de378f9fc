// --reduce and ,reduce: the label semantics, step by step. The work is done in semantics/.
#pragma once

#include <span>
#include <string>

#include "interp/listener.h"
#include "repl/command_line.h"

namespace graft::repl {

// Returns the exit status. Throws Failure.
int reduce(const CommandLine& command);

// The entry may use the definitions among `earlier`. In a session, Ctrl-C ends only this.
void reduce_entry(const tools::Entry& entry, std::span<const tools::Entry> earlier,
                  const std::string& source_name, bool is_interactive);

}  // namespace graft::repl
