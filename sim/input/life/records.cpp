#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "sim/input/life/columns.hpp"
#include "sim/input/life/status.hpp"
#include "sim/input/life_records.hpp"

namespace relsim {
namespace {

using csv::Table;

/// A table of life records, with its layout decided and its other columns judged.
class LifeTable {
 public:
  enum class Layout { times, intervals, dates };

  explicit LifeTable(csv::Source source, std::optional<double> as_of = std::nullopt)
      : table_(std::move(source), life::wanted_columns(), Table::BareList::accepted),
        as_of_(as_of),
        layout_(find_layout()),
        status_(table_, layout_ == Layout::intervals) {
    const Table::Column* time = table_.find("time");
    if (layout_ == Layout::times) clear_dates(*time);
    table_.refuse_doubtful_columns(life::concerns(status_.is_given()));
    table_.require_units_in_all({"time", "from", "to", "entry"});
    if (time != nullptr) life::check_times(table_, *time);
    if (layout_ == Layout::dates && !status_.is_given()) {
      const Table::Column& removed = table_["removed"];
      table_.assign(removed, "removed",
                    removed.how + (removed.how.empty() ? "" : ", ") + "each a failure");
    }
  }

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  [[nodiscard]] const life::Status& status() const { return status_; }

  /// Adds the row's failures, and then its units that still work.
  void read(std::size_t row, std::vector<LifeRecord>& records) const {
    auto [failed, working] = status_.of(row);
    LifeRecord span = layout_ == Layout::intervals
                          ? interval(row)
                          : (layout_ == Layout::dates ? dates(row, failed) : single(row));
    const Table::Column* entry = table_.find("entry");
    if (table_.has(row, entry)) span.entry = table_.number(row, *entry);
    if (span.is_censored()) working += std::exchange(failed, 0);
    if (span.entry > span.from || (span.entry > 0 && span.entry == span.to && failed > 0)) {
      table_.fail(row, *entry,
                  "the age at entry must be below the age at failure, and at most that "
                  "at which the unit was last seen working; correct one of them");
    }
    if (working > 0 && !span.is_exact() && !span.is_censored()) {
      table_.fail(row, table_["to"],
                  "it is unclear when these units were last seen working; give "
                  "them a row with that age under `from`, and leave this empty");
    }
    if (failed > 0 || working == 0) records.push_back({span.from, span.to, failed, span.entry});
    if (working > 0) records.push_back({span.from, INFINITY, working, span.entry});
  }

 private:
  [[nodiscard]] Layout find_layout() const {
    const Table::Column* time = table_.find("time");
    const Table::Column* bound = table_.find("from") ? table_.find("from") : table_.find("to");
    const bool has_dates = table_.find("installed") != nullptr && table_.find("removed") != nullptr;
    if (as_of_ && (!has_dates || time != nullptr || bound != nullptr)) {
      throw InputError(Place::of("--as-of"),
                       "it has no effect unless the ages come from the dates `installed` and "
                       "`removed`; remove it");
    }
    if (time != nullptr && bound != nullptr) {
      table_.fail_at_heading(
          *bound,
          fmt::format("`{}` is for single times, and `from` and `to` for intervals; use {}, "
                      "or {} for the age from which a unit was watched",
                      time->heading, table_.choice(*bound, "ignore"),
                      table_.choice(*bound, "entry")));
    }
    if (time != nullptr) return Layout::times;
    if (bound == nullptr && !has_dates)
      table_.fail_for_lack_of("the header lacks the column `time`", "time");
    return bound != nullptr ? Layout::intervals : Layout::dates;
  }

  /// Dates beside times add nothing, unless they show that the times are no ages or that some
  /// units are still in place.
  void clear_dates(const Table::Column& time) {
    const Table::Column* installed = table_.find("installed");
    const Table::Column* removed = table_.find("removed");
    const bool may_be_no_age =
        installed != nullptr && removed != nullptr && !time.is_chosen && time.parsed.key != "time";
    for (std::size_t row = 0; row < table_.rows() && may_be_no_age; ++row) {
      if (!table_.has(row, removed)) continue;
      const double age = in_time_unit(table_.date(row, *removed) - table_.date(row, *installed));
      const double allowed = std::max(in_time_unit(2 * 86400), 0.05 * age);
      if (std::abs(table_.number(row, time) - age) <= allowed) continue;
      table_.fail(row, time,
                  fmt::format("this is not the time from `{}` to `{}`; take it with {}, or "
                              "the dates with {}",
                              installed->heading, removed->heading, table_.choice(time, "time"),
                              table_.choice(time, "ignore")));
    }
    if (removed != nullptr && removed->cells.has_blanks && !status_.is_given()) {
      table_.fail_at_heading(*removed,
                             "units with no date here may still work; add a column "
                             "`failed`, or use " +
                                 table_.choice(*removed, "ignore"));
    }
    for (const Table::Column* dates : {installed, removed}) {
      if (dates != nullptr) table_.assign(*dates, "", "");
    }
  }

  [[nodiscard]] double in_time_unit(double seconds) const {
    return csv::Unit{"s"}.times(seconds, table_.time_unit()).value;
  }

  [[nodiscard]] LifeRecord single(std::size_t row) const {
    const double time = table_.number(row, table_["time"]);
    return {time, time};
  }

  [[nodiscard]] LifeRecord interval(std::size_t row) const {
    static const csv::WordList never = "inf infinity ∞";
    const Table::Column& from = table_["from"];
    const Table::Column& to = table_["to"];
    const std::string end = csv::folded(table_.cell(row, to));
    if (end.empty() || never.has(end)) return {table_.number(row, from), INFINITY};
    const Table::Column* start = table_.has(row, &from) ? &from : table_.find("entry");
    const LifeRecord span{table_.has(row, start) ? table_.number(row, *start) : 0,
                          table_.number(row, to)};
    if (span.to < span.from) table_.fail(row, to, "this is below `from`; correct one of them");
    return span;
  }

  [[nodiscard]] LifeRecord dates(std::size_t row, double failed) const {
    const Table::Column& installed = table_["installed"];
    const Table::Column& removed = table_["removed"];
    const double start = table_.date(row, installed);
    if (table_.has(row, &removed)) {
      const double end = table_.date(row, removed);
      if (end < start)
        table_.fail(row, removed, "this is before the unit was installed; correct it");
      if (as_of_ && end >= *as_of_ + 86400)
        table_.fail(row, removed, "this is after the day of `--as-of`; correct one of them");
      return {in_time_unit(end - start), in_time_unit(end - start)};
    }
    if (status_.is_given() && failed > 0)
      table_.fail(row, removed, "the unit has failed, but there is no date; fill it in");
    if (!as_of_) {
      table_.fail(row, removed,
                  "the unit is still in place, so its age is unknown; give the day "
                  "on which the records end, as in `relsim fit --as-of 2024-06-30`");
    }
    if (*as_of_ < start)
      table_.fail(row, installed, "this is after `--as-of`; correct one of them");
    return {in_time_unit(*as_of_ - start), INFINITY};
  }

  Table table_;
  std::optional<double> as_of_;
  Layout layout_;
  life::Status status_;
};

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
