#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/diagnosis/fault_table.hpp"

namespace relsim::diagnosis {

/// A combinational circuit. Its lines are numbered: first the inputs, then the gates' outputs.
struct Circuit {
  struct Gate {
    enum class Rule { all, any, odd };

    std::size_t output;
    Rule rule = Rule::all;
    bool inverts = false;
    std::vector<std::size_t> inputs;
  };
  struct Fault {
    std::size_t line;
    bool stuck_at;
  };

  std::vector<std::string> lines;
  std::vector<Gate> gates;  ///< Each comes after those that feed it.
  std::vector<std::size_t> outputs;
  std::vector<Fault> faults;
  std::vector<std::string> patterns;  ///< A digit for each input.
  /// A check reads one output under one pattern, rather than all outputs at once.
  bool reads_outputs_singly = false;
};

Circuit read_circuit(const std::string& yaml, const std::string& file);

/// Simulates the circuit with each set of up to `at_once` faults, so one may mask another.
FaultTable fault_table_of(const Circuit& circuit, std::size_t at_once = 1);

}  // namespace relsim::diagnosis
