#include "cli/report/columns_report.hpp"

#include "cli/report/table.hpp"

namespace relsim::cli {

std::string columns_text(const csv::ColumnReadings& columns, bool colour) {
  if (columns.empty()) return "";
  Table table({"heading", "read as"});
  for (std::size_t first = 0, end = 0; first < columns.size(); first = end) {
    // Neighbours that are read alike share a line, as the faults of a table do.
    std::string headings = columns[first].heading;
    for (end = first + 1; end < columns.size() && columns[end].text() == columns[first].text() &&
                          headings.size() + columns[end].heading.size() < 70;
         ++end) {
      headings += ", " + columns[end].heading;
    }
    table.add_row({Cell(headings), Cell(columns[first].text(),
                                        columns[first].role.empty() ? Tone::faint : Tone::plain)});
  }
  return "\n" + styled("Columns", Tone::strong, colour) + "\n" + table.text(colour);
}

Json columns_json(const csv::ColumnReadings& columns) {
  Json json = Json::array();
  for (const csv::ColumnReading& column : columns) {
    json.push_back({{"heading", column.heading},
                    {"role", column.role.empty() ? Json() : Json(column.role)},
                    {"read_as", column.text()}});
  }
  return json;
}

std::vector<std::string> unused_columns(const csv::ColumnReadings& columns) {
  std::vector<std::string> headings;
  for (const csv::ColumnReading& column : columns) {
    if (column.role.empty()) headings.push_back(column.heading);
  }
  return headings;
}

}  // namespace relsim::cli
