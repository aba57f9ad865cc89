#include "cli/table_options.hpp"

#include "sim/input/csv/spelling.hpp"

namespace relsim::cli {
namespace {

/// Both the heading and the role may hold a legend in brackets, with `=` signs of its own.
csv::Choices::Column column_choice(const std::string& text) {
  const Place place = Place::of("--column");
  int depth = 0;
  for (std::size_t at = text.size(); at-- > 0;) {
    depth += (text[at] == ')' ? 1 : 0) - (text[at] == '(' ? 1 : 0);
    if (text[at] != '=' || depth > 0) continue;
    return {std::string(csv::trimmed(text.substr(0, at))),
            std::string(csv::trimmed(text.substr(at + 1))), place};
  }
  throw InputError(place,
                   "write the heading, `=` and its role, as in `--column 'Run=time (days)'`");
}

}  // namespace

std::vector<Argument> TableOptions::arguments(std::vector<Argument> own) {
  own.push_back({"--column", "HEADING=ROLE", "Say what a column of the table holds", &columns});
  own.push_back({"--ignore", "HEADING", "Pass over a column of the table", &ignored});
  own.push_back({"--sheet", "NAME", "The sheet of a workbook (its only one)", &sheet});
  return own;
}

csv::Choices TableOptions::choices() const {
  csv::Choices choices{{}, sheet, true};
  for (const std::string& text : columns) choices.columns.push_back(column_choice(text));
  for (const std::string& heading : ignored)
    choices.columns.push_back({heading, "ignore", Place::of("--ignore")});
  return choices;
}

csv::Source TableOptions::read(const std::string& file, const Place& named_at, const TimeUnit& unit,
                               std::size_t max_mebibytes) const {
  return {read_table_file(file, named_at, max_mebibytes, sheet), file, unit, choices()};
}

void TableOptions::refuse(const std::string& circumstance) const {
  if (columns.empty() && ignored.empty() && !sheet) return;
  throw InputError(Place::of(sheet ? "--sheet" : (columns.empty() ? "--ignore" : "--column")),
                   "it has no effect " + circumstance + "; remove it");
}

}  // namespace relsim::cli
