#include "sim/study/measure_name.hpp"

#include <fmt/format.h>

#include "sim/input/tokens.hpp"

namespace relsim {
namespace {

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(' ') - first + 1));
}

/// The bracket that the last character closes. Searching from the end lets an owner's name hold
/// brackets too.
std::size_t opening_bracket(const std::string& text) {
  int open = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    open += static_cast<int>(text[i] == ')') - static_cast<int>(text[i] == '(');
    if (open == 0) return i;
  }
  return std::string::npos;
}

}  // namespace

MeasureName MeasureName::parse(const Field& field) {
  const std::string text = trimmed(field.text());
  MeasureName name{field};
  std::string head = text;
  const std::size_t bracket = text.ends_with(')') ? opening_bracket(text) : std::string::npos;
  if (bracket != std::string::npos) head.resize(bracket);
  const std::size_t dot = head.rfind('.');
  if (dot != std::string::npos) name.owner = head.substr(0, dot);
  name.word = trimmed(plain_characters(head.substr(dot + 1)));
  if (name.word.find_first_of("()") != std::string::npos) {
    field.fail(
        fmt::format("the brackets of `{}` do not match; inside `[...]` or `{{...}}`, put a "
                    "measure with a comma in quotes, and write decimals with a point",
                    text));
  }
  if (bracket != std::string::npos) {
    name.argument =
        field.with_text(name.word + "(...)", text.substr(bracket + 1, text.size() - bracket - 2));
  }
  return name;
}

const Field& MeasureName::required_argument(std::string_view example) const {
  if (!argument) {
    field.fail(fmt::format("`{0}` needs an argument, as in `{0}({1})`", field.text(), example));
  }
  return *argument;
}

double MeasureName::quantile_level() const {
  const Field& given = required_argument("0.9");
  const double level = given.probability();
  if (level == 0 || level == 1) {
    given.fail(fmt::format("`{}` needs a probability above 0 and below 1", word));
  }
  return level;
}

void MeasureName::forbid_argument() const {
  if (argument) field.fail(fmt::format("`{}` takes no argument; remove it", word));
}

void MeasureName::fail_unknown_word(const std::vector<std::string>& known) const {
  field.fail(fmt::format("unknown measure `{}`{}; {}", word,
                         owner.empty() ? "" : " of `" + owner + "`", suggest(word, known)));
}

void MeasureName::fail_nonexistent(const std::string& reason) const {
  field.fail(fmt::format("`{}` does not exist for this model: {}", field.text(), reason));
}

}  // namespace relsim
