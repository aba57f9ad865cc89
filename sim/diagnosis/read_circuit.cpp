#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "sim/diagnosis/circuit.hpp"
#include "sim/input/field.hpp"

namespace relsim::diagnosis {
namespace {

using Gate = Circuit::Gate;

constexpr std::size_t max_lines = 1000;
constexpr std::size_t max_inputs_for_all_patterns = 12;

/// The items of a list, of which there is one at least and none twice.
std::vector<Field> distinct_items(const Field& list) {
  std::vector<Field> items = list.items();
  if (items.empty()) list.fail(fmt::format("`{}` is empty; list one at least", list.key()));
  std::set<std::string> seen;
  for (const Field& item : items) {
    if (!seen.insert(item.text()).second)
      item.fail(fmt::format("`{}` is listed twice; keep one", item.text()));
  }
  return items;
}

Gate read_gate(const Field& entry, const Names& lines) {
  const std::vector<std::string> kinds{"and", "or", "xor", "nand", "nor", "xnor", "not", "buffer"};
  const Field inputs = entry.keys(kinds).one_of(kinds);
  const std::string& kind = inputs.key();
  Gate gate{*lines.find(entry.key()), Gate::Rule::all, kind.starts_with('n') || kind == "xnor"};
  if (kind.ends_with("or")) gate.rule = kind.starts_with('x') ? Gate::Rule::odd : Gate::Rule::any;
  for (const Field& input : inputs.items()) gate.inputs.push_back(lines.index_of(input));
  const bool takes_one = kind == "not" || kind == "buffer";
  if (gate.inputs.empty() || (takes_one && gate.inputs.size() > 1)) {
    inputs.fail(
        fmt::format("`{}` takes one input{}; correct the list", kind, takes_one ? "" : " or more"));
  }
  return gate;
}

std::vector<Gate> gates_in_order(const std::vector<Field>& entries, const Names& lines) {
  std::vector<Gate> waiting;
  std::vector<bool> is_ready(lines.all().size(), true);
  for (const Field& entry : entries)
    is_ready[waiting.emplace_back(read_gate(entry, lines)).output] = false;
  std::vector<Gate> ordered;
  while (!waiting.empty()) {
    const auto next = std::find_if(waiting.begin(), waiting.end(), [&](const Gate& gate) {
      return std::all_of(gate.inputs.begin(), gate.inputs.end(),
                         [&](std::size_t line) { return is_ready[line]; });
    });
    if (next == waiting.end()) {
      const Field& entry = entries[waiting.front().output + entries.size() - is_ready.size()];
      entry.fail_at_key(fmt::format(
          "`{}` depends on a loop of gates; a combinational circuit has none", entry.key()));
    }
    is_ready[next->output] = true;
    ordered.push_back(*next);
    waiting.erase(next);
  }
  return ordered;
}

std::vector<std::size_t> read_outputs(const Fields& file, const Names& lines,
                                      const std::vector<Gate>& gates) {
  std::vector<std::size_t> outputs;
  if (file.has("outputs")) {
    for (const Field& output : distinct_items(file["outputs"]))
      outputs.push_back(lines.index_of(output));
    return outputs;
  }
  for (const Gate& gate : gates) outputs.push_back(gate.output);
  for (const Gate& gate : gates) {
    for (const std::size_t input : gate.inputs) std::erase(outputs, input);
  }
  return outputs;
}

std::vector<Circuit::Fault> read_faults(const Fields& file, const Names& lines) {
  std::vector<Circuit::Fault> faults;
  if (file.has("faults")) {
    for (const Field& fault : distinct_items(file["faults"])) {
      const std::string& text = fault.text();
      if (!text.ends_with("/0") && !text.ends_with("/1")) {
        fault.fail(fmt::format("write a fault as `{0}/0` or `{0}/1`, for a line stuck at 0 or 1",
                               lines.all().back()));
      }
      faults.push_back(
          {lines.index_of(text.substr(0, text.size() - 2), fault.place()), text.back() == '1'});
    }
  } else {
    for (std::size_t line = 0; line < lines.all().size(); ++line)
      faults.insert(faults.end(), {{line, false}, {line, true}});
  }
  if (faults.size() > max_faults) {
    file["gates"].fail_at_key(fmt::format(
        "{} faults pass the limit of {}; list fewer under `faults`", faults.size(), max_faults));
  }
  return faults;
}

std::vector<std::string> read_patterns(const Fields& file, std::size_t inputs) {
  std::vector<std::string> patterns;
  if (file.has("patterns")) {
    for (const Field& pattern : distinct_items(file["patterns"])) {
      if (pattern.text().size() != inputs ||
          pattern.text().find_first_not_of("01") != std::string::npos) {
        pattern.fail(fmt::format("a pattern needs a 0 or 1 for each input, such as `{}`",
                                 std::string(inputs, '1')));
      }
      patterns.push_back(pattern.text());
    }
    return patterns;
  }
  if (inputs > max_inputs_for_all_patterns) {
    file["inputs"].fail_at_key(
        fmt::format("all patterns are tried for {} inputs at most; list some under `patterns`",
                    max_inputs_for_all_patterns));
  }
  for (std::size_t bits = 0; bits >> inputs == 0; ++bits)
    patterns.push_back(fmt::format("{:0{}b}", bits, inputs));
  return patterns;
}

}  // namespace

Circuit read_circuit(const std::string& yaml, const std::string& file) {
  const NodePtr node = parse_yaml(yaml, file);
  const Fields fields = Field(node, "the circuit", node->place, std::make_shared<const Scope>())
                            .keys({"inputs", "gates", "outputs", "faults", "patterns", "check"});
  Names lines("line");
  for (const Field& input : distinct_items(fields["inputs"]))
    lines.add(input.text(), input.place());
  const std::size_t inputs = lines.all().size();
  const std::vector<Field> gates = fields["gates"].entries();
  for (const Field& gate : gates) lines.add(gate.key(), gate.key_place());
  if (gates.empty() || lines.all().size() > max_lines) {
    fields["gates"].fail_at_key(
        fmt::format("a circuit needs a gate, and may have {} inputs and gates in all", max_lines));
  }

  Circuit circuit{lines.all(), gates_in_order(gates, lines)};
  circuit.outputs = read_outputs(fields, lines, circuit.gates);
  circuit.faults = read_faults(fields, lines);
  circuit.patterns = read_patterns(fields, inputs);
  if (fields.has("check"))
    circuit.reads_outputs_singly =
        fields["check"].choice<bool>({{"pattern", false}, {"output", true}});
  const std::size_t checks =
      circuit.patterns.size() * (circuit.reads_outputs_singly ? circuit.outputs.size() : 1);
  if (checks > max_checks) {
    fields["inputs"].fail_at_key(fmt::format(
        "{} checks pass the limit of {}; list fewer under `patterns`", checks, max_checks));
  }
  return circuit;
}

}  // namespace relsim::diagnosis
