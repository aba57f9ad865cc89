#include "cli/report/dot.hpp"

#include <array>

#include <fmt/core.h>

namespace relsim::cli {
namespace {

/// In a label Graphviz gives a meaning to backslashes and to HTML entities.
std::string label(const std::string& text) {
  constexpr std::size_t longest = 4000;
  std::string quoted = "label=\"";
  for (const char letter : text) {
    // Graphviz refuses a string of 16 KiB. The cut falls between characters.
    if (quoted.size() > longest && (letter & 0xC0) != 0x80) return quoted + "...\"";
    if (letter == '\n') {
      quoted += "\\n";
    } else if (letter == '&') {
      quoted += "&amp;";
    } else if (letter == '"' || letter == '\\') {
      quoted += {'\\', letter};
    } else {
      quoted += static_cast<unsigned char>(letter) < ' ' ? '?' : letter;
    }
  }
  return quoted + '"';
}

}  // namespace

std::string dot_text(const std::vector<Drawing>& drawings) {
  constexpr std::array shapes{"shape=box", "shape=ellipse", "shape=ellipse, peripheries=2",
                              "shape=point, width=0.08"};
  std::string text = R"(digraph relsim {
  graph [rankdir=LR, ranksep=0.3, nodesep=0.2, fontname=Helvetica, fontsize=13];
  node [fontname=Helvetica, fontsize=13, height=0.42];
  edge [fontname=Helvetica, fontsize=12, arrowsize=0.7];
)";
  for (std::size_t frame = 0; frame < drawings.size(); ++frame) {
    const Drawing& drawing = drawings[frame];
    text += fmt::format("  subgraph {}_{} {{\n    {};\n",
                        drawing.title.empty() ? "bare" : "cluster", frame, label(drawing.title));
    for (std::size_t index = 0; index < drawing.nodes.size(); ++index) {
      const Drawing::Node& node = drawing.nodes[index];
      text += fmt::format("    n{}_{} [{}, {}{}];\n", frame, index, label(node.label),
                          shapes.at(static_cast<std::size_t>(node.shape)),
                          node.shaded ? ", style=filled" : "");
    }
    for (const Drawing::Line& line : drawing.lines) {
      text += fmt::format("    n{0}_{1} -> n{0}_{2} [{3}{4}];\n", frame, line.from, line.to,
                          label(line.label), line.directed ? "" : ", dir=none");
    }
    text += "  }\n";
  }
  return text + "}\n";
}

}  // namespace relsim::cli
