#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/report/html/markup.hpp"
#include "cli/report/stored_json.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::cli::html {

/// The drawings of a page, laid out by one run of Graphviz. A result holds nodes and lines, never
/// DOT: that could make Graphviz read files, or put links into the page.
class Layouts {
 public:
  struct Picture {
    Markup svg;
    double width = 0;     ///< The width is in pixels.
    std::string missing;  ///< This says why there is no picture.
  };

  /// If there are very many drawings, only the first ones get a picture.
  Layouts(const std::vector<Stored>& drawings, const Deadline& deadline);

  [[nodiscard]] Picture of(const Stored& drawing) const;

 private:
  std::map<std::string, Picture> by_dot_;
};

}  // namespace relsim::cli::html
