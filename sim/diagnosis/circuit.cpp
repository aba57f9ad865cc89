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

/// `fault` is null in the sound state.
std::vector<Word> lines_under(const Circuit& circuit, std::span<const std::string> patterns,
                              const Circuit::Fault* fault) {
  std::vector<Word> lines(circuit.lines.size());
  for (std::size_t bit = 0; bit < patterns.size(); ++bit) {
    for (std::size_t input = 0; input < patterns[bit].size(); ++input) {
      if (patterns[bit][input] == '1') lines[input] |= Word{1} << bit;
    }
  }
  if (fault != nullptr) lines[fault->line] = fault->stuck_at ? ~Word{0} : 0;
  for (const Circuit::Gate& gate : circuit.gates) {
    if (fault == nullptr || fault->line != gate.output) lines[gate.output] = output_of(gate, lines);
  }
  return lines;
}

FaultTable::Check check_of(std::string name, std::span<const std::size_t> outputs,
                           const std::vector<std::vector<Word>>& states, std::size_t bit) {
  FaultTable::Check check{std::move(name)};
  std::map<std::string, int> readings;
  for (const std::vector<Word>& lines : states) {
    std::string reading;
    for (const std::size_t output : outputs) reading += (lines[output] >> bit & 1) != 0 ? '1' : '0';
    check.outcomes.push_back(readings.try_emplace(reading, readings.size()).first->second);
  }
  return check;
}

}  // namespace

FaultTable fault_table_of(const Circuit& circuit) {
  FaultTable table;
  for (const Circuit::Fault& fault : circuit.faults) {
    table.faults.push_back(circuit.lines[fault.line] + (fault.stuck_at ? "/1" : "/0"));
  }
  for (std::size_t first = 0; first < circuit.patterns.size(); first += word_size) {
    const auto patterns = std::span(circuit.patterns)
                              .subspan(first, std::min(word_size, circuit.patterns.size() - first));
    std::vector<std::vector<Word>> states{lines_under(circuit, patterns, nullptr)};
    for (const Circuit::Fault& fault : circuit.faults)
      states.push_back(lines_under(circuit, patterns, &fault));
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
