#include "sim/input/csv/header.hpp"

#include <algorithm>
#include <set>

#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

constexpr std::size_t max_rows_searched = 100;

/// How well a heading matches; the lower the better.
enum class Fit { name, name_and_unit, alias, alias_and_unit, none };

/// A wanted column with its names folded, which is done once since it is the bulk of the work.
class Sought {
 public:
  explicit Sought(const Wanted& wanted) : content_(wanted.content), name_(folded(wanted.name)) {
    for (const std::string& alias : wanted.aliases) aliases_.insert(folded(alias));
  }

  [[nodiscard]] Wanted::Content content() const { return content_; }
  [[nodiscard]] Fit fit(const std::string& key, Fit as_name, Fit as_alias) const {
    if (key == name_) return as_name;
    return aliases_.contains(key) ? as_alias : Fit::none;
  }

 private:
  Wanted::Content content_;
  std::string name_;
  std::set<std::string> aliases_;
};

/// A cell that may be a heading, likewise folded: as a whole, and up to each break between words.
struct Candidate {
  explicit Candidate(Heading written) : heading(std::move(written)), key(folded(heading.name)) {
    const std::string& name = heading.name;
    if (!heading.unit.empty()) return;
    for (std::size_t at = name.find_first_of(" _/"); at != nowhere;
         at = name.find_first_of(" _/", at + 1)) {
      starts.emplace_back(at, folded(name.substr(0, at)));
    }
  }

  Heading heading;
  std::string key;
  std::vector<std::pair<std::size_t, std::string>> starts;
};

/// Also finds a unit that is only the last word: `time_h`, `time in days`, `rate per hour`.
std::pair<Fit, std::string> fit_of(const Candidate& candidate, const Sought& sought) {
  const auto& [name, given_unit] = candidate.heading;
  if (const Fit whole = sought.fit(candidate.key, Fit::name, Fit::alias); whole != Fit::none) {
    return {whole, given_unit.empty() && unit_of(name) ? name : given_unit};
  }
  if (sought.content() == Wanted::Content::text) return {Fit::none, ""};
  for (const auto& [at, key] : candidate.starts) {
    const Fit start = sought.fit(key, Fit::name_and_unit, Fit::alias_and_unit);
    if (start == Fit::none) continue;
    std::string unit = name.substr(at + 1);
    if (folded(unit).starts_with("in")) unit.erase(0, 2);
    if (name[at] == '/' && sought.content() == Wanted::Content::rate) unit = name.substr(at);
    if (unit_of(unit)) return {start, unit};
  }
  return {Fit::none, ""};
}

std::optional<Header::Match> match(const std::vector<Candidate>& row, const Sought& sought) {
  std::optional<Header::Match> found;
  Fit best = Fit::none;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const auto [fit, unit] = fit_of(row[column], sought);
    if (fit == best && found) found->twin = column;
    if (fit < best) {
      best = fit;
      found = Header::Match{column, unit};
    }
  }
  return found;
}

/// As many rows as can be read: with the wrong separator, a quote may seem never to close.
Grid top_rows(std::string_view text, char separator, const Place& file) {
  for (std::size_t rows = max_rows_searched; rows > 0; rows /= 2) {
    try {
      return {text, separator, file, rows};
    } catch (const InputError&) {
      // If this is the right separator, reading the whole file reports it.
    }
  }
  return {};
}

}  // namespace

Heading Heading::of(std::string_view cell) {
  const std::string text = plain(cell);
  const std::size_t open = text.find_first_of("([");
  if (open != nowhere && text.find_first_of(")]") == text.size() - 1) {
    return {text.substr(0, open), text.substr(open + 1, text.size() - open - 2)};
  }
  const std::size_t comma = text.find(", ");
  if (comma != nowhere && unit_of(text.substr(comma + 2))) {
    return {text.substr(0, comma), text.substr(comma + 2)};
  }
  return {text, ""};
}

std::optional<Header> find_header(std::string_view text, std::string_view separators,
                                  const Place& file, const std::vector<Wanted>& wanted) {
  constexpr std::size_t longest_heading = 80;
  std::optional<Header> best;
  int best_score = 0;
  const std::vector<Sought> sought(wanted.begin(), wanted.end());
  for (const char separator : separators) {
    const Grid grid = top_rows(text, separator, file);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      std::vector<Candidate> headings;
      // A row such as "Time,12:30" above the table is a worse header than one of words alone.
      int score = 0;
      for (std::size_t column = 0; column < grid.width(row); ++column) {
        const std::string cell = grid.cell(row, column);
        headings.emplace_back(cell.size() <= longest_heading ? Heading::of(cell) : Heading());
        if (Numeral::of(cell)) score = -1;
      }
      Header header{separator, row};
      for (const Sought& column : sought) {
        score += header.matches.emplace_back(match(headings, column)) ? 2 : 0;
      }
      if (score > best_score) {
        best_score = score;
        best = std::move(header);
      }
    }
  }
  return best;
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
