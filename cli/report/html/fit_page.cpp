#include "cli/report/html/fit_figures.hpp"
#include "cli/report/html/grid.hpp"
#include "cli/report/html/pages.hpp"
#include "cli/report/html/verdicts.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

Markup number_text(const Stored& number, int digits, const std::string& unit = "") {
  if (!number) return {};
  return markup("{}{}{}", significant(number.value(), digits), unit.empty() ? "" : " ", unit);
}

/// A missing end is no bound.
Markup bounded_text(const Stored& estimate, const std::string& unit = "") {
  if (!estimate["value"]) return {};
  const Markup low = number_text(estimate["low"], 4), high = number_text(estimate["high"], 4);
  const Markup ends = low.empty() && high.empty() ? markup("no bound")
                      : high.empty()              ? markup("{} or more", low)
                      : low.empty()               ? markup("{} or less", high)
                                                  : markup("{} to {}", low, high);
  return markup("{} <span class='unit'>({})</span>", number_text(estimate["value"], 4, unit), ends);
}

Cell goodness_of(const Stored& fit, double confidence) {
  const auto p_value = fit["p_value"].number();
  if (!p_value) return {"too few data", Tone::faint};
  return *p_value > 1 - confidence ? Cell("not rejected", Tone::good) : Cell("rejected", Tone::bad);
}

Cell fit_headline(const Stored& result, double confidence) {
  if (const Stored faults = result["growth"]["faults"]) {
    const auto left = [&](const char* key) {
      return significant(faults[key].value() - result["growth"]["failures"].value(), 3);
    };
    const std::string text =
        fmt::format("Estimated faults left: {} ({} {})", left("value"), left("low"),
                    faults["high"] ? "to " + left("high") : "or more");
    if (result["growth"]["p_value"].value() <= 1 - confidence) return {text, Tone::faint};
    return {text + ", but a constant failure rate is not ruled out", Tone::warning};
  }
  const std::vector<Stored> fits = result["fits"].items();
  if (fits.empty()) return {"The data give no law", Tone::warning};
  const Tone tone = goodness_of(fits[0], confidence).tone;
  const std::string best = "The best law is " + fits[0].at("law").text();
  if (tone == Tone::good) return {best + ", and the data do not reject it", tone};
  return tone == Tone::bad ? Cell(best + ", but the data reject it", tone)
                           : Cell(best + ", but the data are too few to test it", Tone::warning);
}

Markup law_table(const Stored& result, double confidence) {
  Grid grid(
      {{"law", "name"},
       {fmt::format("parameters{}, {}% interval",
                    result["time_unit"] ? " (times in " + result["time_unit"].text() + ")" : "",
                    significant(100 * confidence, 6))},
       {"mean"},
       {"BIC gap"},
       {"distance"},
       {"p-value"},
       {"test"}});
  const std::vector<Stored> fits = result["fits"].items();
  for (const Stored& fit : fits) {
    Markup parameters;
    for (const Stored& each : fit["parameters"].members())
      parameters += markup("<div>{} {}</div>", each.key(), bounded_text(each));
    const bool is_least = fit["p_value"].value() * (fit["replicates"].value() + 1) < 1.5;
    grid.add_row(
        {markup("{}", fit.at("law").text()), parameters,
         number_text(fit["mean"], 4, result["time_unit"].text()),
         fit["bic"] ? markup("{:.1f}", fit["bic"].value() - fits[0]["bic"].value()) : Markup(),
         number_text(fit["distance"], 3), number_text(fit["p_value"], 2, is_least ? "or less" : ""),
         badge(goodness_of(fit, confidence))});
  }
  return grid.table();
}

Markup growth_facts(const Stored& growth, const std::string& unit) {
  return facts(fact("faults at the start", bounded_text(growth["faults"])) +
               fact("rate of each fault", bounded_text(growth["rate"], "/" + unit)) +
               fact("failure rate now", number_text(growth["present_rate"], 4, "/" + unit)) +
               fact("p-value of a constant rate", number_text(growth["p_value"], 2)));
}

Markup data_facts(const Stored& result, const std::string& unit) {
  const Stored data = result["units"] ? result : result["growth"];
  return facts(fact("file", markup("{}", result["file"].text())) +
               fact("units", number_text(data["units"], 15)) +
               fact("failures", number_text(data["failures"], 15)) +
               fact("total time", number_text(data["total_time"], 6, unit)) +
               fact("sample mean", bounded_text(result["sample"]["mean"], unit)) +
               fact("sample sd", number_text(result["sample"]["sd"], 4, unit)));
}

}  // namespace

Page fit_page(const Stored& result) {
  const double confidence = result["confidence"].number().value_or(0.95);
  const std::string& unit = result["time_unit"].text();
  Markup notes;
  for (const std::string& note : result["notes"].texts())
    notes += markup("<li>{}</li>", sentence(note));
  const Markup line = wrapped("<p class='answer'><code>{}</code></p>",
                              markup("{}", result["scenario_line"].text()));
  return {result["growth"]["faults"] ? "Growth of reliability" : "Laws fitted to life data",
          result["file"].text(),
          banner(fit_headline(result, confidence),
                 line + wrapped("<ul class='remarks'>{}</ul>", notes)) +
              section("Laws, best first", law_table(result, confidence)) +
              section("Jelinski-Moranda model", growth_facts(result["growth"], unit)) +
              gallery(fit_figures(result, significant(100 * confidence, 6) + "% interval")) +
              section("Data", data_facts(result, unit))};
}

}  // namespace relsim::cli::html
