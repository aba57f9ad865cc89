#pragma once

#include <string>

#include "cli/report/html/markup.hpp"
#include "cli/report/stored_json.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::cli::html {

/// What differs between the kinds of page.
struct Page {
  std::string title;
  std::string subtitle;
  Markup body;
};

/// Draws a result of `run`, `solve`, `buffer` or `spares`.
Page scenarios_page(const Stored& result, const Deadline& for_drawings);
Page fit_page(const Stored& result);

/// A heading and what follows it; nothing if nothing does.
inline Markup section(const std::string& heading, const Markup& content) {
  return content.empty() ? content
                         : markup("<section><h2>{}</h2>\n{}</section>\n", heading, content);
}
inline Markup gallery(const Markup& figures) {
  return wrapped("<div class='figures'>{}</div>\n", figures);
}

}  // namespace relsim::cli::html
