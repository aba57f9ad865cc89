#include "cli/report/sizing_text.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

/// Beyond these, parameters go under the sentence and only the first measure is shown.
constexpr std::size_t max_named = 6;
constexpr std::size_t max_measures = 3;
constexpr std::size_t line_width = 96;
constexpr int max_digits = 7;

std::size_t measures_shown(const SizingResult& sizing) {
  return sizing.measures.size() > max_measures ? 1 : sizing.measures.size();
}

/// A long expression is cut at a space.
std::string shortened(const std::string& text) {
  const std::size_t space = text.rfind(' ', line_width / 3);
  return text.size() > line_width / 2 && space != std::string::npos ? text.substr(0, space) + " ..."
                                                                    : text;
}

class SizingWording {
 public:
  SizingWording(const PointResult& point, const std::string& time_unit)
      : point_(&point), sizing_(&*point.sizing), time_unit_(&time_unit) {
    const auto& second = sizing_->runner_up;
    while (second && digits_ < max_digits && needs_more_digits(*second)) ++digits_;
  }

  [[nodiscard]] std::string sentence() const {
    const std::string chosen = subject() + predicate(sizing_->chosen, true);
    if (!sizing_->feasible) {
      const bool is_sure = sizing_->proof != Proof::none;
      return fmt::format("{} {}; at best, {}.",
                         is_sure ? "No design meets" : "No design was found that meets",
                         requirements(), chosen);
    }
    const auto& second = sizing_->runner_up;
    return second ? fmt::format("{}; {}.", chosen, runner_up(*second)) : chosen + ".";
  }

  [[nodiscard]] std::string setting(const TriedDesign& design, std::size_t i) const {
    const SizingResult::Varied& varied = sizing_->varied[i];
    return varied.name + " = " +
           quantity_text({design.parameters[i], varied.dimension}, *time_unit_);
  }

  [[nodiscard]] std::string value(const TriedDesign& design, std::size_t i, int digits) const {
    const auto& found = design.measures[i];
    const MeasureKind kind = sizing_->measures[i].kind;
    if (!found) return "an unknown value";
    if (kind == MeasureKind::bytes) return byte_size(found->value);
    const std::string unit = unit_text(kind, *time_unit_);
    return (found->interval ? "about " : "") +
           value_text(kind, {found->value, "", found->complement}, digits) +
           (unit.empty() ? "" : " " + unit);
  }

 private:
  [[nodiscard]] bool counts() const {
    return sizing_->varied.size() == 1 && !sizing_->varied[0].counts.empty();
  }
  [[nodiscard]] bool is_loss() const {
    return sizing_->measures.size() == 1 && sizing_->measures[0].name.ends_with(".loss");
  }

