#include "sim/input/yaml_text.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/input/tokens.hpp"
#include "sim/input/yaml_slips.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_value_mebibytes = 1;

/// Follows quotes, brackets and comments, line by line. yaml-cpp holds all that is in brackets in
/// memory before it reports any of it, takes the rest of the file for the text of an open quote,
/// and sometimes reads a tab as no indentation.
class Survey {
 public:
  explicit Survey(const Place& file) : here_{file.source} {}

  void take(std::string& line) {
    ++here_.line;
    refuse_control_characters(line);
    const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
    const bool is_deeper = static_cast<int>(line.find_first_not_of(' ')) > parent();
    const bool is_marker =
        (line.starts_with("---") || line.starts_with("...")) && ends_word(line, 2);
    if (in_block_text_ && !is_marker && (is_deeper || indent == line.size())) {
      if (!line.empty()) line.insert(0, text_shift_, ' ');
      return;
    }
    const bool is_empty = indent == line.size() || line[indent] == '#';
    if (plain_ && indent < line.size() && is_empty) plain_->has_ended = true;
    if (plain_ && is_empty) std::fill_n(line.begin(), indent, ' ');
    if (plain_ && !is_marker && (is_empty || (is_deeper && continues_plain(line)))) return;
    in_block_text_ = false;
    plain_.reset();
    if (!quote_) tidy_start(line, indent);
    const bool is_block = brackets_.empty() && !quote_;
    if (is_block && !start_block_line(line, indent, is_marker)) return;
    const bool needs_key = is_block && !is_marker && parent() == static_cast<int>(indent);
    const std::size_t values_before = values_;
    const std::size_t first = is_block && is_marker ? 3 : indent;
    here_.column = static_cast<int>(first);
    std::size_t at = first;
    for (; at < line.size() && !in_block_text_; ++at) {
      if ((line[at] & 0xC0) != 0x80) ++here_.column;
      if (++bytes_of_value_ > max_value_mebibytes << 20) fail_too_long();
      if (quote_) {
        follow_quote(line, at);
      } else if (line[at] == '#' && (at == 0 || is_blank(line[at - 1]))) {
        if (plain_) plain_->has_ended = true;
        break;
      } else if (starts_value_ && !in_label_ && brackets_.empty() &&
                 (line[at] == '|' || line[at] == '>')) {
        in_block_text_ = true;
        // yaml-cpp takes a tag or anchor for a key here, and wants the text to lie deeper than
        // that.
        const bool follows_label = may_be_key_ && node_column_ && parent() >= 0;
        text_shift_ = follows_label
                          ? static_cast<std::size_t>(std::clamp(*node_column_ - parent(), 0, 16))
                          : 0;
      } else {
        follow(line, at);
      }
    }
    const bool has_no_sign = values_ == values_before && !quote_ && !starts_value_;
    if (needs_key && has_no_sign && line[indent] != '}' && line[indent] != ']')
      fail_without_colon({here_.source, here_.line, static_cast<int>(indent) + 1},
                         line.substr(indent, at - indent));
  }

  void finish() const {
    if (!quote_ && brackets_.empty()) return;
    const Opening& open = quote_ ? *quote_ : brackets_.back();
    throw InputError(open.place,
                     fmt::format("this `{}` is never closed; close it, or put the whole "
                                 "value in quotes if it is text",
                                 open.sign));
  }

 private:
  struct Opening {
    char sign;
    Place place;
  };

  /// Text without quotes, outside brackets, which deeper lines go on with.
  struct Plain {
    Place place;
    std::string first_line;  ///< It is kept only if the text stands where a key could.
    bool has_ended = false;  ///< A comment ends it.
  };

  static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
  static bool ends_word(std::string_view line, std::size_t at) {
    return at + 1 == line.size() || is_blank(line[at + 1]);
  }

  static bool opens_map(std::string_view text) {
    const std::string_view key = text.substr(0, text.find(':'));
    const std::size_t bracket = key.find_first_of("{[");
    return bracket != key.npos && key.find_first_of("}]") == key.npos &&
           key.find(' ') + 1 == bracket && text.find_first_of("}]") != text.npos;
  }

  /// The indentation of the innermost list or map without brackets.
  [[nodiscard]] int parent() const { return parents_.empty() ? -1 : parents_.back(); }

  /// Returns false for a line that holds no node.
  bool start_block_line(std::string_view line, std::size_t indent, bool is_marker) {
    if (indent == line.size() || line[indent] == '#' || (line[0] == '%' && parents_.empty()))
      return false;
    while (parent() > (is_marker ? -1 : static_cast<int>(indent))) parents_.pop_back();
    starts_value_ = may_be_key_ = true;
    node_column_.reset();
    return true;
  }

  /// A line with a key is no further text. The parser would blame it even if the text is a key
  /// that lacks its colon.
  bool continues_plain(std::string_view line) {
    const std::size_t comment = std::min(line.find(" #"), line.find("\t#"));
    const std::string_view text = line.substr(0, comment);
    if (text.find(": ") != text.npos || text.find(":\t") != text.npos || text.ends_with(':')) {
      if (!plain_->first_line.empty()) fail_without_colon(plain_->place, plain_->first_line);
      return false;
    }
    if (plain_->has_ended) return false;
    if ((bytes_of_value_ += text.size()) > max_value_mebibytes << 20) fail_too_long();
    plain_->has_ended = comment != line.npos;
    return true;
  }

  void refuse_control_characters(std::string_view line) {
    const auto* found = std::ranges::find_if(
        line, [](unsigned char letter) { return letter < ' ' && letter != '\t'; });
    if (found == line.end()) return;
    here_.column = static_cast<int>(found - line.begin()) + 1;
    throw InputError(here_, fmt::format("there is an invisible control character here, U+{:04X}; "
                                        "delete it",
                                        static_cast<int>(*found)));
  }

