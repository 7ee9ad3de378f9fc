#include "repl/explore/token.h"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <utility>

#include "interp/tools.h"
#include "repl/explore/outcomes.h"
#include "repl/failure.h"
#include "repl/run.h"

namespace graft::repl {
namespace {

using namespace interp::search;

// A token is a check, and then numbers: how many sites there are, doubled, plus 1 if it is
// punctual; the gaps between them, and three for each deviation. A number is digits of base 18,
// from the lowest. The second half of the alphabet says that more follow.
constexpr std::string_view alphabet = "0123456789abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t base = alphabet.size() / 2;
constexpr std::size_t check_length = 3;

void append_number(std::string& text, std::uint64_t number) {
  for (; number >= base; number /= base) text += alphabet[base + number % base];
  text += alphabet[number];
}

// 0 if there is none.
std::uint32_t take_number(std::string_view& text) {
  std::uint64_t number = 0;
  for (std::uint64_t weight = 1; !text.empty(); weight *= base) {
    const std::size_t digit = alphabet.find(text.front());
    text.remove_prefix(1);
    number += weight * (digit % base);
    if (digit < base) break;
  }
  return static_cast<std::uint32_t>(number);
}

}  // namespace

Tokens::Tokens(const CommandLine& command) : hash_of_program_(hash_bytes(0, tools::version())) {
  std::string text;
  if (command.script && !reads_script_from_input(command)) {
    std::ifstream file(*command.script, std::ios::binary);
    text.assign(std::istreambuf_iterator<char>(file), {});
    text += std::filesystem::path(*command.script).filename();
  }
  for (const CommandLine::Text& given : command.texts) text += given.forms;
  hash_of_program_ = hash_bytes(hash_of_program_, text);
}

std::string Tokens::check_of(std::string_view body) const {
  std::string check;
  for (std::uint64_t hash = hash_bytes(hash_of_program_, body); check.size() < check_length;
       hash /= alphabet.size()) {
    check += alphabet[hash % alphabet.size()];
  }
  return check;
}

std::string Tokens::token_for(const Plan& plan) const {
  std::string body;
  append_number(body, 2 * plan.visible_sites.size() + (plan.is_punctual ? 1 : 0));
  Site last = 0;
  for (const Site site : plan.visible_sites) append_number(body, site - std::exchange(last, site));
  for (const Deviation& deviation : plan.deviations) {
    for (const std::uint32_t number : {deviation.usual, deviation.count, deviation.taken}) {
      append_number(body, number);
    }
  }
  return check_of(body) + body;
}

Plan Tokens::plan_for(std::string_view token) const {
  std::string_view body = token.substr(std::min(check_length, token.size()));
  if (token.substr(0, check_length) != check_of(body)) {
    throw Failure(EX_USAGE,
                  fmt::format("--schedule: {} is not a token that --explore all gave for this "
                              "program, as it is now, and this version of graft",
                              token));
  }
  Plan plan;
  Site site = 0;
  const std::uint32_t first = take_number(body);
  plan.is_punctual = first % 2 == 1;
  for (std::uint32_t count = first / 2; count > 0 && !body.empty(); --count) {
    plan.visible_sites.push_back(site += take_number(body));
  }
  while (!body.empty()) {
    plan.deviations.push_back({take_number(body), take_number(body), take_number(body), 0});
  }
  return plan;
}

}  // namespace graft::repl