  [[nodiscard]] std::vector<std::string> values(const TriedDesign& design, int digits) const {
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < measures_shown(*sizing_); ++i)
      texts.push_back(value(design, i, digits));
    return texts;
  }

  /// More digits may be needed to tell the runner-up from the chosen design, and from a round limit
  /// that it just misses.
  [[nodiscard]] bool needs_more_digits(const TriedDesign& second) const {
    const std::vector<std::string> shown = values(second, digits_);
    const bool looks_round = shown == values(second, 1);
    return shown != values(second, max_digits) &&
           (looks_round || shown == values(sizing_->chosen, digits_));
  }

  [[nodiscard]] std::string requirements() const {
    const std::vector<std::string>& all = sizing_->requirements;
    const bool is_short = all.size() == 1 && all[0].size() < line_width / 2;
    return is_short ? all[0] : "the requirements";
  }

  /// Returns a size such as " (10.9 KiB)", if just one memory is measured.
  [[nodiscard]] std::string memory() const {
    const auto& measures = point_->measures;
    if (std::ranges::count(measures, MeasureKind::bytes, &MeasureResult::kind) != 1) return "";
    const MeasureResult& found =
        *std::ranges::find(measures, MeasureKind::bytes, &MeasureResult::kind);
    if (found.solution.exact) return " (" + byte_size(found.solution.exact->value) + ")";
    return found.estimate ? " (" + byte_size(found.estimate->value) + ")" : "";
  }

  [[nodiscard]] std::string subject() const {
    const TriedDesign& design = sizing_->chosen;
    if (counts()) {
      std::string noun = sizing_->varied[0].counts;
      if (design.parameters[0] == 1) noun.pop_back();
      return significant(design.parameters[0], 15) + " " + noun + memory();
    }
    if (sizing_->varied.empty() || sizing_->varied.size() > max_named) {
      return sizing_->feasible ? "The design" : "the design";
    }
    std::vector<std::string> settings;
    for (std::size_t i = 0; i < sizing_->varied.size(); ++i) settings.push_back(setting(design, i));
    return fmt::format("{}{}", fmt::join(settings, ", "), memory());
  }

  [[nodiscard]] std::string runner_up(const TriedDesign& design) const {
    std::vector<std::string> changes;
    for (std::size_t i = 0; i < sizing_->varied.size(); ++i) {
      if (design.parameters[i] != sizing_->chosen.parameters[i])
        changes.push_back(setting(design, i));
    }
    const std::string name = counts() ? significant(design.parameters[0], 15)
                             : changes.size() > max_named
                                 ? "the runner-up"
                                 : fmt::format("{}", fmt::join(changes, ", "));
    return name + (design.invalid.empty() ? predicate(design, false) : " would be invalid");
  }

  [[nodiscard]] std::string predicate(const TriedDesign& design, bool names_measures) const {
    const char* ending = counts() && design.parameters[0] != 1 ? "" : "s";
    std::vector<std::string> results = values(design, digits_);

    for (std::size_t i = 0; i < results.size() && names_measures && !is_loss(); ++i) {
      const auto& found = design.measures[i];
      results[i] = shortened(sizing_->measures[i].name) +
                   (found && !found->interval ? " = " : " of ") + results[i];
    }
    std::string text;
    if (!results.empty()) {
      text =
          fmt::format(" {}{} {}", is_loss() ? "lose" : "give", ending, fmt::join(results, " and "));
    }
    const std::optional<double> cost = shown_cost(design);
    if (cost) {
      const std::string amount =
          significant(*cost, sizing_->events > 0 && !design.cost ? digits_ : max_digits);
      const bool is_gain = sizing_->maximizes && cost == design.objective;
      if (text.empty()) return fmt::format(" {}{} {}", is_gain ? "score" : "cost", ending, amount);
      return fmt::format("{} {} {}", text, is_gain ? "for an objective of" : "at a cost of",
                         amount);
    }
    return text.empty() ? (design.feasible == true ? " will do" : " will not do") : text;
  }

  /// Returns nothing where the text would repeat a parameter or a measure.
  [[nodiscard]] std::optional<double> shown_cost(const TriedDesign& design) const {
    const std::optional<double> cost = design.cost ? design.cost : design.objective;
    const std::string& objective = sizing_->objective;
    const bool is_parameter =
        std::ranges::count(sizing_->varied, objective, &SizingResult::Varied::name) > 0;
    const bool is_measure =
        std::ranges::count(sizing_->measures, objective, &SizingResult::Measure::name) > 0;
    const bool repeats = is_parameter || (is_measure && !design.cost) ||
                         (objective.empty() && sizing_->varied.size() < 2);
    return repeats ? std::nullopt : cost;
  }

  const PointResult* point_;
  const SizingResult* sizing_;
  const std::string* time_unit_;
  int digits_ = 3;
};

std::string settings_text(const SizingResult& sizing, const SizingWording& wording, bool colour) {
  std::string text;
  std::string line;
  for (std::size_t i = 0; i < sizing.varied.size(); ++i) {
    const std::string setting = wording.setting(sizing.chosen, i);
    if (!line.empty() && line.size() + setting.size() > line_width) {
      text += indented(std::exchange(line, "") + ",", Tone::plain, colour);
    }
    line += (line.empty() ? "" : ", ") + setting;
  }
  return text + indented(line, Tone::plain, colour);
}

