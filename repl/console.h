// What the command itself writes, as opposed to the Scheme program. Nothing here is buffered.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace graft::repl {

// Empty if it is not set.
std::string_view environment_variable(const char* name);

// Whether `descriptor` is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);
// The columns of the terminal on standard output, or 80.
std::size_t output_width();

std::string joined(std::span<const std::string> parts, std::string_view separator);

// Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view text);

// To standard output. A closed pipe throws Exit, and any other fault Failure.
void print(std::string_view text);

// Both write to standard error. The report of a Scheme error is coloured, where that is welcome.
void print_error(std::string_view text);
void print_report(std::string_view report);

}  // namespace graft::repl
