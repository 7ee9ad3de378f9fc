#include "repl/explore/checkpoint.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

#include "repl/explore/own_memory.h"

namespace graft::repl {
namespace {

// A sanitizer maps terabytes.
constexpr std::size_t most_bytes_mapped = std::size_t{16} << 30;
constexpr std::size_t most_pages = 1 << 16;
constexpr int descriptors_kept = 64;

void* map_shared(std::size_t size) {
  void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory != MAP_FAILED ? memory : nullptr;
}

struct OpenFile {
  static OpenFile at(int descriptor) {
    struct stat status {};
    return fstat(descriptor, &status) == 0 ? OpenFile{status.st_dev, status.st_ino, true}
                                           : OpenFile{};
  }
  friend bool operator==(const OpenFile&, const OpenFile&) = default;

  dev_t device = 0;
  ino_t inode = 0;
  bool is_open = false;
};

// Its folder has a link for each, and two more.
bool has_one_thread() {
  struct stat status {};
  return stat("/proc/self/task", &status) == 0 && status.st_nlink == 3;
}

}  // namespace

struct Checkpoint::Store {
  struct DirtyPage {
    void* address;
    const void* original;  // Null if it was all zeros.
  };

  bool save_memory();
  bool restore_descriptors();
  bool restore_mappings();
  bool find_dirty_pages();
  static void restore_memory(unsigned high, unsigned low);

  // The parent writes these once.
  ucontext_t saved_context;
  Mappings saved_mappings;
  std::array<OpenFile, descriptors_kept> saved_files;
  int last_descriptor = 0;
  boost::container::static_vector<std::uintptr_t, most_pages> saved_addresses;  // Sorted.
  std::byte* saved_pages = nullptr;

