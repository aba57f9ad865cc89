#include "sim/diagnosis/circuit.hpp"

#include <cstdint>
#include <map>
#include <span>

namespace relsim::diagnosis {
namespace {

/// A line's value under 64 patterns at once.
using Word = std::uint64_t;
constexpr std::size_t word_size = 64;

Word output_of(const Circuit::Gate& gate, const std::vector<Word>& lines) {
  using Rule = Circuit::Gate::Rule;
  Word value = gate.rule == Rule::all ? ~Word{0} : 0;
  for (const std::size_t input : gate.inputs) {
    if (gate.rule == Rule::all) value &= lines[input];
    if (gate.rule == Rule::any) value |= lines[input];
    if (gate.rule == Rule::odd) value ^= lines[input];
  }
  return gate.inverts ? ~value : value;
}

std::vector<Word> lines_under(const Circuit& circuit, std::span<const std::string> patterns,
                              const std::vector<std::size_t>& faults) {
  std::vector<Word> lines(circuit.lines.size());
  for (std::size_t bit = 0; bit < patterns.size(); ++bit) {
    for (std::size_t input = 0; input < patterns[bit].size(); ++input) {
      if (patterns[bit][input] == '1') lines[input] |= Word{1} << bit;
    }
  }
  std::vector<bool> is_stuck(lines.size());
  for (const std::size_t index : faults) {
    const auto [line, stuck_at] = circuit.faults[index];
    lines[line] = stuck_at ? ~Word{0} : 0;
    is_stuck[line] = true;
  }
  for (const Circuit::Gate& gate : circuit.gates) {
    if (!is_stuck[gate.output]) lines[gate.output] = output_of(gate, lines);
  }
  return lines;
}

FaultTable::Check check_of(std::string name, std::span<const std::size_t> outputs,
                           const std::vector<std::vector<Word>>& states, std::size_t bit) {
  FaultTable::Check check{std::move(name), {}, {}};
  std::map<std::vector<bool>, int> known;
  for (const std::vector<Word>& lines : states) {
    std::vector<bool> reading;
    reading.reserve(outputs.size());
    for (const std::size_t output : outputs) reading.push_back((lines[output] >> bit & 1) != 0);
    const auto [entry, is_new] = known.try_emplace(reading, known.size());
    if (is_new) check.readings.push_back(std::move(reading));
    check.outcomes.push_back(entry->second);
  }
  return check;
}

}  // namespace

FaultTable fault_table_of(const Circuit& circuit, std::size_t at_once) {
  std::vector<std::string> names;
  std::vector<std::size_t> lines;
  for (const Circuit::Fault& fault : circuit.faults) {
    names.push_back(circuit.lines[fault.line] + (fault.stuck_at ? "/1" : "/0"));
    lines.push_back(fault.line);
  }
  const std::size_t per_pattern = circuit.reads_outputs_singly ? circuit.outputs.size() : 1;
  const auto sets = fault_sets(lines, at_once, circuit.patterns.size() * per_pattern);
  FaultTable table;
  for (const std::vector<std::size_t>& set : sets) table.faults.push_back(name_of_set(set, names));
  for (std::size_t first = 0; first < circuit.patterns.size(); first += word_size) {
    const auto patterns = std::span(circuit.patterns)
                              .subspan(first, std::min(word_size, circuit.patterns.size() - first));
    std::vector<std::vector<Word>> states{lines_under(circuit, patterns, {})};
    for (const std::vector<std::size_t>& set : sets)
      states.push_back(lines_under(circuit, patterns, set));
    for (std::size_t bit = 0; bit < patterns.size(); ++bit) {
      if (!circuit.reads_outputs_singly) {
        table.checks.push_back(check_of(patterns[bit], circuit.outputs, states, bit));
        continue;
      }
      const std::string suffix = circuit.patterns.size() > 1 ? "@" + patterns[bit] : "";
      for (const std::size_t& output : circuit.outputs) {
        table.checks.push_back(check_of(circuit.lines[output] + suffix, {&output, 1}, states, bit));
      }
    }
  }
  return table;
}

}  // namespace relsim::diagnosis
