#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "sim/input/life/life_table.hpp"
#include "sim/input/life_records.hpp"

namespace relsim {
namespace {

using csv::Table;
using life::LifeTable;

/// A count of failures beside a time that does not rise may be a machine's count over its hours.
void refuse_counts_over_hours(const LifeTable& lives) {
  const Table& table = lives.table();
  const Table::Column* time = table.find("time");
  if (!lives.status().is_counted() || time == nullptr || table.find("censored") != nullptr) return;
  const Table::Column& failures = *lives.status().column();
  for (std::size_t row = 1; row < table.rows() && !failures.is_chosen; ++row) {
    if (table.number(row, *time) > table.number(row - 1, *time)) continue;
    table.fail_at_heading(failures,
                          "these may be the failures of one machine over all its time, "
                          "which are no lives; if so many units failed at each time, use " +
                              table.choice(failures, "count"));
  }
}

std::vector<LifeRecord> periods_of(const LifeTable& lives, std::vector<LifeRecord> records) {
  const Table& table = lives.table();
  const bool has_ends = lives.layout() == LifeTable::Layout::times;
  const double first = records.front().to;
  const bool are_lengths = has_ends && records.size() > 1 && records[1].to == first;
  const Table::Column& blamed = table[has_ends ? "time" : "from"];
  for (std::size_t row = 0; row < records.size(); ++row) {
    LifeRecord& period = records[row];
    const double start = row == 0 ? 0 : records[row - 1].to;
    const bool is_regular =
        std::abs(period.to - (are_lengths ? first : start + first)) <= 1e-9 * first;
    if (has_ends && is_regular) period = {start, start + first, period.count};
    if ((!has_ends || is_regular) && period.from == start && period.to > start &&
        !period.is_censored())
      continue;
    table.fail(row, blamed,
               "failures that are counted need periods that follow one another from "
               "0; give each its `from` and `to`");
  }
  return records;
}

}  // namespace

LifeRecords read_life_records(csv::Source source, std::optional<double> as_of) {
  const LifeTable lives(std::move(source), as_of);
  const Table& table = lives.table();
  refuse_counts_over_hours(lives);
  LifeRecords result{{}, table.readings()};
  std::set<std::pair<double, double>> groups;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    lives.read(row, result.records);
    const LifeRecord& last = result.records.back();
    if (!last.is_exact() && !last.is_censored()) groups.emplace(last.from, last.to);
    if (groups.size() <= max_life_groups) continue;
    table.fail(row, table["from"],
               fmt::format("this passes the limit of {} groups; merge some", max_life_groups));
  }
  const auto has_units = [](const LifeRecord& record) { return record.count > 0; };
  const auto has_run = [](const LifeRecord& record) {
    return record.count > 0 && (record.is_censored() ? record.from : record.to) > record.entry;
  };
  if (std::ranges::none_of(result.records, has_units))
    table.fail_at_header("every `count` is 0; give at least one unit");
  if (std::ranges::none_of(result.records, has_run))
    table.fail_at_header("every time is 0; give how long the units ran");
  return result;
}

FailureHistory read_failure_history(csv::Source source) {
  const LifeTable lives(std::move(source));
  const Table& table = lives.table();
  if (const Table::Column* entry = table.find("entry"))
    table.fail_at_heading(*entry,
                          "it has no meaning for growth; use " + table.choice(*entry, "ignore"));
  FailureHistory history{{}, false, table.readings()};
  double total = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    lives.read(row, history.records);
    const LifeRecord& last = history.records.back();
    if (history.records.size() != row + 1 || (last.is_censored() && row + 1 < table.rows())) {
      table.fail(row, *(table.find("time") != nullptr ? table.find("time") : &table.columns()[0]),
                 "only the last gap can end without a failure; add this one to the next");
    }
    history.is_counted = history.is_counted || last.count != 1;
    total += last.is_censored() ? last.from : last.to;
  }
  if (total == 0) table.fail_at_header("every gap is 0; give the times between the failures");
  history.is_counted = history.is_counted || lives.layout() == LifeTable::Layout::intervals;
  if (history.is_counted) history.records = periods_of(lives, std::move(history.records));
  return history;
}

EmpiricalTimes read_empirical_times(csv::Source source) {
  const LifeTable lives(std::move(source));
  const Table& table = lives.table();
  const Table::Column& time =
      table[lives.layout() == LifeTable::Layout::dates ? "removed" : "time"];
  refuse_counts_over_hours(lives);
  EmpiricalTimes result{{}, table.readings()};
  std::vector<LifeRecord> records;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    records.clear();
    lives.read(row, records);
    const LifeRecord& record = records.back();
    if (record.is_censored()) {
      const Table::Column* status =
          lives.status().is_counted() ? table.find("censored") : lives.status().column();
      table.fail(row, status != nullptr ? *status : time,
                 "this unit has not failed, so its life is unknown; get a law from `relsim fit`");
    }
    if (record.entry > 0) {
      table.fail(
          row, table["entry"],
          "units that are watched from an age lack the short lives; get a law from `relsim fit`");
    }
    if (static_cast<double>(result.times.size()) + record.count > max_empirical_values) {
      table.fail(
          row, time,
          fmt::format("this passes the limit of {} values; take fewer", max_empirical_values));
    }
    result.times.insert(result.times.end(), static_cast<std::size_t>(record.count), record.from);
  }
  std::ranges::sort(result.times);
  return result;
}

}  // namespace relsim
