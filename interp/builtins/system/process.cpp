// The process: its arguments, environment, clocks and end.
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <ctime>
#include <mutex>

#include "interp/builtins/ports/port.h"
#include "interp/builtins/system/system.h"
#include "interp/machine/exit_request.h"
#include "interp/machine/services.h"
#include "interp/numbers/numbers.h"
#include "interp/os/names.h"

namespace graft::interp {
namespace {

constexpr std::int64_t jiffies_in_second = 1'000'000;

struct CommandLine {
  std::mutex mutex;
  std::vector<std::string> arguments;
};

Value string_of(std::string_view os_name) { return make_string(text_of_os_name(os_name)); }

Value command_line() {
  auto& line = interpreter_state<CommandLine>();
  const std::lock_guard lock(line.mutex);
  std::vector<Value> strings;
  strings.reserve(line.arguments.size());
  for (const std::string& argument : line.arguments) strings.push_back(string_of(argument));
  // R7RS promises the name of the command, even where there is none.
  if (strings.empty()) strings.push_back(make_string(""));
  return make_list(strings);
}

// Calls `visit` with the name and the value of each variable.
template <class Visit>
void for_each_variable(Visit visit) {
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::size_t equals = text.find('=');
    if (equals != std::string_view::npos) visit(text.substr(0, equals), text.substr(equals + 1));
  }
}

Value environment_variable(const String& name) {
  const std::string wanted = os_name_of(to_utf8(name.view()));
  Value found = Value::boolean(false);
  for_each_variable([&](std::string_view key, std::string_view value) {
    if (found.is_false() && key == wanted) found = string_of(value);
  });
  return found;
}

Value environment_variables() {
  std::vector<Value> entries;
  for_each_variable([&](std::string_view key, std::string_view value) {
    entries.push_back(cons(string_of(key), string_of(value)));
  });
  return make_list(entries);
}

int exit_status(Value value) {
  if (value.is_fixnum()) return static_cast<int>(value.as_fixnum() & 0xFF);
  if (!is_exact_integer(value)) return value == Value::boolean(true) ? 0 : 1;
  const std::string hex = number_to_string(value, 16);
  const int low_byte = std::stoi(hex.substr(hex.size() - 2), nullptr, 16);
  return (hex.front() == '-' ? -low_byte : low_byte) & 0xFF;
}

void emergency_exit(std::optional<Value> value) {
  throw ExitRequest{exit_status(value.value_or(Value::boolean(true)))};
}

double system_seconds() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}
struct StartOfVirtualClock {
  const double seconds = system_seconds() - monotonic_seconds();
};
double current_second() {
  if (!has_virtual_clock()) return system_seconds();
  return interpreter_state<StartOfVirtualClock>().seconds + monotonic_seconds();
}
std::int64_t current_jiffy() { return std::llround(monotonic_seconds() * jiffies_in_second); }
std::int64_t jiffies_per_second() { return jiffies_in_second; }
std::int64_t processor_jiffies() { return std::clock() * jiffies_in_second / CLOCKS_PER_SEC; }

constexpr Primitive table[] = {
    primitive<command_line>(
        "(command-line)",
        "Returns a list of strings: the name of the script, and then its arguments."),
    primitive<environment_variable>("(get-environment-variable name)",
                                    "Returns the value of the environment variable NAME, or #f."),
    primitive<environment_variables>("(get-environment-variables)",
                                     "Returns the environment as a list of (name . value)."),
    primitive<emergency_exit>("(emergency-exit [obj])",
                              "Ends the program without running after thunks. The status is 0 for "
                              "#t or no OBJ, the low byte of an exact integer, and otherwise 1."),
    primitive<current_second>("(current-second)",
                              "Returns the system's time, in seconds since the start of 1970."),
    primitive<current_jiffy>("(current-jiffy)",
                             "Returns a count of microseconds that never goes back."),
    primitive<jiffies_per_second>("(jiffies-per-second)", "Returns 1000000."),
    primitive<processor_jiffies>("(%processor-jiffies)",
                                 "Returns the processor time that the whole process has used."),
};

}  // namespace

void set_command_line(std::vector<std::string> arguments) {
  auto& line = interpreter_state<CommandLine>();
  const std::lock_guard lock(line.mutex);
  line.arguments = std::move(arguments);
}

PrimitiveTable process_primitives() { return table; }

}  // namespace graft::interp
