#include "repl/run.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "interp/host/steered_run.h"
#include "interp/listener.h"
#include "interp/tools.h"
#include "repl/console.h"
#include "repl/failure.h"
#include "repl/measurements.h"
#include "repl/repl.h"
#include "repl/signals.h"

namespace graft::repl {
namespace {

// The interpreter reads this from the descriptor that it has, and does not open it.
constexpr const char* standard_input = "/dev/stdin";

std::string path_of(const std::string& script) { return script == "-" ? standard_input : script; }

void evaluate_texts(Interpreter& scheme, const CommandLine& command) {
  for (const auto& [forms, prints_value] : command.texts) {
    const Object results = scheme.evaluate(forms, "<command line>");
    if (!prints_value || !results.is_worth_printing()) continue;
    for (const Object& value : tools::split_values(results)) print(value.written() + '\n');
  }
}

// As SRFI 22 says.
int call_main(Interpreter& scheme, const std::string& script, const CommandLine& command) {
  const std::optional<Object> main = tools::run_file_for(scheme, path_of(script), "main");
  if (!main) throw Failure(EX_SOFTWARE, fmt::format("-r: {} does not define main", script));
  std::vector<std::string> arguments = command.options.command_line;
  for (std::string& argument : arguments) argument = tools::text_of_os_name(argument);
  const Object result = scheme.call(*main, arguments);
  if (result.is<int>()) return result.as<int>();
  throw Failure(EX_SOFTWARE, fmt::format("-r: main must return an exit status, such as 0, not {}",
                                         result.written()));
}

int run_program(Interpreter& scheme, const CommandLine& command) {
  // As in the REPL, the streams stay open while there are values to print.
  if (std::ranges::none_of(command.texts, &CommandLine::Text::prints_value))
    tools::own_standard_streams();
  evaluate_texts(scheme, command);
  tools::own_standard_streams();
  if (!command.script) return EX_OK;
  if (command.calls_main) return call_main(scheme, *command.script, command);
  scheme.run_file(path_of(*command.script));
  return EX_OK;
}

int run_repl(Interpreter& scheme, const CommandLine& command) {
  Repl repl(scheme, command);
  const int status = status_of([&] {
    repl.attempt([&] {
      evaluate_texts(scheme, command);
      if (command.script) repl.load(path_of(*command.script));
    });
    repl.run();
    return EX_OK;
  });
  tools::flush_output(scheme);  // Threads may have written while the prompt waited.
  return status;
}

}  // namespace

bool reads_script_from_input(const CommandLine& command) {
  return command.script && path_of(*command.script) == standard_input;
}

void check_script(const CommandLine& command) {
  if (!command.script || reads_script_from_input(command)) return;
  const std::string& path = *command.script;
  int error = access(path.c_str(), R_OK) == 0 ? 0 : errno;
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) error = EISDIR;
  if (std::error_code ignored;
      (command.explores() || command.schedule) && std::filesystem::is_fifo(path, ignored)) {
    throw Failure(
        EX_USAGE,
        fmt::format("--explore: every run must read {}, but it is a pipe; give it as - instead",
                    path));
  }
  if (error == 0) return;
  throw Failure(EX_NOINPUT,
                fmt::format("cannot read {}: {}", path, std::generic_category().message(error)));
}

int run(const CommandLine& command) {
  Measurements measurements(command);
  Options options = measurements.options();
  options.on_exit = note_exit;
  static Interpreter& scheme = *new Interpreter(options);
  stop_on_signals(&scheme);
  const int status = status_of([&] {
    return command.opens_repl() ? run_repl(scheme, command) : run_program(scheme, command);
  });
  const int final_status = status_of(
      [&] { return tools::run_last_cleanups(scheme) || status != EX_OK ? status : EX_SOFTWARE; });
  measurements.report(scheme);
  if (!is_stopping()) interp::search::end_steered_run(final_status);
  return final_status;
}

int status_of(const std::function<int()>& action) {
  try {
    return action();
  } catch (const Exit& exit) {
    return exit.status();
  } catch (const Interrupted&) {
    return 128 + SIGINT;
  } catch (const Error& error) {
    print_report(error.what());
  } catch (const Failure& failure) {
    print_error(fmt::format("graft: {}\n", tools::printable(failure.what())));
    if (failure.status() == EX_USAGE) print_error("Try \"graft --help\".\n");
    return failure.status();
  } catch (const std::exception& error) {
    print_error(fmt::format("graft: {}\n", tools::printable(error.what())));
  }
  return EX_SOFTWARE;
}

void finish(int status) {
  die_if_signalled();
  std::_Exit(status);
}

}  // namespace graft::repl
