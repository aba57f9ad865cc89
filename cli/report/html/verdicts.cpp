#include "cli/report/html/verdicts.hpp"

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

struct OutcomeWords {
  const char* one;
  const char* many;
  Tone tone;
  const char* alone = nullptr;  ///< If there is only one scenario.
};

/// In the order of `Outcome`.
constexpr std::array<OutcomeWords, 14> outcome_words{{
    {"scenario has an error", "scenarios have errors", Tone::bad, "The scenario has an error"},
    {"estimate differs", "estimates differ", Tone::bad},
    {"claim fails", "claims fail", Tone::bad},
    {"search found no design", "searches found no design", Tone::bad, "No design was found"},
    {"scenario is unfinished", "scenarios are unfinished", Tone::warning, "The run is unfinished"},
    {"estimate is inconclusive", "estimates are inconclusive", Tone::warning},
    {"estimate is doubtful", "estimates are doubtful", Tone::warning},
    {"measure has no value", "measures have no value", Tone::warning},
    {"estimate agrees", "estimates agree", Tone::good},
    {"claim holds", "claims hold", Tone::good},
    {"design chosen", "designs chosen", Tone::good},
    {"value by structure alone", "values by structure alone", Tone::faint},
    {"exact value alone", "exact values alone", Tone::faint},
    {"estimate alone", "estimates alone", Tone::faint},
}};

}  // namespace

const char* class_of(Tone tone) {
  constexpr std::array names{"plain", "strong", "faint", "good", "warning", "bad"};
  return names.at(static_cast<std::size_t>(tone));
}

Markup badge(const Cell& cell) {
  return cell.text.empty()
             ? Markup()
             : markup("<span class='badge {}'>{}</span>", class_of(cell.tone), cell.text);
}

Markup banner(const Cell& headline, const Markup& below) {
  return markup("<section class='banner {}'><p class='headline'>{}</p>{}</section>\n",
                class_of(headline.tone), headline.text, below);
}

bool is_refuted(const MeasureResult& measure) {
  return measure.verdict == Verdict::differs || (measure.claim && measure.claim->holds == false);
}

Verdicts::Verdicts(const ScenarioView& view) : scenarios_(1) {
  if (view.result.status != Status::done)
    add(view.result.status == Status::unfinished ? Outcome::unfinished : Outcome::error);
  for (const Stored& sizing : view.sizings) {
    if (sizing) add(sizing.at("feasible").truth() == true ? Outcome::sized : Outcome::infeasible);
  }
  for (const PointResult& point : view.result.points) {
    for (const MeasureResult& measure : point.measures) add(measure);
  }
}

void Verdicts::add(const MeasureResult& measure) {
  add(outcome_of(measure));
  if (measure.claim && measure.claim->holds)
    add(*measure.claim->holds ? Outcome::claim_holds : Outcome::claim_fails);
}

Verdicts& Verdicts::operator+=(const Verdicts& more) {
  for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] += more.counts_[i];
  scenarios_ += more.scenarios_;
  return *this;
}

std::string Verdicts::phrase(Tone tone) const {
  std::string text;
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    const OutcomeWords& words = outcome_words.at(i);
    if (counts_[i] == 0 || words.tone != tone) continue;
    const bool is_alone =
        scenarios_ == 1 && counts_[i] == 1 && words.alone != nullptr && text.empty();
    text += (text.empty() ? "" : ", ") +
            (is_alone ? words.alone : counted(counts_[i], words.one, words.many));
  }
  return text;
}

Cell Verdicts::headline() const {
  for (const Tone tone : {Tone::bad, Tone::warning}) {
    if (const std::string text = phrase(tone); !text.empty()) return {text, tone};
  }
  const std::size_t solved = count(Outcome::exact_only), simulated = count(Outcome::estimate_only);
  const std::size_t structural = count(Outcome::structural);
  if (count(Outcome::agrees) > 0) {
    return {solved + simulated + structural == 0
                ? "Simulation and exact values agree"
                : "Simulation and exact values agree where both exist",
            Tone::good};
  }
  if (const std::size_t holds = count(Outcome::claim_holds); holds > 0)
    return {counted(holds, "claim holds", "claims hold"), Tone::good};
  if (simulated > 0) return {"Simulated, and not checked against exact values", Tone::faint};
  if (solved > 0) return {"Solved exactly, and not simulated", Tone::faint};
  return {
      structural > 0 ? "Fixed by the model's structure, and not simulated" : "Nothing was measured",
      Tone::faint};
}

Markup Verdicts::counts() const {
  Markup items;
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    const OutcomeWords& words = outcome_words.at(i);
    if (counts_[i] == 0) continue;
    items += markup("<li class='{}'><b>{}</b> {}</li>", class_of(words.tone), grouped(counts_[i]),
                    counts_[i] == 1 ? words.one : words.many);
  }
  return wrapped("<ul class='counts'>{}</ul>", items);
}

}  // namespace relsim::cli::html
