#include "cli/report/html/layouts.hpp"

#include <algorithm>
#include <charconv>

#include "cli/filter.hpp"
#include "cli/report/dot.hpp"

namespace relsim::cli::html {
namespace {

constexpr std::size_t max_layouts = 60;

std::string dot_of(const Stored& json) {
  Drawing drawing;
  for (const Stored& node : json["nodes"].items()) {
    drawing.nodes.push_back({node["label"].text(),
                             static_cast<Drawing::Shape>(node.at("shape").choice(shape_names)),
                             node["shaded"].truth() == true});
  }
  for (const Stored& line : json["lines"].items()) {
    const std::size_t from = line.at("from").count(), to = line.at("to").count();
    if (std::max(from, to) >= drawing.nodes.size()) line.fail("joins a node that is not there");
    drawing.lines.push_back({from, to, line["label"].text(), line["directed"].truth() == true});
  }
  return dot_text({drawing});
}

/// Graphviz's SVG without its comments, tooltips and ids, which would repeat within a page.
Layouts::Picture picture_of(std::string_view svg) {
  const auto number_after = [&](std::string_view name) {
    const std::string_view rest =
        svg.substr(std::min(svg.find(name), svg.size() - name.size()) + name.size());
    double number = 0;
    std::from_chars(rest.data(), rest.data() + rest.size(), number);
    return number;
  };
  const double width = number_after(" width=\""), height = number_after(" height=\"");
  Markup inner;
  for (std::size_t start = svg.find('>') + 1, end = 0; start < svg.size(); start = end + 1) {
    end = std::min(svg.find('\n', start), svg.size());
    std::string line(svg.substr(start, end - start));
    if (line.starts_with("<!--") || line.starts_with("<title>")) continue;
    if (line.starts_with("<g id=\"")) line.erase(2, line.find('"', 7) - 1);
    inner.code += line;
  }
  constexpr double min_scale = 0.6;
  return {markup("<svg viewBox='0 0 {0} {1}' style='max-width:{0}px;min-width:{2:.0f}px' "
                 "role='img'>{3}</svg>",
                 width, height, min_scale * width, inner),
          width};
}

}  // namespace

Layouts::Layouts(const std::vector<Stored>& drawings, const Deadline& deadline) {
  std::string all;
  std::vector<Picture*> pictures;
  for (std::size_t i = 0; i < drawings.size() && pictures.size() < max_layouts; ++i) {
    const auto [entry, is_new] = by_dot_.try_emplace(dot_of(drawings[i]));
    if (!is_new) continue;
    all += entry->first;
    pictures.push_back(&entry->second);
  }
  if (pictures.empty()) return;
  const Filtered drawn = filter_through({"dot", "-Tsvg"}, all, deadline);
  std::size_t end = 0;
  for (Picture* picture : pictures) {
    const std::size_t start = drawn.output.find("<svg ", end);
    end = drawn.output.find("</svg>", start);
    if (end != std::string::npos) {
      *picture = picture_of(std::string_view(drawn.output).substr(start, end - start));
    } else if (drawn.end == Filtered::End::not_started) {
      picture->missing = "install Graphviz and run `relsim report` to have it drawn";
    } else {
      picture->missing = drawn.end == Filtered::End::out_of_time
                             ? "there was no time to draw it; try `relsim report`"
                             : "Graphviz could not draw it";
    }
  }
}

Layouts::Picture Layouts::of(const Stored& drawing) const {
  const auto found = by_dot_.find(dot_of(drawing));
  if (found != by_dot_.end()) return found->second;
  return {.missing = "drawn in a report of fewer scenarios"};
}

}  // namespace relsim::cli::html
