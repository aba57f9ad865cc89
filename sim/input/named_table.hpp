#pragma once

#include <memory>
#include <utility>

#include "sim/input/csv/source.hpp"
#include "sim/input/named_file.hpp"

namespace relsim {

/// Reads the keys `columns` and `sheet` of the map that names a table. A scalar has none.
csv::Choices read_choices(const Field& map);

/// As `read_named_file`, for a table. `parse` also says how it read the columns, which becomes a
/// note on the scenario's results.
using ParseTable =
    std::function<std::pair<std::shared_ptr<const void>, csv::ColumnReadings>(csv::Source)>;
std::shared_ptr<const void> read_named_table(const Field& name, const csv::Choices& choices,
                                             std::type_index type, const ParseTable& parse);

/// `Content` has a member `columns`.
template <class Content>
std::shared_ptr<const Content> read_named_table(const Field& name, const csv::Choices& choices,
                                                Content (*parse)(csv::Source)) {
  return std::static_pointer_cast<const Content>(
      read_named_table(name, choices, typeid(Content), [&](csv::Source source) {
        const auto content = std::make_shared<const Content>(parse(std::move(source)));
        return std::pair(std::shared_ptr<const void>(content), content->columns);
      }));
}

/// Records a file that its reader streams by itself, so that results name it and say how it was
/// read. It must not be called from within a `parse`.
void note_named_file(const Field& name, const Digest& digest, const csv::ColumnReadings& columns);

/// How each table was read so far for the scenario that holds this place.
std::vector<std::string> notes_on_named_files(const Place& in_scenario);

}  // namespace relsim
