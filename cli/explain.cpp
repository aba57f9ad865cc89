#include <memory>

#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/options.hpp"
#include "cli/output.hpp"
#include "cli/report/dot.hpp"
#include "cli/report/explanation_report.hpp"
#include "cli/report/state_graph.hpp"
#include "cli/scenario_inputs.hpp"
#include "models/kinds.hpp"
#include "sim/study/illustrations.hpp"

namespace relsim::cli {
namespace {

constexpr int max_routes_listed = 1'000'000;

struct ExplainOptions {
  std::string file;
  OverrideOptions changes;
  std::optional<std::string> at, limit, json, dot_structure, dot_graph;
  bool quiet = false;

  std::vector<Argument> arguments() {
    return {{"scenario", "FILE", "A scenario file", &file},
            {"--at", "TIME",
             "Weigh the parts at this time, or in the `long-run` (as the measures do)", &at},
            {"--limit", "N", "List at most this many paths, cuts, terms, graphs and states (20)",
             &limit},
            {"--json", "FILE", "Write the explanation as JSON; - is standard output", &json},
            {"--dot-structure", "FILE", "Write the structure for Graphviz", &dot_structure},
            {"--dot-graph", "FILE", "Write the state graphs for Graphviz", &dot_graph},
            changes.set_argument(),
            {"--max-time", "TIME", "Give up what is not found by then", &changes.run["max_time"]},
            {"--quiet", "", "Print nothing but errors", &quiet}};
  }

  void check_files(const Scenario& scenario) const {
    CommandFiles files;
    files.add_input({file});
    files.add_inputs(data_files_of(scenario));
    files.add_output("--json", json);
    files.add_output("--dot-structure", dot_structure);
    files.add_output("--dot-graph", dot_graph);
    files.check();
  }

  [[nodiscard]] bool prints_text() const {
    return !quiet && json != standard_output && dot_structure != standard_output &&
           dot_graph != standard_output;
  }

  [[nodiscard]] ExplainRequest request(const Design& design) const {
    ExplainRequest result = request_for(design);
    if (limit) result.limit = flag_field("--limit", *limit).integer(0, max_routes_listed);
    if (at) result.at = Moment{};
    if (at && at != "long-run")
      result.at->time = flag_field("--at", *at).with_scope(design.scope).time();
    return result;
  }
};

std::vector<Drawing> graph_drawings(const Explanation& explanation) {
  std::vector<Drawing> drawings;
  std::string reason = "this model has no state graph";
  for (const GraphListing& graph : explanation.graphs) {
    if (graph.missing.empty()) drawings.push_back(drawing_of(graph));
    reason = graph.missing;
  }
  if (drawings.empty()) throw InputError(Place::of("--dot-graph"), reason + "; drop the flag");
  return drawings;
}

int explain(const ExplainOptions& options) {
  const Scenario scenario =
      Scenario::load(options.file, model_kinds(), options.changes.overrides());
  const Design design = scenario.design();
  options.check_files(scenario);
  const Deadline deadline = Deadline::after(design.settings.max_seconds);
  ExplanationReport report{options.file, scenario.title(), scenario.time_unit().name,
                           design.model->explain(options.request(design), deadline)};
  if (!design.scope->uncertain.empty())
    report.explanation.notes.emplace_back("The uncertain parameters are at their medians.");
  const Explanation& explanation = report.explanation;
  if (options.at && !explanation.importance) {
    throw InputError(Place::of("--at"), "this model has no parts to weigh; drop the flag");
  }
  if (options.dot_structure && explanation.drawings.empty()) {
    throw InputError(Place::of("--dot-structure"), "this model has no structure; drop the flag");
  }
  if (options.dot_graph) write_output(*options.dot_graph, dot_text(graph_drawings(explanation)));
  if (options.dot_structure) write_output(*options.dot_structure, dot_text(explanation.drawings));
  if (options.json) write_output(*options.json, explanation_json(report));
  if (options.prints_text()) print(explanation_text(report, wants_colour()));
  return deadline.passed() ? exit_unfinished : exit_all_well;
}

}  // namespace

Command explain_command() {
  const auto options = std::make_shared<ExplainOptions>();
  return {"explain", "Show cuts, the importance of parts, state graphs, or the loads of queues",
          options->arguments(), [options] { return explain(*options); }};
}

}  // namespace relsim::cli