  // These belong to the child of the moment.
  pid_t child = 0;
  std::optional<int> message;
  MemoryUse use_when_scanned;
  Mappings mappings;
  boost::container::static_vector<DirtyPage, most_pages> dirty_pages;
  ucontext_t restorer;
  alignas(16) std::array<std::byte, 64 << 10> restorer_stack;
  std::array<char, 256 << 10> text;
};

bool Checkpoint::Store::save_memory() {
  const std::size_t page_size = PageMap::page_size();
  saved_pages = static_cast<std::byte*>(map_shared(most_pages * page_size));
  if (saved_pages == nullptr || !read_mappings(saved_mappings, text)) return false;
  std::size_t mapped = 0;
  for (const Mapping& mapping : saved_mappings) {
    if (mapping.is_private_data) mapped += mapping.end - mapping.begin;
  }
  if (mapped > most_bytes_mapped) return false;

  PageMap page_map;
  bool is_whole = true;
  for (const Mapping& mapping : saved_mappings) {
    if (!mapping.is_private_data) continue;
    const bool is_read =
        page_map.for_each_page(mapping, [&](std::uintptr_t address, PageMap::Page page) {
          if (!page.exists() && !mapping.is_of_file) return;
          is_whole = is_whole && saved_addresses.size() < most_pages;
          if (is_whole) saved_addresses.push_back(address);
        });
    is_whole = is_whole && is_read;
  }
  // This object lies on the stack, so a page map that leaves it out is not ours.
  const auto own_page = reinterpret_cast<std::uintptr_t>(&page_map) / page_size * page_size;
  if (!is_whole || !std::ranges::binary_search(saved_addresses, own_page)) return false;
  for (std::size_t i = 0; i < saved_addresses.size(); ++i) {
    std::memcpy(saved_pages + i * page_size, reinterpret_cast<void*>(saved_addresses[i]),
                page_size);
  }
  return true;
}

bool Checkpoint::Store::restore_descriptors() {
  for (int descriptor = 0; descriptor <= last_descriptor; ++descriptor) {
    if (!saved_files[descriptor].is_open) {
      close(descriptor);
    } else if (OpenFile::at(descriptor) != saved_files[descriptor]) {
      return false;
    }
  }
  return close_range(last_descriptor + 1, ~0U, 0) == 0;
}

// What has only become writable, or has grown, may stay: its pages are cleared like any others.
bool Checkpoint::Store::restore_mappings() {
  if (!has_one_thread() || !read_mappings(mappings, text)) return false;
  for (const Mapping& saved : saved_mappings) {
    std::uintptr_t covered = saved.begin;
    for (const Mapping& mapping : mappings) {
      const bool serves = mapping.is_private_data || !saved.is_private_data;
      if (serves && mapping.begin <= covered && covered < mapping.end) covered = mapping.end;
    }
    if (covered < saved.end) return false;
  }
  for (const Mapping& mapping : mappings) {
    if (mapping.grows) continue;
    std::uintptr_t begin = mapping.begin;
    const auto unmap_up_to = [&](std::uintptr_t end) {
      if (begin < end) munmap(reinterpret_cast<void*>(begin), end - begin);
    };
    for (const Mapping& saved : saved_mappings) {
      unmap_up_to(std::min(saved.begin, mapping.end));
      begin = std::max(begin, saved.end);
    }
    unmap_up_to(mapping.end);
  }
  return read_mappings(mappings, text);
}

bool Checkpoint::Store::find_dirty_pages() {
  PageMap page_map;
  dirty_pages.clear();
  bool is_whole = true;
  auto saved = saved_addresses.begin();
  for (const Mapping& mapping : mappings) {
    if (!mapping.is_private_data) continue;
    const bool is_read = page_map.for_each_page(mapping, [&](std::uintptr_t address,
                                                             PageMap::Page page) {
      while (saved != saved_addresses.end() && *saved < address) ++saved;
      const bool was_saved = saved != saved_addresses.end() && *saved == address;
      const bool is_lost = was_saved && !page.exists() && !mapping.is_of_file;
      if (!page.may_have_been_written() && !is_lost) return;
      is_whole = is_whole && dirty_pages.size() < most_pages;
      const std::byte* original =
          saved_pages + (saved - saved_addresses.begin()) * PageMap::page_size();
      if (is_whole)
        dirty_pages.push_back({reinterpret_cast<void*>(address), was_saved ? original : nullptr});
    });
    is_whole = is_whole && is_read;
  }
  return is_whole;
}

// It runs on a stack of its own. makecontext passes only ints.
void Checkpoint::Store::restore_memory(unsigned high, unsigned low) {
  auto& store = *reinterpret_cast<Store*>(std::uintptr_t{high} << 32 | low);
  if (const MemoryUse use = MemoryUse::now(); use != store.use_when_scanned) {
    if (!store.restore_mappings() || !store.find_dirty_pages()) return;
    store.use_when_scanned = use;
  }
  const std::size_t page_size = PageMap::page_size();
  for (const auto& [address, original] : store.dirty_pages) {
    original != nullptr ? std::memcpy(address, original, page_size)
                        : std::memset(address, 0, page_size);
  }
  setcontext(&store.saved_context);
}

std::optional<int> Checkpoint::save() {
  void* memory = map_shared(sizeof(Store));
  if (memory == nullptr) return std::nullopt;
  store_ = new (memory) Store;
  for (int descriptor = 0; descriptor < descriptors_kept; ++descriptor) {
    store_->saved_files[descriptor] = OpenFile::at(descriptor);
    if (store_->saved_files[descriptor].is_open) store_->last_descriptor = descriptor;
  }
  // This frame is saved with the rest of the stack, so it can be returned to after it has gone.
  getcontext(&store_->saved_context);
  if (store_->message) return store_->message;
  if (store_->last_descriptor == descriptors_kept - 1 || !store_->save_memory()) store_ = nullptr;
  return std::nullopt;
}

void Checkpoint::rewind(int message) const {
  if (store_ == nullptr || !store_->restore_descriptors()) return;
  if (std::exchange(store_->child, getpid()) != getpid()) store_->use_when_scanned = {};
  store_->message = message;
  ucontext_t caller;
  ucontext_t& restorer = store_->restorer;
  getcontext(&restorer);
  restorer.uc_stack = {.ss_sp = store_->restorer_stack.data(),
                       .ss_flags = 0,
                       .ss_size = store_->restorer_stack.size()};
  restorer.uc_link = &caller;
  const auto address = reinterpret_cast<std::uintptr_t>(store_);
  makecontext(&restorer, reinterpret_cast<void (*)()>(&Store::restore_memory), 2,
              static_cast<unsigned>(address >> 32), static_cast<unsigned>(address));
  swapcontext(&caller, &restorer);
}

}  // namespace graft::repl
