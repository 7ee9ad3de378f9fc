// What /proc says of this process's memory. Nothing here allocates.
#pragma once

#include <array>
#include <boost/container/static_vector.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

namespace graft::repl {

struct Mapping {
  std::uintptr_t begin;
  std::uintptr_t end;
  bool is_private_data;  // It can be written, and no other process sees that.
  bool is_of_file;
  bool grows;  // The stack, or the heap of brk.
};
using Mappings = boost::container::static_vector<Mapping, 1024>;

// In order of address. Returns false if they cannot all be read.
bool read_mappings(Mappings& mappings, std::span<char> buffer);

class PageMap {
 public:
  struct Page {
    [[nodiscard]] bool exists() const { return (bits >> 62) != 0; }  // In memory, or in swap.
    // Since the last fork, as far as the kernel can tell.
    [[nodiscard]] bool may_have_been_written() const {
      return (bits >> 62 & 1) != 0 || (bits >> 56 & 1) != 0;
    }

    std::uint64_t bits;
  };

  PageMap();
  PageMap(const PageMap&) = delete;
  PageMap& operator=(const PageMap&) = delete;
  ~PageMap();

  static std::size_t page_size();

  // Calls `visit` with the address and the state of each page. Returns false if they cannot be
  // read.
  template <class Visit>
  [[nodiscard]] bool for_each_page(const Mapping& mapping, Visit visit) {
    for (std::uintptr_t address = mapping.begin; address < mapping.end;) {
      const std::span<const Page> pages = read(address, mapping.end);
      if (pages.empty()) return false;
      for (const Page page : pages) {
        visit(address, page);
        address += page_size();
      }
    }
    return true;
  }

 private:
  std::span<const Page> read(std::uintptr_t begin, std::uintptr_t end);

  int file_;
  std::array<Page, 1024> pages_{};
};

// It differs from an earlier one if a page has been first written, mapped or given back in between.
struct MemoryUse {
  static MemoryUse now();
  friend bool operator==(const MemoryUse&, const MemoryUse&) = default;

  long faults = -1;
  std::array<char, 96> sizes{};
};

}  // namespace graft::repl
