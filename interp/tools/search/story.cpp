#include "interp/tools/search/story.h"

#include <fmt/format.h>

#include "interp/control/scheme_thread.h"
#include "interp/machine/frame_walk.h"
#include "interp/read/excerpt.h"

namespace graft::interp::search {

Place place_at(Location location, std::string_view what) {
  if (!location.is_known()) return {"", std::string(what), ""};
  const std::string_view text =
      std::string_view(location.file->text).substr(location.begin, location.end - location.begin);
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::string start = fmt::format("{:.48}", line);
  return {describe(location), std::string(what), start == text ? start : start + " ..."};
}

std::string name_of(const control::Branch& branch) {
  constexpr std::size_t longest_path = 24;
  std::string path;
  const control::Branch* top = &branch;
  for (; top->fork() != nullptr; top = top->fork()->parent()) {
    path = fmt::format("{}{}{}", top->index + 1, path.empty() ? "" : ".", path);
  }
  if (path.size() > longest_path)
    path = ".." + path.substr(path.find('.', path.size() - longest_path));
  std::string thread = SchemeThread::of(Segment::from(*top->base)).title();
  if (path.empty()) return thread;
  return thread == "the main thread" ? "branch " + path : thread + ", branch " + path;
}

Location place_of(const control::Branch& branch) {
  return innermost_user_location({}, Segment::from(branch.leaf()));
}

}  // namespace graft::interp::search
