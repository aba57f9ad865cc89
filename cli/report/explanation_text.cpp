#include <algorithm>

#include <fmt/format.h>

#include "cli/report/explanation_report.hpp"
#include "cli/report/figures_text.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/state_graph.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

constexpr int explained_digits = 6;

std::string number_text(const std::optional<double>& value) {
  return value ? significant(*value, explained_digits) : "";
}

std::string probability_text(Probability probability) {
  return value_text(MeasureKind::probability, Exact::of(probability, ""), explained_digits);
}

std::string with_commas(std::string count) {
  for (auto place = std::ssize(count) - 3; place > 0; place -= 3) count.insert(place, 1, ',');
  return count;
}

/// Writes a run of copies as one: "fan[1]", "fan[2]" and "fan[3]" become "fan[1..3]".
std::vector<std::string> with_runs_joined(const std::vector<std::string>& names) {
  std::vector<std::string> joined;
  for (std::size_t first = 0, last = 0; first < names.size(); first = ++last) {
    const std::string& name = names[first];
    const std::size_t open = name.rfind('['), close = name.rfind(']');
    if (open > close || close == std::string::npos) {
      joined.push_back(name);
      continue;
    }
    const auto number = static_cast<std::size_t>(std::atoll(name.c_str() + open + 1));
    const auto copy = [&](const std::string& which) {
      return name.substr(0, open + 1) + which + name.substr(close);
    };
    while (last + 1 < names.size() &&
           names[last + 1] == copy(std::to_string(number + last + 1 - first)))
      ++last;
    joined.push_back(last == first ? name
                                   : copy(fmt::format("{}..{}", number, number + last - first)));
  }
  return joined;
}

std::string item_text(const Structure::Set& set) {
  return fmt::format("{{{}}}", fmt::join(with_runs_joined(set), ", "));
}

std::string item_text(const Structure::Term& term) {
  std::vector<std::string> factors;
  for (const auto& [part, up] : term) factors.push_back(up ? part : "(not " + part + ")");
  return factors.empty() ? "1" : fmt::format("{}", fmt::join(with_runs_joined(factors), " "));
}

std::string sizes_text(const Structure& structure) {
  std::vector<std::string> counts;
  for (const auto& [size, count] : structure.cuts_by_size) {
    const std::string number =
        count < 0x1p53 ? grouped(static_cast<std::uint64_t>(count)) : significant(count, 6);
    counts.push_back(fmt::format("{} of {} part{}", number, size, size == 1 ? "" : "s"));
  }
  if (structure.has_larger_cuts) counts.emplace_back("and larger ones");
  return fmt::format("{}", fmt::join(counts, ", "));
}

class Writer {
 public:
  Writer(const ExplanationReport& report, bool colour) : report_(report), colour_(colour) {}

  std::string text() {
    const Explanation& explanation = report_.explanation;
    text_ =
        styled(report_.title.empty() ? report_.file : report_.title, Tone::strong, colour_) + "\n";
    for (const Structure& structure : explanation.structures) add_structure(structure);
    if (explanation.importance) add_importance(*explanation.importance);
    if (explanation.breakdown)
      text_ += breakdown_text(*explanation.breakdown, report_.time_unit, colour_);
    text_ += queue_figures_text(explanation.queues, report_.time_unit, colour_);
    for (const GraphListing& graph : explanation.graphs) add_graph(graph);
    if (!explanation.notes.empty() || !explanation.left_out.empty()) text_ += '\n';
    for (const std::string& note : explanation.notes) text_ += printable(note) + "\n";
    for (const std::string& note : explanation.left_out) text_ += printable(note) + "\n";
    return text_;
  }

 private:
  void add_heading(const std::string& heading, const std::string& detail) {
    text_ += heading_text(heading, detail, colour_);
  }

  void add_line(const std::string& line) { text_ += "  " + printable(line) + "\n"; }

