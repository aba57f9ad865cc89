#include "cli/report/result_text.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "cli/report/table.hpp"
#include "sim/study/compare.hpp"

namespace relsim::cli {
namespace {

std::string label_of(const MeasureResult& measure) {
  return measure.at ? fmt::format("{}({})", measure.name, significant(*measure.at, 6))
                    : measure.name;
}

Cell verdict_cell(Verdict verdict) {
  const Tone tone = verdict == Verdict::agrees         ? Tone::good
                    : verdict == Verdict::differs      ? Tone::bad
                    : verdict == Verdict::inconclusive ? Tone::warning
                                                       : Tone::faint;
  return {std::string(name_of(verdict)), tone};
}

Cell claim_cell(const std::optional<ClaimResult>& claim) {
  if (!claim) return {};
  if (!claim->holds) return {"unchecked", Tone::faint};
  return *claim->holds ? Cell("holds", Tone::good) : Cell("fails", Tone::bad);
}

/// "87% below", or "a factor of 50 above" where a percentage would be hard to picture.
std::string how_far(double value, double truth) {
  const char* side = value > truth ? "above" : "below";
  if (truth == 0) return fmt::format("{} {}", significant(std::abs(value), 3), side);
  const double factor = std::max(value / truth, truth / value);
  if (factor >= 10 && std::isfinite(factor)) {
    return fmt::format("a factor of {} {}", significant(factor, 3), side);
  }
  return fmt::format("{}% {}", significant(100 * std::abs(value / truth - 1), 2), side);
}

std::string failed_claim_text(const MeasureResult& measure) {
  const bool is_exact = measure.solution.exact.has_value();
  const Exact truth = is_exact ? *measure.solution.exact : Exact{measure.estimate->value};
  const double claimed = measure.claim->value;
  const std::string start =
      fmt::format("the claim {} fails: ", value_text(measure.kind, {claimed}));
  const char* source = is_exact ? "exact" : "simulated";
  if (measure.kind == MeasureKind::probability && truth.value > 0.5) {
    const double rest = truth.complement.value_or(1 - truth.value);
    return fmt::format("{}its complement {} is {} the {} {}", start, significant(1 - claimed, 4),
                       how_far(1 - claimed, rest), source, significant(rest, 4));
  }
  return fmt::format("{}it is {} the {} {}", start, how_far(claimed, truth.value), source,
                     significant(truth.value, is_exact ? 7 : 4));
}

std::string difference_text(const MeasureResult& measure) {
  const double gap = difference(*measure.estimate, *measure.solution.exact);
  const double error = measure.estimate->std_error;
  return fmt::format("the estimate is {}{} {} the exact value",
                     significant(std::abs(gap) / (error > 0 ? error : 1), 3),
                     error > 0 ? " standard errors" : "", gap > 0 ? "above" : "below");
}

/// The lines under the table. Measures with the same remark share a line.
class Remarks {
 public:
  void add(const MeasureResult& measure, const std::string& text, Tone tone) {
    auto same = std::find_if(remarks_.begin(), remarks_.end(),
                             [&](const Remark& remark) { return remark.text == text; });
    if (same == remarks_.end()) same = remarks_.insert(same, {text, tone});
    same->labels.push_back(label_of(measure));
  }

  [[nodiscard]] std::string text(bool colour) const {
    constexpr std::size_t most_named = 3;
    std::string lines;
    for (const Remark& remark : remarks_) {
      const std::size_t count = remark.labels.size();
      const std::string labels = count <= most_named
                                     ? fmt::format("{}", fmt::join(remark.labels, ", "))
                                     : fmt::format("{} and {} more", remark.labels[0], count - 1);
      lines += "  " + styled(labels + ": " + remark.text, remark.tone, colour) + "\n";
    }
    return lines;
  }

 private:
  struct Remark {
    std::string text;
    Tone tone;
    std::vector<std::string> labels;
  };
  std::vector<Remark> remarks_;
};

void add_remarks(const MeasureResult& measure, Sides sides, Remarks& remarks) {
  if (measure.verdict == Verdict::differs)
    remarks.add(measure, difference_text(measure), Tone::bad);
  if (measure.claim && measure.claim->holds == false) {
    remarks.add(measure, failed_claim_text(measure), Tone::bad);
  }
  if (measure.estimate && !measure.estimate->doubt.empty()) {
    remarks.add(measure, measure.estimate->doubt, Tone::warning);
  }
  if (!measure.no_estimate.empty()) {
    remarks.add(measure, "no estimate: " + measure.no_estimate, Tone::warning);
  }
  if (!measure.solution.exact && sides != Sides::simulated_only) {
    remarks.add(measure, "no exact value: " + measure.solution.no_exact, Tone::faint);
  }
  for (const Approximation& approximation : measure.solution.approximations) {
    remarks.add(
        measure,
        fmt::format("approximation {} ({})", value_text(measure.kind, {approximation.value}, 4),
                    approximation.method),
        Tone::faint);
  }
}

std::vector<Cell> row_of(const MeasureResult& measure, const ScenarioResult& result, Sides sides) {
  const auto& exact = measure.solution.exact;
  std::vector<Cell> row(7);
  row[0] = label_of(measure);
  if (sides != Sides::exact_only) {
    row[1].text = measure.estimate ? estimate_text(measure.kind, *measure.estimate) : "-";
  }
  if (sides != Sides::simulated_only) row[2].text = exact ? value_text(measure.kind, *exact) : "-";
  row[3] = unit_text(measure.kind, result.time_unit);
  if (sides == Sides::both) row[4] = verdict_cell(measure.verdict);
  row[5] = claim_cell(measure.claim);
  if (exact) row[6] = {exact->method, Tone::faint};
  return row;
}

std::string effort_text(const PointResult& point, Sides sides) {
  if (sides == Sides::exact_only) return "solved in " + duration_text(point.seconds);
  return fmt::format("{} replications, {} events, seed {}, {}", grouped(point.replications),
                     grouped(point.events), point.seed, duration_text(point.seconds));
}

std::string point_text(const PointResult& point, const ScenarioResult& result, Sides sides,
                       bool colour) {
  Table table({"measure", fmt::format("estimate ({:g}%)", 100 * result.confidence), "exact", "unit",
               "verdict", "claim", "exact method"});
  Remarks remarks;
  for (const MeasureResult& measure : point.measures) {
    table.add_row(row_of(measure, result, sides));
    add_remarks(measure, sides, remarks);
  }
  std::string text = table.text(colour) + "\n" + remarks.text(colour);
  for (const std::string& note : point.notes)
    text += "  " + styled(note, Tone::warning, colour) + "\n";
  return text + "  " + styled(effort_text(point, sides), Tone::faint, colour) + "\n";
}

}  // namespace

std::string result_text(const ScenarioResult& result, Sides sides, bool colour) {
  std::string text = fmt::format("{}  {}\n", styled(result.title, Tone::strong, colour),
                                 styled("(" + result.file + ")", Tone::faint, colour));
  for (const PointResult& point : result.points) {
    text += "\n" + point_text(point, result, sides, colour);
  }
  if (result.status == Status::unfinished) {
    text += "  " +
            styled("Unfinished: the time budget ran out. Give it more with --max-time.",
                   Tone::warning, colour) +
            "\n";
  }
  return text;
}

}  // namespace relsim::cli
