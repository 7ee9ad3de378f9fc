// The graft command.
#include <fmt/format.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "interp/listener.h"
#include "interp/tools.h"
#include "repl/command_line.h"
#include "repl/console.h"
#include "repl/explore/explore.h"
#include "repl/failure.h"
#include "repl/properties.h"
#include "repl/reduce.h"
#include "repl/run.h"
#include "repl/stacks.h"
#include "repl/terminal.h"

namespace graft::repl {
namespace {

// Under ulimit -v the system may refuse even the memory that it takes to raise an error.
[[noreturn]] void on_terminate() {
  restore_terminal();
  void* volatile spare = std::malloc(1024);  // Volatile, or the compiler assumes success.
  bool lacks_memory = spare == nullptr;
  std::free(spare);
  try {
    if (!lacks_memory && std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    lacks_memory = true;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "graft: %s\n", error.what());
  }
  if (!lacks_memory) std::abort();
  std::fputs("error: out of memory: the system has no more to give\n", stderr);
  std::_Exit(EX_SOFTWARE);
}

int obey(const CommandLine& command) {
  switch (command.mode) {
    case CommandLine::Mode::help:
      print(usage());
      return 0;
    case CommandLine::Mode::version:
      print(fmt::format("graft {}\n", tools::version()));
      return 0;
    case CommandLine::Mode::properties:
      print(version_properties(command.options));
      return 0;
    case CommandLine::Mode::reduce:
      return reduce(command);
    case CommandLine::Mode::run:
      break;
  }
  check_script(command);
  if (command.schedule) replay(command);
  if (command.explores_all) return explore_all(command);
  return command.seeds_to_explore > 0 ? explore_seeds(command) : run(command);
}

}  // namespace
}  // namespace graft::repl

int main(int argc, char** argv) {
  using namespace graft::repl;
  graft::tools::reserve_standard_streams();
  std::set_terminate(on_terminate);
  // A write that fails is reported where it is made.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  on_ample_stacks([&] { finish(status_of([&] { return obey(parse_command_line(words)); })); });
}
