#include "sim/input/csv/heading.hpp"

#include <algorithm>

#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

/// Two units of one heading must be the same, or else a unit and its scale.
void add_unit(const Unit& unit, std::string_view written, Heading& heading) {
  if (!heading.unit) {
    heading.unit = unit;
  } else if (unit.name.empty() != heading.unit->name.empty()) {
    const auto both = unit_of(unit.name.empty() ? unit.text() + " " + heading.unit->text()
                                                : heading.unit->text() + " " + unit.text());
    heading.unit = both;
    if (!both) heading.remark = written;
  } else if (!unit.equals(*heading.unit)) {
    heading.remark = written;
  }
}

/// Returns the text outside brackets.
std::string take_brackets(std::string text, Language language, Heading& heading) {
  for (std::size_t open = text.find_first_of("(["); open != nowhere;
       open = text.find_first_of("([")) {
    const std::size_t close = std::min(text.find_first_of(")]", open), text.size());
    const std::string inside(trimmed(std::string_view(text).substr(open + 1, close - open - 1)));
    // The `(s)` of "failure(s)" is a plural, but that of "time(s)" is a unit.
    const bool is_plural = inside == "s" && lower_case(text.substr(0, open)).ends_with("ure");
    text.replace(open, close + 1 - open, " ");
    if (is_plural || inside == "-") continue;
    if (const auto unit = unit_of(inside, language)) {
      add_unit(*unit, inside, heading);
    } else {
      heading.remark += (heading.remark.empty() ? "" : ", ") + inside;
    }
  }
  return text;
}

/// Where each piece of the text starts that may start a unit, and then the end of the text.
std::vector<std::size_t> piece_starts(std::string_view text) {
  constexpr std::string_view gaps = " \n_,.";
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (gaps.find(text[at]) != nowhere) continue;
    const char before = at == 0 ? ' ' : text[at - 1];
    const bool is_hump = before >= 'a' && before <= 'z' && text[at] >= 'A' && text[at] <= 'Z' &&
                         at + 1 < text.size() && text[at + 1] >= 'a' && text[at + 1] <= 'z';
    const bool after_dash = before == '-' && (text[at] < '0' || text[at] > '9');
    if (gaps.find(before) != nowhere || before == '/' || text[at] == '/' || text[at] == '*' ||
        is_hump || after_dash) {
      starts.push_back(at);
    }
  }
  starts.push_back(text.size());
  return starts;
}

/// Short units are other words too: "Min temperature", "Pump D", "F/S".
bool is_meant_as_unit(std::string_view before, std::string_view unit, std::string_view after) {
  static const WordList short_units = "min sec second mo ms us ns bit час";
  static const WordList prepositions = "to at in of on until between до";
  const Words words = words_of(unit);
  const bool is_letters = std::ranges::all_of(words, [](const std::string& word) {
    return word.size() == 1 ? word[0] > '9' : word == "с";
  });
  const Words next = words_of(after);
  if (is_letters && !words.empty()) {
    return !before.empty() && next.empty() &&
           (unit == lower_case(unit) || before.ends_with('_') || before.ends_with(", "));
  }
  return words.size() != 1 || !short_units.has(words[0]) || next.empty() ||
         (prepositions.has(next[0]) && words[0] != "час");
}

/// Takes the longest run of pieces that is a unit out of the text. Returns false if there is none.
bool take_unit(std::string& text, Language language, Heading& heading) {
  constexpr std::size_t longest_run = 8;
  const std::vector<std::size_t> starts = piece_starts(text);
  const std::string_view all = text;
  for (std::size_t run = std::min(longest_run, starts.size() - 1); run > 0; --run) {
    for (std::size_t end = starts.size() - 1; end >= run; --end) {
      const std::size_t from = starts[end - run];
      const std::string_view written = trimmed(all.substr(from, starts[end] - from), "_,.:-");
      const auto unit = unit_of(written, language);
      if (!unit || !is_meant_as_unit(all.substr(0, from), written, all.substr(starts[end])))
        continue;
      if (written.find_first_not_of("0123456789") == nowhere) continue;
      // Beside a unit, `час` is the Ukrainian for time.
      if (heading.unit && lower_case(written) == "час") continue;
      add_unit(*unit, written, heading);
      text.replace(from, starts[end] - from, " ");
      return true;
    }
  }
  return false;
}

}  // namespace

Heading Heading::of(std::string_view cell, Language language) {
  constexpr std::size_t longest = 200;
  static const WordList other_measures =
      "km kilomet* mile miles mileage odometer cycle cycles kcycles revolutions revs starts "
      "landings actuations operations demands км пробег* пробіг* цикл* оборот* оберт* год г р m "
      "1000 000 10000 1000000 1e3 1e6 hundreds";
  Heading heading;
  if (cell.size() > longest) return heading;
  std::string text = take_brackets(plain(cell), language, heading);
  if (const std::size_t legend = text.find_first_of(":,;");
      legend != nowhere && text.find('=', legend) != nowhere) {
    heading.remark += text.substr(legend + 1);
    text.erase(legend);
  }
  heading.key = folded(text);
  for (int units = 0; units < 3 && take_unit(text, language, heading);) ++units;
  for (std::string& word : words_of(text)) {
    if (other_measures.has(word) && heading.remark.empty()) heading.remark = word;
    heading.words.push_back(std::move(word));
  }
  // "Life in X" names a unit unless X is a place.
  static const WordList prepositions = "in en в у";
  static const WordList places =
      "service* field test* use operation state group stock study lab "
      "эксплуатац* експлуатац* работ* робот*";
  const std::size_t size = heading.words.size();
  if (!heading.unit && heading.remark.empty() && size > 2 &&
      prepositions.has(heading.words[size - 2]) && !places.has(heading.words.back())) {
    heading.remark = heading.words.back();
  }
  return heading;
}

bool is_misspelling(std::string_view heading, std::string_view name) {
  // Short names have too many honest neighbours: `rate` and `date`.
  constexpr std::size_t shortest_name = 5;
  std::string written = folded(heading);
  std::string meant = folded(name);
  if (meant.size() < shortest_name) return false;
  while (!written.empty() && !meant.empty() && written.back() == meant.back()) {
    written.pop_back();
    meant.pop_back();
  }
  const auto [from, to] = std::mismatch(written.begin(), written.end(), meant.begin(), meant.end());
  const std::string wrong(from, written.end());
  const std::string right(to, meant.end());
  return std::max(wrong.size(), right.size()) == 1 ||
         (wrong.size() == 2 && wrong == std::string(right.rbegin(), right.rend()));
}

}  // namespace relsim::csv