  template <class Item>
  void add_listing(const std::string& heading, const Listing<Item>& listing, const char* which) {
    if (!listing.missing.empty()) return add_heading(heading, "not found, as " + listing.missing);
    std::string detail = with_commas(listing.count);
    if (!listing.listed.empty() && std::to_string(listing.listed.size()) != listing.count) {
      detail +=
          fmt::format(", of which the {} {} (--limit lists more)", which, listing.listed.size());
    }
    add_heading(heading, detail);
    for (const Item& item : listing.listed) add_line(item_text(item));
  }

  void add_structure(const Structure& structure) {
    const std::string where = structure.phase.empty() ? "" : " in " + structure.phase;
    add_listing("Minimal paths" + where, structure.paths, "smallest");
    add_listing("Minimal cuts" + where, structure.cuts, "smallest");
    if (!structure.cuts_by_size.empty()) add_heading("Cuts by size" + where, sizes_text(structure));
    add_listing("Terms of the orthogonal form" + where, structure.orthogonal_form, "first");
  }

  void add_bounds(const Importance& importance) {
    if (const auto& bounds = importance.bounds) {
      add_heading(
          "Bounds on being up",
          fmt::format("at least {} by the cuts, at most {} by the paths",
                      probability_text(bounds->by_cuts), probability_text(bounds->by_paths)));
    } else if (!importance.no_bounds.empty()) {
      add_heading("Bounds on being up", "none, as " + importance.no_bounds);
    }
  }

  void add_importance(const Importance& importance) {
    if (importance.rows.empty())
      return add_heading("Importance", "not found, as " + importance.missing);
    std::string detail = "in the long run";
    if (const auto time = importance.at.time) {
      detail = fmt::format("at {} {}", significant(*time, explained_digits), report_.time_unit);
    }
    if (importance.system_up) {
      detail +=
          ", when the system is up with probability " + probability_text(*importance.system_up);
    }
    add_heading("Importance", detail);
    Table table({"part", "up", "Birnbaum", "structural weight", "contribution", "criticality",
                 "share of failures", "RAW", "RRW"});
    for (const Importance::Row& row : importance.rows) {
      table.add_row({row.copies > 1 ? fmt::format("{} x {}", row.name, row.copies) : row.name,
                     row.up ? probability_text(*row.up) : "", number_text(row.birnbaum),
                     number_text(row.structural_weight), number_text(row.contribution),
                     number_text(row.criticality),
                     row.failure_share ? significant(100 * *row.failure_share, 4) + "%" : "",
                     number_text(row.achievement_worth), number_text(row.reduction_worth)});
    }
    text_ += table.text(colour_);
    if (!importance.missing.empty())
      add_line("The rest is not found, as " + importance.missing + ".");
    add_bounds(importance);
  }

  void add_graph(const GraphListing& graph) {
    const std::string heading = "State graph of " + graph.subject;
    if (!graph.missing.empty()) return add_heading(heading, "none, as " + graph.missing);
    std::string detail =
        grouped(graph.chain.size()) + (graph.chain.size() == 1 ? " state" : " states");
    if (!graph.listed.empty() && graph.listed.size() < graph.chain.size()) {
      detail += fmt::format(", of which the first {} (--limit lists more)", graph.listed.size());
    }
    if (!graph.chain.is_discrete()) detail += "; rates are per " + report_.time_unit;
    add_heading(heading, detail);
    if (graph.listed.empty()) return;
    Table table({"", "state", "", "at the start", "long run"});
    for (std::size_t index = 0; index < graph.listed.size(); ++index) {
      const GraphListing::State& state = graph.listed[index];
      const Cell condition = !state.up ? Cell() : *state.up ? Cell("up") : Cell("down", Tone::bad);
      table.add_row({fmt::format("P{}", index), state.name, condition,
                     state.initial > 0 ? significant(state.initial, explained_digits) : "",
                     number_text(state.long_run)});
    }
    text_ += table.text(colour_) + "\n";
    for (const std::string& equation : kolmogorov_equations(graph, explained_digits))
      add_line(equation);
  }

  const ExplanationReport& report_;
  bool colour_;
  std::string text_;
};

}  // namespace

std::string explanation_text(const ExplanationReport& report, bool colour) {
  return Writer(report, colour).text();
}

}  // namespace relsim::cli
