#include "sim/input/life/legend.hpp"

#include <algorithm>

#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/csv/words.hpp"

namespace relsim::life {

std::optional<bool> state_of(std::string_view text) {
  static const csv::WordList failed =
      "f ng fail fails breakdown поломка failed failure broken broke dead died uncensored отказ "
      "отказал* відмова "
      "відмовив відмовил* неисправ* несправн*";
  static const csv::WordList working =
      "s c suspended suspension susp censored censor cens working running operating operational "
      "alive survived survivor surviving intact unfailed runout service use работоспособ* "
      "працездат* ok pass passed работает "
      "работе исправ* цензур* приостанов* працює роботі справн* призупин*";
  static const csv::WordList denials = "no not non without не нет без ні немає";
  static const csv::WordList fillers =
      "still in down right unit is has did if for yet ещё еще ще в у";
  std::optional<bool> state;
  bool is_denied = false;
  for (const std::string& word : csv::words_of(text)) {
    if (denials.has(word)) {
      is_denied = true;
    } else if (failed.has(word) || working.has(word) || word == "отказа" || word == "відмови") {
      if (state && *state == working.has(word)) return std::nullopt;
      state = !working.has(word);
    } else if (!fillers.has(word)) {
      return std::nullopt;
    }
  }
  return state ? std::optional(*state != is_denied) : std::nullopt;
}

std::string code_of(std::string_view cell) {
  const std::optional<bool> truth = csv::truth_of(cell);
  if (truth) return *truth ? "1" : "0";
  const std::string code = csv::folded(cell);
  return code.empty() ? std::string(cell) : code;
}

std::optional<Legend> legend_in(std::string text, std::optional<bool> yes_is_failed) {
  for (std::size_t at = text.find("—"); at != csv::nowhere; at = text.find("—"))
    text.replace(at, std::string_view("—").size(), "=");
  if (text.find('=') == csv::nowhere) std::ranges::replace(text, ':', '=');
  if (text.find('=') == csv::nowhere) std::ranges::replace(text, '-', '=');
  const auto meaning_of = [&](std::string_view words) -> std::optional<bool> {
    if (const auto state = state_of(words)) return state;
    const auto truth = csv::Numeral::of(words) ? std::nullopt : csv::truth_of(words);
    return truth && yes_is_failed ? std::optional(*truth == *yes_is_failed) : std::nullopt;
  };
  Legend legend;
  for (std::string_view rest = text; !csv::trimmed(rest, ",;/").empty();) {
    const std::size_t sign = rest.find('=');
    if (sign == csv::nowhere) return std::nullopt;
    std::size_t end = rest.find('=', sign + 1);
    if (end != csv::nowhere) {
      // The next code follows a comma, or else is the last word before the next sign.
      const std::string_view pair = csv::trimmed(rest.substr(0, end));
      const std::size_t comma = pair.find_last_of(",;/");
      const std::size_t cut = comma != csv::nowhere && comma > 0 ? comma : pair.rfind(' ');
      if (cut == csv::nowhere) return std::nullopt;
      end = static_cast<std::size_t>(pair.data() - rest.data()) + cut;
      if (end <= sign) return std::nullopt;
    }
    const std::string_view left = csv::trimmed(rest.substr(0, sign), ",;/");
    const std::string_view right = csv::trimmed(rest.substr(sign + 1, end - sign - 1), ",;/");
    // In "failed = S" the code stands second, though it is a word too.
    const bool code_is_first = meaning_of(right) && (right.size() > 1 || !meaning_of(left));
    const auto meaning = meaning_of(code_is_first ? right : left);
    const std::string_view code = code_is_first ? left : right;
    if (!meaning) return std::nullopt;
    legend[code == "blank" || code == "empty" ? "" : code_of(code)] = *meaning;
    rest.remove_prefix(std::min(end, rest.size()));
  }
  return legend;
}

}  // namespace relsim::life
