#include "cli/report/state_graph.hpp"

#include <fmt/core.h>

#include "cli/report/numbers.hpp"

namespace relsim::cli {

std::vector<std::string> kolmogorov_equations(const GraphListing& graph, int digits) {
  const Chain& chain = graph.chain;
  const Chain ways_in = chain.reversed();
  const char* const step = chain.is_discrete() ? "(n)" : "";
  std::vector<std::string> equations;
  for (StateIndex state = 0; state < graph.listed.size(); ++state) {
    std::string sum;
    const auto add = [&](double coefficient, StateIndex source) {
      if (coefficient == 0) return;
      sum += fmt::format("{}{} P{}{}", sum.empty() ? "" : " + ", significant(coefficient, digits),
                         source, step);
    };
    add(chain.is_discrete() ? chain.stay_probability(state) : -chain.exit_rate(state), state);
    for (const auto& [source, rate] : ways_in.from(state)) add(rate, source);
    if (sum.empty()) sum += '0';
    equations.push_back(chain.is_discrete() ? fmt::format("P{}(n+1) = {}", state, sum)
                                            : fmt::format("dP{}/dt = {}", state, sum));
  }
  return equations;
}

Drawing drawing_of(const GraphListing& graph) {
  constexpr int digits = 6;
  Drawing drawing{graph.subject};
  if (graph.listed.size() < graph.chain.size()) {
    drawing.title +=
        fmt::format(": the first {} of {} states", graph.listed.size(), graph.chain.size());
  }
  for (StateIndex index = 0; index < graph.listed.size(); ++index) {
    const GraphListing::State& state = graph.listed[index];
    drawing.nodes.push_back({fmt::format("P{}\n{}", index, state.name),
                             state.initial > 0 ? Drawing::Shape::double_oval : Drawing::Shape::oval,
                             !state.up.value_or(true)});
    if (graph.chain.is_discrete() && graph.chain.stay_probability(index) > 0) {
      drawing.lines.push_back(
          {index, index, significant(graph.chain.stay_probability(index), digits)});
    }
    for (const auto& [to, rate] : graph.chain.from(index)) {
      if (to < graph.listed.size()) drawing.lines.push_back({index, to, significant(rate, digits)});
    }
  }
  return drawing;
}

Drawing small_drawing_of(const GraphListing& graph, const std::string& time_unit) {
  Drawing drawing = drawing_of(graph);
  drawing.title = "State graph";
  drawing.caption =
      (graph.chain.is_discrete() ? "Probabilities per step" : "Rates per " + time_unit) +
      ". Down states are shaded, and it starts in one with two rings.";
  for (std::size_t index = 0; index < graph.listed.size(); ++index) {
    std::string& label = drawing.nodes[index].label = graph.listed[index].name;
    for (std::size_t at = 0; (at = label.find("; ", at)) != std::string::npos;)
      label.replace(at, 2, "\n");
  }
  return drawing;
}

}  // namespace relsim::cli
