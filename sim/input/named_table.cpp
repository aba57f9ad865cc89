#include "sim/input/named_table.hpp"

namespace relsim {

csv::Choices read_choices(const Field& map) {
  csv::Choices choices;
  if (!map.is_map()) return choices;
  if (const auto sheet = map.peek("sheet")) choices.sheet = sheet->text();
  if (const auto columns = map.peek("columns")) {
    for (const Field& entry : columns->entries())
      choices.columns.push_back({entry.key(), entry.text(), entry.key_place()});
  }
  return choices;
}

}  // namespace relsim
