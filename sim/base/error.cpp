#include "sim/base/error.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"

namespace relsim {
namespace {

/// A message may quote a value of any length.
constexpr std::size_t longest_message = 2000;
constexpr std::size_t longest_compared = 80;

std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

/// Insertions, deletions, changes and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::array<std::array<std::size_t, longest_compared + 1>, longest_compared + 1> cost;
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[from.size()][to.size()];
}

}  // namespace

Place Place::of(std::string source_name) {
  return {std::make_shared<const std::string>(std::move(source_name))};
}

std::string Place::text() const {
  const std::string name = source ? *source : "relsim";
  return line > 0 ? fmt::format("{}:{}:{}", name, line, column) : name;
}

InputError::InputError(const Place& place, const std::string& message)
    : std::runtime_error(place.text() + ": " + shortened(message, longest_message)) {}

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "none is defined";
  const std::string* nearest = nullptr;
  std::size_t least = (word.size() + 1) / 3 + 1;
  for (const std::string& candidate : known) {
    if (std::max(word.size(), candidate.size()) > longest_compared) continue;
    const std::size_t distance = edit_distance(lower_case(word), lower_case(candidate));
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  if (nearest != nullptr) return fmt::format("did you mean `{}`?", *nearest);
  return "use " + quoted_list(known);
}

std::string quoted_list(const std::vector<std::string>& words, std::string_view conjunction) {
  constexpr std::size_t max_listed = 32;
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i == max_listed) return fmt::format("{} {} {} more", list, conjunction, words.size() - i);
    if (i > 0) list += i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction);
    list += "`" + words[i] + "`";
  }
  return list;
}

}  // namespace relsim
