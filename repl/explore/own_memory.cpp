// The formats are those of proc(5).
#include "repl/explore/own_memory.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <string_view>

namespace graft::repl {
namespace {

// Empty if it cannot be read, or does not fit.
std::string_view read_file(const char* path, std::span<char> buffer) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return "";
  std::size_t size = 0;
  ssize_t count = 0;
  while ((count = read(file, buffer.data() + size, buffer.size() - size)) > 0) size += count;
  close(file);
  return {buffer.data(), count < 0 || size == buffer.size() ? 0 : size};
}

}  // namespace

bool read_mappings(Mappings& mappings, std::span<char> buffer) {
  mappings.clear();
  for (std::string_view rest = read_file("/proc/self/maps", buffer); !rest.empty();) {
    if (mappings.size() == mappings.capacity()) return false;
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    Mapping& mapping = mappings.emplace_back();
    const char* const end = line.end();
    const char* dash = std::from_chars(line.begin(), end, mapping.begin, 16).ptr;
    const char* space = std::from_chars(dash + 1, end, mapping.end, 16).ptr;
    const std::string_view permissions(space + 1, 4);
    mapping.is_private_data = permissions[1] == 'w' && permissions[3] == 'p';
    mapping.is_of_file = line.find('/') != std::string_view::npos;
    mapping.grows = line.ends_with("[stack]") || line.ends_with("[heap]");
  }
  return !mappings.empty();
}

PageMap::PageMap() : file_(open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC)) {}

PageMap::~PageMap() {
  if (file_ >= 0) close(file_);
}

std::size_t PageMap::page_size() { return getpagesize(); }

std::span<const PageMap::Page> PageMap::read(std::uintptr_t begin, std::uintptr_t end) {
  const std::size_t count = std::min(pages_.size(), (end - begin) / page_size());
  const ssize_t size = pread(file_, pages_.data(), count * sizeof(Page),
                             static_cast<off_t>(begin / page_size() * sizeof(Page)));
  return {pages_.data(), std::max<ssize_t>(size, 0) / sizeof(Page)};
}

MemoryUse MemoryUse::now() {
  MemoryUse use;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  use.faults = usage.ru_minflt + usage.ru_majflt;
  read_file("/proc/self/statm", use.sizes);
  return use;
}

}  // namespace graft::repl
