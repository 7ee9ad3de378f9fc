#include "repl/structure.h"

namespace graft::repl {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view blanks = " \t\r\f\v";

struct Token {
  enum class Kind { blank, newline, comment, prefix, datum_comment, open, close, atom, string };

  Kind kind;
  std::size_t length;  // npos if nothing in the text ends it.
};

std::size_t string_length(std::string_view text) {
  for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
    if (text[i] == text[0]) return i + 1;
  }
  return npos;
}

std::size_t block_comment_length(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view pair = text.substr(i, 2);
    if (pair != "#|" && pair != "|#") continue;
    ++i;
    pair == "#|" ? ++depth : --depth;
    if (depth == 0) return i + 1;
  }
  return npos;
}

std::size_t atom_length(std::string_view text) {
  return text.find_first_of(" \t\r\n\f\v()[]\";|", text.starts_with("#\\") ? 3 : 1);
}

Token sharp_token(std::string_view text) {
  using Kind = Token::Kind;
  if (text.starts_with("#|")) return {Kind::comment, block_comment_length(text)};
  if (text.starts_with("#;")) return {Kind::datum_comment, 2};
  if (text.starts_with("#!/") || text.starts_with("#! ")) return {Kind::comment, text.find('\n')};
  if (text.starts_with("#(")) return {Kind::prefix, 1};
  if (text.starts_with("#u8(") || text.starts_with("#U8(")) return {Kind::prefix, 3};
  const std::size_t after_digits = text.find_first_not_of("0123456789", 1);
  if (after_digits != npos && text[after_digits] == '=') return {Kind::prefix, after_digits + 1};
  return {Kind::atom, atom_length(text)};
}

Token first_token(std::string_view text) {
  using Kind = Token::Kind;
  const auto is_among = [&](std::string_view set) { return set.find(text[0]) != npos; };
  if (is_among(blanks)) return {Kind::blank, 1};
  if (is_among("\n")) return {Kind::newline, 1};
  if (is_among(";")) return {Kind::comment, text.find('\n')};
  if (is_among("'`,")) return {Kind::prefix, text.starts_with(",@") ? 2U : 1U};
  if (is_among("([")) return {Kind::open, 1};
  if (is_among(")]")) return {Kind::close, 1};
  if (is_among("\"|")) return {Kind::string, string_length(text)};
  return is_among("#") ? sharp_token(text) : Token{Kind::atom, atom_length(text)};
}

// `end`, or the end of its line if only blanks and a comment come between.
std::size_t with_blank_rest(std::string_view text, std::size_t end) {
  std::size_t next = text.find_first_not_of(blanks, end);
  if (next != npos && text[next] == ';') next = text.find('\n', next);
  return next != npos && text[next] == '\n' ? next + 1 : end;
}

}  // namespace

Structure structure_of(std::string_view text) {
  using Kind = Token::Kind;
  Structure structure;
  bool follows_prefix = false;
  for (std::size_t at = 0; at < text.size();) {
    const auto [kind, length] = first_token(text.substr(at));
    structure.matching.reset();
    if (kind == Kind::close && !structure.open.empty()) {
      structure.matching = structure.open.back().start;
      structure.open.pop_back();
    } else if (kind != Kind::blank && kind != Kind::newline && kind != Kind::comment) {
      if (!follows_prefix && !structure.open.empty()) structure.open.back().elements.push_back(at);
      follows_prefix = kind == Kind::prefix || kind == Kind::datum_comment;
      if (kind == Kind::open) structure.open.push_back({at, {}});
    }
    if (length == npos) {
      structure.is_within_string = kind == Kind::string;
      break;
    }
    at += length;
  }
  return structure;
}

std::string_view leading_atom(std::string_view text) {
  if (text.empty()) return text;
  const Token token = first_token(text);
  return text.substr(0, token.kind == Token::Kind::atom ? token.length : 0);
}

bool is_command(std::string_view text) {
  const std::size_t start = text.find_first_not_of(blanks);
  return start != npos && text[start] == ',';
}

std::optional<std::size_t> entry_length(std::string_view text, bool is_last) {
  using Kind = Token::Kind;
  const bool takes_line = is_command(text);
  bool has_begun = false;
  std::size_t depth = 0;
  std::size_t data_wanted = 1;
  for (std::size_t end = 0; end < text.size();) {
    const auto [kind, length] = first_token(text.substr(end));
    if (length == npos) break;
    end += length;
    if (kind == Kind::open) ++depth;
    if (kind == Kind::close && depth > 0) --depth;
    if (depth > 0 || kind == Kind::blank || kind == Kind::comment) continue;
    if (kind == Kind::newline) {
      if (takes_line || !has_begun) return end;
    } else if (kind == Kind::prefix || kind == Kind::datum_comment) {
      has_begun = true;
      if (kind == Kind::datum_comment) ++data_wanted;
    } else if (!takes_line && --data_wanted == 0) {
      return with_blank_rest(text, end);
    }
  }
  return is_last ? std::optional(text.size()) : std::nullopt;
}

}  // namespace graft::repl