std::string proof_text(const SizingResult& sizing) {
  const std::string proof = sizing.proof == Proof::none ? "none, this is the best found"
                                                        : std::string(name_of(sizing.proof));
  return fmt::format(
      "proof: {} ({}; {} designs, {}{})", proof, sizing.method, grouped(sizing.designs_tried),
      sizing.events > 0 ? grouped(sizing.events) + " events, " : "", duration_text(sizing.seconds));
}

/// Gives the intervals behind a sentence that says "about".
std::string intervals_text(const SizingResult& sizing, const std::string& time_unit, bool colour) {
  std::string text;
  for (std::size_t i = 0; i < measures_shown(sizing); ++i) {
    const auto interval_of = [&](const TriedDesign& design) -> std::string {
      const auto& found = design.measures[i];
      if (!found || !found->interval) return "";
      return interval_text(sizing.measures[i].kind, *found->interval, time_unit);
    };
    const std::string own = interval_of(sizing.chosen);
    const std::string second = sizing.runner_up ? interval_of(*sizing.runner_up) : "";
    if (own.empty()) continue;
    text += indented(shortened(sizing.measures[i].name) + " lies in " + own +
                         (second.empty() ? "" : ", and for the runner-up in " + second),
                     Tone::faint, colour);
  }
  return text;
}

std::string curve_text(const SizingResult& sizing, const SizingWording& wording, bool colour) {
  const std::size_t measures = measures_shown(sizing);
  std::vector<std::string> headings{sizing.varied.size() == 1 && sizing.objective.empty() ? "spares"
                                                                                          : "cost"};
  for (std::size_t i = 0; i < measures; ++i) headings.push_back(shortened(sizing.measures[i].name));
  headings.emplace_back();
  Table table(headings);
  for (const TriedDesign& design : sizing.curve) {
    const bool is_chosen = design.parameters == sizing.chosen.parameters;
    const Tone tone = is_chosen                 ? Tone::strong
                      : design.feasible == true ? Tone::plain
                                                : Tone::faint;
    std::vector<Cell> row{{significant(design.cost.value_or(0), 7), tone}};
    for (std::size_t i = 0; i < measures; ++i) row.emplace_back(wording.value(design, i, 4), tone);
    row.emplace_back(is_chosen ? "chosen" : "", tone);
    table.add_row(std::move(row));
  }
  return table.text(colour);
}

}  // namespace

std::string interval_text(MeasureKind kind, Interval interval, const std::string& time_unit) {
  int digits = 3;
  const auto end = [&](double value) { return value_text(kind, {value}, digits); };
  while (digits < max_digits && end(interval.low) == end(interval.high)) ++digits;
  const std::string unit = unit_text(kind, time_unit);
  return end(interval.low) + " to " + end(interval.high) + (unit.empty() ? "" : " " + unit);
}

std::string answer_sentence(const PointResult& point, const std::string& time_unit) {
  return SizingWording(point, time_unit).sentence();
}

std::string sizing_text(const PointResult& point, const std::string& time_unit, bool colour) {
  const SizingResult& sizing = *point.sizing;
  const SizingWording wording(point, time_unit);
  std::string text =
      indented(wording.sentence(), sizing.feasible ? Tone::strong : Tone::bad, colour);
  if (sizing.varied.size() > max_named) text += settings_text(sizing, wording, colour);
  text += intervals_text(sizing, time_unit, colour);
  for (const std::string& note : sizing.notes) text += indented(note, Tone::warning, colour);
  text += indented(proof_text(sizing), Tone::faint, colour);
  if (!sizing.curve.empty()) text += "\n" + curve_text(sizing, wording, colour);
  return text;
}

}  // namespace relsim::cli
