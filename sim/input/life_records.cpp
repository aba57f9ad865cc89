#include "sim/input/life_records.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"

namespace relsim {
namespace {

using csv::Table;
using Content = csv::Wanted::Content;

constexpr std::int64_t max_units_in_a_row = 1'000'000'000;

Table life_table(std::string text, const std::string& file, const TimeUnit& unit) {
  return {std::move(text),
          file,
          {{"time",
            Content::time,
            {"times", "life", "lifetime", "age", "duration", "value", "gap", "time to failure",
             "failure time", "ttf", "hours", "days"}},
           {"failed", Content::text, {"fail", "failure", "failures", "status", "event", "state"}},
           {"censored", Content::text, {"suspended", "survived"}},
           {"count", Content::number, {"quantity", "qty", "frequency"}},
           {"from", Content::time},
           {"to", Content::time}},
          unit,
          Table::BareList::accepted};
}

bool has_failed(const Table& table, std::size_t row) {
  static const std::map<std::string, bool> words{
      {"f", true},        {"failed", true},     {"failure", true},     {"s", false},
      {"c", false},       {"suspended", false}, {"suspension", false}, {"censored", false},
      {"working", false}, {"running", false}};
  const Table::Column* failed = table.find("failed");
  const Table::Column* censored = table.find("censored");
  if (failed == nullptr && censored == nullptr) return true;
  // A column of that very name outweighs one that is only called `status`.
  const bool by_failed =
      censored == nullptr || (failed != nullptr && csv::folded(failed->heading) == "failed");
  const Table::Column& column = by_failed ? *failed : *censored;
  const std::string cell = table.cell(row, column);
  if (const auto truth = csv::truth_of(cell)) return *truth == by_failed;
  if (const auto word = words.find(csv::folded(cell)); by_failed && word != words.end()) {
    return word->second;
  }
  table.fail(row, column,
             fmt::format("{}; write {} for a failure, or {} for a unit that is still working",
                         cell.empty() ? "the cell is empty" : "`" + cell + "` is unclear",
                         by_failed ? 1 : 0, by_failed ? 0 : 1));
}

double count_of(const Table& table, std::size_t row) {
  const Table::Column* count = table.find("count");
  return count == nullptr ? 1
                          : static_cast<double>(table.integer(row, *count, 0, max_units_in_a_row));
}

LifeRecord read_single(const Table& table, std::size_t row) {
  const double time = table.number(row, table["time"]);
  return {time, has_failed(table, row) ? time : INFINITY, count_of(table, row)};
}

LifeRecord read_group(const Table& table, std::size_t row) {
  LifeRecord group{table.number(row, table["from"]), INFINITY, count_of(table, row)};
  const Table::Column& to = table["to"];
  const std::string end = csv::folded(table.cell(row, to));
  if (end.empty() || end == "inf" || end == "infinity" || end == "∞") return group;
  group.to = table.number(row, to);
  if (!has_failed(table, row)) {
    if (group.is_exact()) return {group.from, INFINITY, group.count};
    table.fail(row, to,
               "for units that still work, give their age under `from` and leave this empty");
  }
  if (group.to <= group.from) table.fail(row, to, "this must be above `from`; correct one of them");
  return group;
}

void check_groups(const Table& table, const std::vector<LifeRecord>& groups) {
  std::vector<std::size_t> rows(groups.size());
  std::iota(rows.begin(), rows.end(), 0);
  const auto order = [&](std::size_t row) {
    return std::tuple(groups[row].from, !groups[row].is_censored(), groups[row].to, row);
  };
  std::sort(rows.begin(), rows.end(), [&](auto a, auto b) { return order(a) < order(b); });
  std::optional<std::size_t> last;
  std::size_t distinct = 0;
  const LifeRecord* before = nullptr;
  for (const std::size_t row : rows) {
    const LifeRecord& group = groups[row];
    if (before != nullptr && before->from == group.from && before->to == group.to) continue;
    before = &group;
    if (last && group.from < groups[*last].to) {
      table.fail(
          row, table["from"],
          fmt::format("this lies within the group of row {}; make groups that do not overlap",
                      table.row_number(*last)));
    }
    if (++distinct > max_life_groups) {
      table.fail(row, table["from"],
                 fmt::format("this passes the limit of {} groups; merge some", max_life_groups));
    }
    if (!group.is_censored()) last = row;
  }
}

}  // namespace

LifeRecords read_life_records(std::string text, const std::string& file, const TimeUnit& unit) {
  const Table table = life_table(std::move(text), file, unit);
  const Table::Column* time = table.find("time");
  const bool has_bounds = table.find("from") != nullptr && table.find("to") != nullptr;
  if (time != nullptr && has_bounds) {
    table.fail_at_header(fmt::format(
        "`{}` is for single times, and `from` and `to` for groups; remove or rename one kind",
        time->heading));
  }
  const bool is_grouped =
      time == nullptr && (table.find("from") != nullptr || table.find("to") != nullptr);
  if (is_grouped) std::ignore = table["count"];

  LifeRecords result{{}, table.other_headings()};
  double units = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    units +=
        result.records.emplace_back(is_grouped ? read_group(table, row) : read_single(table, row))
            .count;
  }
  if (is_grouped) check_groups(table, result.records);
  if (units == 0) table.fail_at_header("every `count` is 0; give at least one unit");
  const auto has_run = [](const LifeRecord& record) {
    return record.count > 0 && (record.is_censored() ? record.from : record.to) > 0;
  };
  if (std::none_of(result.records.begin(), result.records.end(), has_run)) {
    table.fail_at_header("every time is 0; give how long the units ran");
  }
  return result;
}

LifeRecords read_gaps(std::string text, const std::string& file, const TimeUnit& unit) {
  const Table table = life_table(std::move(text), file, unit);
  LifeRecords result{{}, table.other_headings()};
  double total = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const LifeRecord& gap = result.records.emplace_back(read_single(table, row));
    if (gap.count != 1)
      table.fail(row, table["count"], "each gap needs a row of its own, in order");
    if (gap.is_censored() && row + 1 < table.rows()) {
      table.fail(row, table["time"],
                 "only the last gap can end without a failure; add this one to the next");
    }
    total += gap.from;
  }
  if (total == 0) table.fail_at_header("every gap is 0; give the times between the failures");
  return result;
}

std::vector<double> read_times(std::string text, const std::string& file, const TimeUnit& unit) {
  const Table table = life_table(std::move(text), file, unit);
  std::vector<double> times;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const LifeRecord record = read_single(table, row);
    if (record.is_censored()) {
      table.fail(row, table["time"],
                 "this unit has not failed, so its life is unknown; get a law from `relsim fit`");
    }
    if (static_cast<double>(times.size()) + record.count > max_empirical_values) {
      table.fail(
          row, table["time"],
          fmt::format("this passes the limit of {} values; take fewer", max_empirical_values));
    }
    times.insert(times.end(), static_cast<std::size_t>(record.count), record.from);
  }
  return times;
}

}  // namespace relsim
