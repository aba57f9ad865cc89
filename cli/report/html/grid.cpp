#include "cli/report/html/grid.hpp"

#include <algorithm>

namespace relsim::cli::html {

Markup Grid::table(std::size_t left_out) const {
  if (rows_.empty()) return {};
  std::vector<std::pair<std::size_t, Markup>> shown;
  Markup head, body;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (std::ranges::all_of(rows_, [&](const auto& row) { return row.at(i).empty(); })) continue;
    shown.emplace_back(i, wrapped(" class='{}'", markup("{}", columns_[i].style)));
    head += markup("<th{}>{}</th>", shown.back().second, columns_[i].heading);
  }
  for (const std::vector<Markup>& row : rows_) {
    Markup cells;
    for (const auto& [i, style] : shown) cells += markup("<td{}>{}</td>", style, row[i]);
    body += markup("<tr>{}</tr>\n", cells);
  }
  Markup table =
      markup("<div class='scroll'><table><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>",
             head, body);
  if (left_out == 0) return table;
  return table + markup("<p class='aside'>{} in the JSON result.</p>",
                        counted(left_out, "more row is", "more rows are"));
}

Markup folded(const std::string& summary, const Markup& content, bool is_open) {
  if (content.empty()) return {};
  return markup("<details class='fold'{}><summary>{}</summary>{}</details>\n",
                is_open ? " open" : "", summary, content);
}

}  // namespace relsim::cli::html
