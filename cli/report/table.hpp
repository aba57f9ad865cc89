#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace relsim::cli {

/// The tones that call for attention come last, and the gravest at the end.
enum class Tone { plain, strong, faint, good, warning, bad };

/// The text with control characters replaced, so that a name cannot drive the terminal.
std::string printable(std::string_view text);

/// Returns the printable text, in the tone's colour if `colour`.
std::string styled(std::string_view text, Tone tone, bool colour);

/// A line of its own, indented like a table's.
inline std::string indented(std::string_view text, Tone tone, bool colour) {
  return "  " + styled(text, tone, colour) + "\n";
}

struct Cell {
  // The constructor is implicit, so that a row can be written as a list of strings.
  Cell(std::string content = "", Tone shade = Tone::plain)
      : text(std::move(content)), tone(shade) {}

  std::string text;
  Tone tone;
};

/// Aligned columns under headings. A column with nothing in it is left out.
class Table {
 public:
  explicit Table(std::vector<std::string> headings) : headings_(std::move(headings)) {}

  void add_row(std::vector<Cell> cells) { rows_.push_back(std::move(cells)); }
  /// Each line is indented by two spaces.
  [[nodiscard]] std::string text(bool colour) const;

 private:
  std::vector<std::string> headings_;
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace relsim::cli