  void tidy_start(std::string& line, std::size_t indent) {
    const bool is_layout = brackets_.empty() && indent < line.size() && line[indent] != '#';
    if (const std::size_t tab = line.find('\t'); is_layout && tab < indent) {
      here_.column = static_cast<int>(tab) + 1;
      throw InputError(here_, "this line is indented with a tab, which YAML forbids; use spaces");
    }
    std::fill_n(line.begin(), indent, ' ');
    if (line.starts_with("```")) line.clear();  // The fence of a Markdown page.
    if (!brackets_.empty()) return;
    for (const std::string_view dash : {"\u2013 ", "\u2014 ", "\u2212 "}) {
      if (line.compare(indent, dash.size(), dash) == 0) line.replace(indent, dash.size(), "- ");
    }
  }

  void follow_quote(std::string& line, std::size_t at) {
    if (std::exchange(is_escaped_, false)) return;
    if (quote_->sign == '"' && line[at] == '\\') respell_escape(line, at);
    const bool has_next = at + 1 < line.size();
    is_escaped_ =
        has_next && (quote_->sign == '"' ? line[at] == '\\' : line.compare(at, 2, "''") == 0);
    if (!is_escaped_ && line[at] == quote_->sign) quote_.reset();
  }

  /// Follows an anchor or a tag, and returns whether this letter is part of one.
  bool follow_label(std::string_view line, std::size_t at) {
    const char letter = line[at];
    in_verbatim_tag_ =
        (in_verbatim_tag_ || (starts_value_ && line.substr(at, 2) == "!<")) && letter != '>';
    const bool is_label = (in_label_ || (starts_value_ && (letter == '&' || letter == '!'))) &&
                          (in_verbatim_tag_ || std::string_view(",[]{}").find(letter) == line.npos);
    in_label_ = is_label && !ends_word(line, at);
    in_verbatim_tag_ = in_verbatim_tag_ && in_label_;
    return is_label;
  }

  void follow(std::string_view line, std::size_t at) {
    const char letter = line[at];
    if (is_blank(letter)) return;
    const bool in_brackets = !brackets_.empty();
    const bool before_blank = ends_word(line, at);
    if (!node_column_) node_column_ = here_.column - 1;
    if (follow_label(line, at)) return;
    const bool could_start = std::exchange(starts_value_, false);
    const bool is_colon = letter == ':' && (before_blank || (in_brackets && after_quote_));
    if (could_start && (letter == '"' || letter == '\'')) {
      quote_ = {letter, here_};
    } else if ((could_start || in_brackets) && (letter == '[' || letter == '{')) {
      brackets_.push_back({letter, here_});
      if (brackets_.size() > max_yaml_levels) fail_too_deep(here_);
      expect_values(1);
    } else if (in_brackets && (letter == ']' || letter == '}')) {
      brackets_.pop_back();
    } else if (is_colon || (in_brackets && letter == ',') ||
               (could_start && before_blank && (letter == '-' || letter == '?'))) {
      // In `life {law: x}` the first colon would make `life {law` the key.
      if (is_colon && plain_ && plain_->place.line == here_.line && opens_map(plain_->first_line))
        fail_without_colon(plain_->place, plain_->first_line);
      expect_values(is_colon && !in_brackets ? 2 : 1);
      if (!in_brackets && may_be_key_ && *node_column_ > parent())
        parents_.push_back(*node_column_);
      if (!in_brackets) node_column_.reset();
      may_be_key_ = may_be_key_ && (could_start || in_brackets);
      plain_.reset();
    } else if (could_start && !in_brackets) {
      const std::string_view rest = line.substr(at, 200);
      plain_ = {here_, may_be_key_ ? std::string(rest.substr(0, rest.find(" #"))) : ""};
    }
    after_quote_ = quote_.has_value();
  }

  [[noreturn]] void fail_too_long() const {
    throw InputError(here_, fmt::format("this value passes the limit of {} MiB; shorten it",
                                        max_value_mebibytes));
  }

  void expect_values(std::size_t more) {
    starts_value_ = true;
    bytes_of_value_ = 0;
    if ((values_ += more) <= max_yaml_values) return;
    throw InputError(here_, fmt::format("the file passes the limit of {} values here; split it",
                                        max_yaml_values));
  }

  Place here_;
  std::vector<Opening> brackets_;
  std::optional<Opening> quote_;
  std::optional<Plain> plain_;
  std::vector<int> parents_;
  std::optional<int> node_column_;  ///< Where the node under way starts, with its anchor and tag.
  bool may_be_key_ = true;          ///< No key stands before it on this line.
  bool in_block_text_ = false;      ///< After `|` or `>`, deeper lines are text.
  std::size_t text_shift_ = 0;      ///< So many spaces go before each line of that text.
  bool in_verbatim_tag_ = false;
  std::size_t values_ = 0;
  std::size_t bytes_of_value_ = 0;
  bool starts_value_ = true;
  bool in_label_ = false;  ///< It is set in an anchor or a tag, which a value follows.
  bool is_escaped_ = false;
  bool after_quote_ = false;
};

}  // namespace

void fail_too_deep(const Place& place) {
  throw InputError(place,
                   fmt::format("this is nested deeper than the limit of {} levels; flatten it",
                               max_yaml_levels));
}

std::string prepared_yaml(std::string_view text, const Place& file) {
  Survey survey(file);
  std::string prepared;
  prepared.reserve(text.size() + 1);
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    std::string line = plain_spaces(text.substr(0, length));
    survey.take(line);
    prepared.append(line).push_back('\n');
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  survey.finish();
  return prepared;
}

}  // namespace relsim
