#include <cstddef>
#include <optional>
#include <utility>

#include "tests/oracle/generator.h"

namespace graft::oracle {
namespace {

std::vector<Sample> make_corpus(Dialect dialect, std::size_t count) {
  std::vector<Sample> samples;
  for (std::uint64_t seed = 0; samples.size() < count; ++seed) {
    std::string program = generate(dialect, seed);
    std::optional<Verdict> verdict = judge(program);
    if (verdict && (dialect == Dialect::sequential || verdict->events.has(Event::fork))) {
      samples.push_back({seed, std::move(program), std::move(*verdict)});
    }
  }
  return samples;
}

}  // namespace

const std::vector<Sample>& corpus(Dialect dialect) {
  if (dialect == Dialect::sequential) {
    static const std::vector<Sample> sequential = make_corpus(dialect, 10'000);
    return sequential;
  }
  static const std::vector<Sample> concurrent = make_corpus(dialect, 2'100);
  return concurrent;
}

}  // namespace graft::oracle
