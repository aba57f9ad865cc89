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
  if (estimate["fixed"])
    return markup("{} <span class='unit'>(fixed)</span>", number_text(estimate["value"], 4, unit));
  const Markup low = number_text(estimate["low"], 4), high = number_text(estimate["high"], 4);
  const Markup ends = low.empty() && high.empty() ? markup("no bound")
                      : high.empty()              ? markup("{} or more", low)
                      : low.empty()               ? markup("{} or less", high)
                                                  : markup("{} to {}", low, high);
  return markup("{} <span class='unit'>({})</span>", number_text(estimate["value"], 4, unit), ends);
}

Cell goodness_of(const Stored& fit, double confidence) {
  const auto p_value = fit["p_value"].number();
  if (!p_value)
    return {fit["tested"].truth() == false ? "not tested" : "too few data", Tone::faint};
  return *p_value > 1 - confidence ? Cell("not rejected", Tone::good) : Cell("rejected", Tone::bad);
}

Cell fit_headline(const Stored& result, double confidence) {
  if (const Stored faults = result["growth"]["faults"]) {
    const auto left = [&](const char* key) {
      return significant(std::max(faults[key].value() - result["growth"]["failures"].value(), 0.0),
                         3);
    };
    const std::string text = fmt::format(
        "Estimated faults left: {} ({} {}) by the {} model", left("value"), left("low"),
        faults["high"] ? "to " + left("high") : "or more", result["growth"]["model"].text());
    if (result["growth"]["p_value"].value() <= 1 - confidence) return {text, Tone::faint};
    return {text + ", but a constant failure rate is not ruled out", Tone::warning};
  }
  const std::vector<Stored> fits = result["fits"].items();
  if (fits.empty())
    return {result["growth"] ? "The data show no growth" : "The data give no law", Tone::warning};
  const Tone tone = goodness_of(fits[0], confidence).tone;
  const std::string best = "The best law is " + fits[0].at("law").text();
  if (tone == Tone::good) return {best + ", and the data do not reject it", tone};
  if (fits[0]["tested"].truth() == false) return {best + ", which is not tested", Tone::warning};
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

Markup prediction_table(const Stored& result) {
  const std::string& unit = result["time_unit"].text();
  Grid grid({{"law", "name"}, {"quantity"}, {"value and interval"}});
  for (const Stored& fit : result["fits"].items()) {
    const Markup law = markup("{}", fit.at("law").text());
    for (const Stored& each : fit["reliability"].items())
      grid.add_row(
          {law, markup("reliability at {}", number_text(each["at"], 6, unit)), bounded_text(each)});
    for (const Stored& each : fit["quantiles"].items()) {
      grid.add_row({law, markup("{}% failed by", significant(100 * each["at"].value(), 6)),
                    bounded_text(each, unit)});
    }
  }
  return grid.table();
}

Markup growth_table(const Stored& growth, const std::string& unit) {
  Grid grid({{"model", "name"},
             {"parameters"},
             {"failure rate now"},
             {"further test time"},
             {"log-likelihood"},
             {"p-value of a constant rate"}});
  for (const Stored& model : growth["models"].items()) {
    Markup parameters;
    for (const Stored& each : model["parameters"].members())
      parameters += markup("<div>{} {}</div>", each.key(), bounded_text(each));
    const Stored time = model["further_time"];
    grid.add_row({markup("{}", model["model"].text()), parameters,
                  bounded_text(model["present_rate"], "/" + unit),
                  time && !time["value"] ? markup("never") : bounded_text(time, unit),
                  number_text(model["log_likelihood"], 5), number_text(model["p_value"], 2)});
  }
  return grid.table();
}

Markup column_table(const Stored& result) {
  Grid grid({{"heading", "name"}, {"read as"}});
  for (const Stored& column : result["columns"].items())
    grid.add_row({markup("{}", column["heading"].text()), markup("{}", column["read_as"].text())});
  return grid.table();
}

/// Results that list no `models` have only this one.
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
              section("Predictions", prediction_table(result)) +
              section("With the uncertainty of the fit",
                      wrapped("<p><code>{}</code></p>",
                              markup("{}", result["uncertain_lines"]["parameters"].text())) +
                          wrapped("<p><code>{}</code></p>",
                                  markup("{}", result["uncertain_lines"]["life"].text()))) +
              (result["growth"]["models"]
                   ? section("Models of growth, best first", growth_table(result["growth"], unit))
                   : section("Jelinski-Moranda model", growth_facts(result["growth"], unit))) +
              gallery(fit_figures(result, significant(100 * confidence, 6) + "% interval")) +
              section("Data", data_facts(result, unit) + column_table(result))};
}

}  // namespace relsim::cli::html
