#include <algorithm>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"
#include "sim/input/life_records.hpp"
#include "sim/input/named_table.hpp"

namespace relsim {
namespace {

/// Each kind is a type of its own, since one file may be read in several ways.
template <csv::Wanted::Content content>
struct OtherValues : EmpiricalTimes {
  static OtherValues read(csv::Source source) {
    using Content = csv::Wanted::Content;
    const std::vector<std::string> sizes{"size", "length", "len", "bytes", "time"};
    csv::Table table(std::move(source),
                     {content == Content::bytes
                          ? csv::Wanted{"value", content, sizes, "size length размер розмір",
                                        "frame packet item", true}
                          : csv::Wanted{"value", content, {"values", "size", "batch", "time"}},
                      {"count", Content::number, {"quantity", "qty", "frequency"}}},
                     csv::Table::BareList::accepted);
    const csv::Table::Column& value = table["value"];
    const csv::Table::Column* count = table.find("count");
    table.refuse_doubtful_columns({.headings = "weight share factor size length"});
    OtherValues result{{{}, table.readings()}};
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const auto repeats = static_cast<std::size_t>(
          count != nullptr ? table.integer(row, *count, 0, max_empirical_values) : 1);
      if (result.times.size() + repeats > max_empirical_values) {
        table.fail(
            row, value,
            fmt::format("this passes the limit of {} values; take fewer", max_empirical_values));
      }
      result.times.insert(result.times.end(), repeats, table.number(row, value));
    }
    std::ranges::sort(result.times);
    return result;
  }
};

}  // namespace

std::shared_ptr<const std::vector<double>> read_empirical_file(const Fields& law,
                                                               std::optional<Dimension> dimension) {
  using Content = csv::Wanted::Content;
  const auto values = [&](auto parse) -> std::shared_ptr<const std::vector<double>> {
    const auto read = read_named_table(law["file"], read_choices(law.whole()), parse);
    return {read, &read->times};
  };
  if (dimension == Dimension::time) return values(read_empirical_times);
  if (dimension == Dimension::bytes) return values(OtherValues<Content::bytes>::read);
  return values(OtherValues<Content::number>::read);
}

}  // namespace relsim
