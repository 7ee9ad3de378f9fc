#include "repl/semantics/reader.h"

#include <algorithm>
#include <charconv>

namespace graft::semantics {
namespace {

constexpr std::size_t max_nesting = 200;
constexpr std::string_view blanks = " \t\r\n\f";
constexpr std::string_view delimiters = " \t\r\n\f()[]\";";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool looks_like_number(std::string_view word) {
  if (word.ends_with("inf.0") || word.ends_with("nan.0")) return word[0] == '+' || word[0] == '-';
  if (word.starts_with('+') || word.starts_with('-')) word.remove_prefix(1);
  if (word.starts_with('.')) word.remove_prefix(1);
  return !word.empty() && is_digit(word[0]);
}

class Reader {
 public:
  explicit Reader(const Source& source) : source_(source), text_(source.text) {}

  std::vector<Datum> all() {
    take("\xef\xbb\xbf");
    if (take("#!/") || take("#! ")) skip_line();
    std::vector<Datum> forms;
    for (skip_blanks(0); at_ < text_.size(); skip_blanks(0)) forms.push_back(datum(0));
    return forms;
  }

 private:
  [[nodiscard]] Place since(std::size_t start) const { return {&source_, start, at_}; }

  [[noreturn]] void refuse(std::size_t start, const std::string& message) const {
    throw Refusal(since(start), message);
  }

  bool take(std::string_view wanted) {
    if (!text_.substr(at_).starts_with(wanted)) return false;
    at_ += wanted.size();
    return true;
  }

  void skip_line() { at_ = std::min(text_.find('\n', at_), text_.size()); }

  void skip_blanks(std::size_t depth) {
    for (;;) {
      at_ = std::min(text_.find_first_not_of(blanks, at_), text_.size());
      const std::size_t start = at_;
      if (take(";")) {
        skip_line();
      } else if (take("#;")) {
        datum_after(start, depth);
      } else if (take("#|")) {
        skip_block_comment(start);
      } else {
        return;
      }
    }
  }

  void skip_block_comment(std::size_t start) {
    for (std::size_t open = 1; open > 0;) {
      if (at_ == text_.size()) refuse(start, "this comment is never closed");
      if (take("#|")) {
        ++open;
      } else if (take("|#")) {
        --open;
      } else {
        ++at_;
      }
    }
  }

  Datum datum_after(std::size_t prefix, std::size_t depth) {
    if (depth > max_nesting) refuse(prefix, "this is nested too deeply to reduce");
    skip_blanks(depth + 1);
    if (at_ == text_.size()) refuse(prefix, "a datum must follow this");
    return datum(depth + 1);
  }

  Datum datum(std::size_t depth) {
    const std::size_t start = at_;
    if (take("(")) return list(start, ")", depth);
    if (take("[")) return list(start, "]", depth);
    if (take(")") || take("]")) refuse(start, "this closes nothing that is open");
    if (take("\"")) return quoted_text(start);
    if (take("`") || take(",")) refuse(start, "quasiquote is outside the calculus");
    if (take("'")) {
      Datum quote{since(start), Term(Kind::symbol, name_of("quote"))};
      Datum quoted = datum_after(start, depth);
      return {since(start), std::nullopt, {std::move(quote), std::move(quoted)}};
    }
    at_ = std::min(text_.find_first_of(delimiters, at_), text_.size());
    return {since(start), atom(start)};
  }

  Datum list(std::size_t start, std::string_view close, std::size_t depth) {
    if (depth > max_nesting) refuse(start, "this is nested too deeply to reduce");
    Datum result;
    for (skip_blanks(depth + 1); !take(close); skip_blanks(depth + 1)) {
      const std::size_t item = at_;
      if (at_ == text_.size()) refuse(start, "this list is never closed");
      if (result.is_dotted) refuse(item, "only one datum may follow a dot");
      const bool is_dot = text_[at_] == '.' && text_.find_first_of(delimiters, at_) == at_ + 1;
      result.is_dotted = is_dot && !result.items.empty() && take(".");
      result.items.push_back(result.is_dotted ? datum_after(item, depth) : datum(depth + 1));
    }
    result.place = since(start);
    return result;
  }

  Datum quoted_text(std::size_t start) {
    constexpr std::string_view escapes = "nt\\\"";
    constexpr std::string_view meanings = "\n\t\\\"";
    std::string text;
    while (!take("\"")) {
      const bool is_escaped = take("\\");
      if (at_ == text_.size()) refuse(start, "this string is never closed");
      const char next = text_[at_++];
      if (is_escaped && escapes.find(next) == std::string_view::npos) {
        refuse(at_ - 2, "this escape is outside the calculus");
      }
      text += is_escaped ? meanings[escapes.find(next)] : next;
    }
    return {since(start), string(text)};
  }

  [[nodiscard]] Term atom(std::size_t start) const {
    const std::string_view word = since(start).text();
    if (word == "#t" || word == "#true") return boolean(true);
    if (word == "#f" || word == "#false") return boolean(false);
    if (word == "#" || word == "#u8") refuse(start, "vectors are outside the calculus");
    if (word.starts_with("#\\")) refuse(start, "characters are outside the calculus");
    if (word == ".") refuse(start, "a dot must come before the last item of a list");
    if (word.starts_with('#') || word.find('|') != std::string_view::npos) {
      refuse(start, "this syntax is outside the calculus");
    }
    if (!looks_like_number(word)) return Term(Kind::symbol, name_of(word));
    Tag value = 0;
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), end, value);
    if (error != std::errc() || stop != end) {
      refuse(start, "the only numbers in the calculus are integers of 64 bits");
    }
    return Term(Kind::number, value);
  }

  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Datum> read_all(const Source& source) { return Reader(source).all(); }

std::size_t count_characters(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::string Refusal::report() const {
  constexpr std::size_t longest_line_shown = 200;
  const std::string_view text = place.source->text;
  const std::string_view before = text.substr(0, place.start);
  const std::size_t line_start = before.rfind('\n') + 1;  // npos + 1 is 0.
  std::string line(text.substr(line_start, text.find_first_of("\r\n", place.start) - line_start));
  std::ranges::replace(line, '\t', ' ');
  const std::size_t indent = count_characters(before.substr(line_start));
  std::string number = std::to_string(place.source->first_line + std::ranges::count(before, '\n'));
  std::string result = place.source->name + ':' + number + ':' + std::to_string(indent + 1) +
                       ": error: " + what() + '\n';
  if (line.size() <= longest_line_shown) {
    const std::string_view marked = place.text().substr(0, line_start + line.size() - place.start);
    number.insert(0, std::max<std::size_t>(number.size(), 5) - number.size(), ' ');
    result += number + " | " + line + '\n' + std::string(number.size(), ' ') + " | " +
              std::string(indent, ' ') + '^' +
              std::string(std::max<std::size_t>(count_characters(marked), 1) - 1, '~') + '\n';
  }
  return note.empty() ? result : result + "  note: " + note + '\n';
}

}  // namespace graft::semantics
