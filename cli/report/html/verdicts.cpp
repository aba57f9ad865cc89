#include "cli/report/html/verdicts.hpp"

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {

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

std::string outcome_phrase(const OutcomeCounts& counts, Tone tone, bool is_one_scenario) {
  std::string text;
  for (std::size_t i = 0; i < outcome_count; ++i) {
    const std::size_t count = counts[static_cast<Outcome>(i)];
    const OutcomeTraits& traits = traits_of(static_cast<Outcome>(i));
    if (count == 0 || traits.tone != tone) continue;
    const bool is_alone = is_one_scenario && count == 1 && traits.alone != nullptr && text.empty();
    text += (text.empty() ? "" : ", ") +
            (is_alone ? traits.alone : counted(count, traits.one, traits.many));
  }
  return text;
}

Cell headline_of(const OutcomeCounts& counts, bool is_one_scenario) {
  for (const Tone tone : {Tone::bad, Tone::warning}) {
    const std::string text = outcome_phrase(counts, tone, is_one_scenario);
    if (!text.empty()) return {text, tone};
  }
  const std::size_t solved = counts[Outcome::exact_only],
                    simulated = counts[Outcome::estimate_only];
  const std::size_t structural = counts[Outcome::structural];
  if (counts[Outcome::agrees] > 0) {
    return {solved + simulated + structural == 0
                ? "Simulation and exact values agree"
                : "Simulation and exact values agree where both exist",
            Tone::good};
  }
  if (const std::size_t holds = counts[Outcome::claim_holds]; holds > 0)
    return {counted(holds, "claim holds", "claims hold"), Tone::good};
  if (simulated > 0) return {"Simulated, and not checked against exact values", Tone::faint};
  if (solved > 0) return {"Solved exactly, and not simulated", Tone::faint};
  return {
      structural > 0 ? "Fixed by the model's structure, and not simulated" : "Nothing was measured",
      Tone::faint};
}

Markup outcome_list(const OutcomeCounts& counts) {
  Markup items;
  for (std::size_t i = 0; i < outcome_count; ++i) {
    const std::size_t count = counts[static_cast<Outcome>(i)];
    const OutcomeTraits& traits = traits_of(static_cast<Outcome>(i));
    if (count == 0) continue;
    items += markup("<li class='{}'><b>{}</b> {}</li>", class_of(traits.tone), grouped(count),
                    count == 1 ? traits.one : traits.many);
  }
  return wrapped("<ul class='counts'>{}</ul>", items);
}

}  // namespace relsim::cli::html
