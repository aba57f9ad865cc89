#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace relsim::test {

/// Means something to a spreadsheet, a browser, an XML reader, Graphviz or a format string.
inline const std::string hostile_text =
    R"(=1+1,"'></title></svg><img src=x onerror=y>&lt;]]>\N{0}Ж)";

/// A scenario with this text as its title and as the name of its first state.
inline std::string hostile_graph(const std::string& text = hostile_text) {
  const std::string quoted = nlohmann::json(text).dump(-1, ' ', true);
  return "title: " + quoted + "\nmodel: markov\nstates: [&odd " + quoted + R"(, down]
up: [*odd]
transitions: [{from: *odd, to: down, rate: 1}, {from: down, to: *odd, rate: 4}]
measure: [availability, {name: reliability, over: {to: 2, points: 3}}]
run: {precision: 20%}
)";
}

}  // namespace relsim::test
