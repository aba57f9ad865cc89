#include "sim/input/yaml_text.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/input/tokens.hpp"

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
    if (text_below_ && (indent > *text_below_ || indent == line.size())) return;
    text_below_.reset();
    if (!quote_) tidy_start(line, indent);
    starts_value_ = starts_value_ || (brackets_.empty() && !quote_);
    here_.column = static_cast<int>(indent);
    for (std::size_t at = indent; at < line.size(); ++at) {
      if ((line[at] & 0xC0) != 0x80) ++here_.column;
      if (++bytes_of_value_ > max_value_mebibytes << 20) fail_too_long();
      if (quote_) {
        follow_quote(line, at);
      } else if (line[at] == '#' && (at == 0 || is_blank(line[at - 1]))) {
        return;
      } else if (starts_value_ && brackets_.empty() && (line[at] == '|' || line[at] == '>')) {
        text_below_ = indent;
        return;
      } else {
        follow(line[at], at + 1 == line.size() || is_blank(line[at + 1]));
      }
    }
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

  static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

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
    for (const std::string_view dash : {"\u2013 ", "\u2014 ", "\u2212 "}) {
      if (line.compare(indent, dash.size(), dash) == 0) line.replace(indent, dash.size(), "- ");
    }
  }

  void follow_quote(std::string_view line, std::size_t at) {
    if (std::exchange(is_escaped_, false)) return;
    const bool has_next = at + 1 < line.size();
    is_escaped_ = has_next && (quote_->sign == '"' ? line[at] == '\\' : line.substr(at, 2) == "''");
    if (!is_escaped_ && line[at] == quote_->sign) quote_.reset();
  }

  void follow(char letter, bool before_blank) {
    if (is_blank(letter)) return;
    const bool in_brackets = !brackets_.empty();
    const bool is_label = (in_label_ || (starts_value_ && (letter == '&' || letter == '!'))) &&
                          std::string_view(",[]{}").find(letter) == std::string_view::npos;
    in_label_ = is_label && !before_blank;
    if (is_label) return;
    const bool could_start = std::exchange(starts_value_, false);
    if (could_start && (letter == '"' || letter == '\'')) {
      quote_ = {letter, here_};
    } else if ((could_start || in_brackets) && (letter == '[' || letter == '{')) {
      brackets_.push_back({letter, here_});
      if (brackets_.size() > max_yaml_levels) fail_too_deep(here_);
      expect_values(1);
    } else if (in_brackets && (letter == ']' || letter == '}')) {
      brackets_.pop_back();
    } else if (letter == ':' && (before_blank || (in_brackets && after_quote_))) {
      expect_values(in_brackets ? 1 : 2);
    } else if ((in_brackets && letter == ',') ||
               (could_start && before_blank && (letter == '-' || letter == '?'))) {
      expect_values(1);
    } else if (could_start && letter == '-' && here_.column < 3) {
      starts_value_ = true;  // It may be `---`.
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
  std::optional<std::size_t> text_below_;  ///< After `|` or `>`: lines indented further are text.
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
