// Runs the graft command as a user would: from a shell, or on a terminal.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace graft::test {

struct Finished {
  int status;  // 128 and more for a signal, as in a shell.
  std::string output;
  std::string errors;
};

// A temporary directory, in which commands run and which is their home.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] const std::filesystem::path& directory() const { return directory_; }
  void write(const std::string& name, std::string_view text) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  // `command` is for sh, with graft on the path.
  [[nodiscard]] Finished run(const std::string& command, std::string_view input = "") const;
  // Replaces this process.
  [[noreturn]] void become(const std::string& command) const;

 private:
  std::filesystem::path directory_;
};

// A command on a pseudo-terminal.
class Terminal {
 public:
  explicit Terminal(const Sandbox& sandbox, const std::string& command = "exec graft");
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  // All at once, as in a paste.
  void send(std::string_view keys) const;
  // Waits until `text` is shown, and returns all that came since the last such wait, up to its end.
  // Returns are left out. Throws if that takes too long.
  std::string await(std::string_view text);
  // Sends a line, and returns what is shown up to the next prompt.
  std::string enter(std::string_view line);

  void signal(int number) const;
  // Waits for the command to end.
  int status();
  // Whether it is as a shell would leave it, with echo and line editing on.
  [[nodiscard]] bool is_cooked() const;

 private:
  bool read_more();

  int master_ = -1;
  pid_t child_ = -1;
  std::string unread_;
};

}  // namespace graft::test
