#include "cli/report/remarks.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "sim/study/compare.hpp"

namespace relsim::cli {
namespace {

/// Words a distance as "87% below", or "a factor of 50 above" where a percentage would be hard to
/// picture.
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

}  // namespace

std::string label_of(const MeasureResult& measure) {
  return measure.at ? fmt::format("{}({})", measure.name, significant(*measure.at, 6))
                    : measure.name;
}

bool shows_verdict(Outcome outcome, Sides sides) {
  return sides == Sides::both || outcome == Outcome::doubtful || outcome == Outcome::structural;
}

std::string doubt_text(const Estimate& estimate) {
  return "the estimate is in doubt: " + estimate.doubt;
}

Cell claim_cell(const std::optional<ClaimResult>& claim) {
  if (!claim) return {};
  if (!claim->holds) return {"unchecked", Tone::faint};
  return *claim->holds ? Cell("holds", Tone::good) : Cell("fails", Tone::bad);
}

void Remarks::add(const MeasureResult& measure, Sides sides, const std::string& where) {
  const std::string label = label_of(measure) + where;
  if (measure.verdict == Verdict::differs) add(label, difference_text(measure), Tone::bad);
  if (measure.claim && measure.claim->holds == false) {
    add(label, failed_claim_text(measure), Tone::bad);
  }
  if (measure.estimate && !measure.estimate->doubt.empty()) {
    add(label, doubt_text(*measure.estimate), Tone::warning);
  }
  if (outcome_of(measure) == Outcome::structural) {
    add(label, "follows from the model's structure; nothing was simulated to check it",
        Tone::faint);
  }
  if (!measure.no_estimate.empty()) {
    add(label, "no estimate: " + measure.no_estimate, Tone::warning);
  }
  if (!measure.solution.exact && sides != Sides::simulated_only) {
    add(label, "no exact value: " + measure.solution.no_exact, Tone::faint);
  }
  // In a sweep each point would have a line of its own for these.
  if (!where.empty()) return;
  for (const Approximation& approximation : measure.solution.approximations) {
    add(label,
        fmt::format("approximation {} ({})", value_text(measure.kind, {approximation.value}, 4),
                    approximation.method),
        Tone::faint);
  }
}

void Remarks::add(const std::string& label, const std::string& text, Tone tone) {
  const auto [found, is_new] = indices_.emplace(text, remarks_.size());
  if (is_new) remarks_.push_back({text, tone});
  remarks_[found->second].labels.push_back(label);
}

std::vector<Cell> Remarks::lines() const {
  constexpr std::size_t max_named = 3;
  constexpr std::size_t max_lines = 40;
  std::vector<Remark> shown = remarks_;
  if (shown.size() > max_lines) {
    std::ranges::stable_sort(shown, std::greater(), &Remark::tone);
    shown.resize(max_lines);
    shown.push_back(
        {"see --json", Tone::faint, {fmt::format("{} more remarks", remarks_.size() - max_lines)}});
  }
  std::vector<Cell> lines;
  for (const Remark& remark : shown) {
    const std::size_t count = remark.labels.size();
    const std::string labels = count <= max_named
                                   ? fmt::format("{}", fmt::join(remark.labels, ", "))
                                   : fmt::format("{} and {} more", remark.labels[0], count - 1);
    lines.emplace_back(labels + ": " + remark.text, remark.tone);
  }
  return lines;
}

std::string Remarks::text(bool colour) const {
  std::string text;
  for (const Cell& line : lines()) text += indented(line.text, line.tone, colour);
  return text;
}

}  // namespace relsim::cli
