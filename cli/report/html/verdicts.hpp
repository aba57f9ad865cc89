#pragma once

#include <string>

#include "cli/report/html/markup.hpp"
#include "cli/report/outcome.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli::html {

/// The class of the style sheet.
const char* class_of(Tone tone);

/// A word in its tone, with a sign that tells the tone without colour. An empty cell gives nothing.
Markup badge(const Cell& cell);

/// The box at the top of a page.
Markup banner(const Cell& headline, const Markup& below);

/// Whether its verdict is `differs` or its claim fails.
bool is_refuted(const MeasureResult& measure);

/// Words the outcomes of one tone: "5 estimates agree, 1 claim holds".
std::string outcome_phrase(const OutcomeCounts& counts, Tone tone, bool is_one_scenario);
/// Says the gravest things that there are to say, in a few words.
Cell headline_of(const OutcomeCounts& counts, bool is_one_scenario);
/// Lists each outcome that occurs, with its count.
Markup outcome_list(const OutcomeCounts& counts);

}  // namespace relsim::cli::html
