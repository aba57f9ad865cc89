#include "sim/input/csv/header.hpp"

#include <algorithm>
#include <unordered_map>

#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

constexpr std::size_t max_rows_searched = 100;
constexpr int rank_of_a_phrase = 1000;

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

std::size_t filled_width(const Grid& grid, std::size_t row) {
  std::size_t width = grid.width(row);
  while (width > 0 && grid.cell(row, width - 1).empty()) --width;
  return width;
}

/// "Life, days" is one heading, though its comma has no quotes around it.
bool is_cut(const Grid& grid, std::size_t row, Language language) {
  if (grid.separator() != ',' || grid.width(row) != 2) return grid.width(row) > 1;
  const Heading second = Heading::of(grid.cell(row, 1), language);
  const bool is_unit = second.words.empty() ? second.unit.has_value() : second.key == second.remark;
  return !is_unit;
}

/// Says how much a row looks like the header.
class HeaderScore {
 public:
  HeaderScore(const std::vector<Wanted>& wanted, const Choices& choices, Language language)
      : wanted_(wanted), choices_(choices), language_(language) {}

  int of(const Grid& grid, std::size_t row) {
    std::vector<bool> found(wanted_.size());
    int chosen = 0;
    bool has_number = false;
    for (std::size_t column = 0; column < grid.width(row); ++column) {
      const std::string cell = grid.cell(row, column);
      if (cell.empty()) continue;
      if (Numeral::of(cell)) {
        has_number = true;
      } else if (choice_for(choices_, cell, nowhere) != nullptr) {
        ++chosen;
      } else if (const std::size_t role = role_of(cell, grid.separator()); role != nowhere) {
        found[role] = true;
      }
    }
    const int matches = chosen + static_cast<int>(std::ranges::count(found, true));
    if (matches == 0) return 0;
    // A row such as "Time,12:30" is a worse header than one of words alone, and so is a title.
    const bool is_title = row + 1 < grid.rows() && filled_width(grid, row) == 1 &&
                          (filled_width(grid, row + 1) > 1 || !Numeral::of(grid.cell(row + 1, 0)));
    return has_number ? matches + 1 : 4 * matches - (is_title ? 1 : 0);
  }

 private:
  std::size_t role_of(const std::string& cell, char separator) {
    // Taking a heading apart is slow, and a header has few that are wanted.
    constexpr std::size_t max_headings = 20'000;
    if (const auto known = roles_.find(cell); known != roles_.end()) return known->second;
    // A whole row, cut at the wrong separator, is no heading.
    const bool holds_separator = cell.find_first_of("\t;") != nowhere && cell.find('=') == nowhere;
    const std::size_t comma = cell.find(',');
    const bool holds_comma = separator != ',' && comma != nowhere && comma < cell.find('(') &&
                             cell.compare(comma, 2, ", ") != 0;
    if (roles_.size() == max_headings || cell.starts_with("# ")) return nowhere;
    if (holds_separator || holds_comma) return nowhere;
    const Heading heading = Heading::of(cell, language_);
    std::size_t best = nowhere;
    int best_rank = rank_of_a_phrase + 1;
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      if (const int rank = wanted_[i].rank(heading).value_or(best_rank); rank < best_rank) {
        best_rank = rank;
        best = i;
      }
    }
    return roles_[cell] = best;
  }

  const std::vector<Wanted>& wanted_;
  const Choices& choices_;
  Language language_;
  std::unordered_map<std::string, std::size_t> roles_;
};

}  // namespace

bool holds_numbers(Wanted::Content content) {
  return content == Wanted::Content::number || dimension_of(content) != Dimension::bare;
}

Dimension dimension_of(Wanted::Content content) {
  using Content = Wanted::Content;
  if (content == Content::time) return Dimension::time;
  if (content == Content::bytes) return Dimension::bytes;
  return content == Content::rate ? Dimension::rate : Dimension::bare;
}

std::optional<int> Wanted::rank(const Heading& heading) const {
  static const WordList small_words = "a the of in to at on for до на в у з с по";
  if (heading.key.empty()) return std::nullopt;
  const bool unit_suits = heading.unit && (heading.unit->dimension() == dimension_of(content) ||
                                           heading.unit->dimension() == Dimension::bare);
  std::string without_unit;
  for (const std::string& word : heading.words) without_unit += word == "in" ? "" : word;
  for (std::size_t i = 0; i <= aliases.size(); ++i) {
    const std::string key = folded(i == 0 ? name : aliases[i - 1]);
    // All aliases are as good, except that some labels name a part better than others.
    const int rank = i == 0 ? 0 : (content == Content::label ? 2 * static_cast<int>(i) : 2);
    if (heading.key == key) return rank;
    if (unit_suits && without_unit == key) return rank + 1;
  }
  if (heading.unit && !unit_suits) return std::nullopt;
  const bool has_key = keys.has_any(heading.words) ||
                       (is_named_by_unit && unit_suits && !heading.unit->name.empty());
  const auto is_known = [&](const std::string& word) {
    return keys.has(word) || companions.has(word) || small_words.has(word) ||
           word == heading.remark;
  };
  if (has_key && std::ranges::all_of(heading.words, is_known)) return rank_of_a_phrase;
  return std::nullopt;
}

const Choices::Column* choice_for(const Choices& choices, std::string_view heading,
                                  std::size_t index) {
  for (const Choices::Column& choice : choices.columns) {
    const bool by_number = index != nowhere && choice.heading == std::to_string(index + 1);
    const std::string key = folded(choice.heading);
    if (by_number || (key.empty() ? choice.heading == heading : key == folded(heading)))
      return &choice;
  }
  return nullptr;
}

std::optional<Header> find_header(std::string_view text, std::string_view separators,
                                  const Place& file, const std::vector<Wanted>& wanted,
                                  const Choices& choices, Language language) {
  HeaderScore score_of(wanted, choices, language);
  std::optional<Header> best;
  int best_score = 0;
  for (const char separator : separators) {
    const Grid grid = top_rows(text, separator, file);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      // Of two separators that show as many columns, the one that cuts the row is right.
      const int score = 2 * score_of.of(grid, row);
      const int cuts = score > 0 && is_cut(grid, row, language) ? 1 : 0;
      if (score + cuts > best_score) {
        best_score = score + cuts;
        best = Header{separator, row};
      }
    }
  }
  return best;
}

}  // namespace relsim::csv
