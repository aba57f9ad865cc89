#include "sim/input/life/life_table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "sim/input/life/columns.hpp"

namespace relsim::life {

using csv::Table;

LifeTable::LifeTable(csv::Source source, std::optional<double> as_of)
    : table_(std::move(source), wanted_columns(), Table::BareList::accepted),
      as_of_(as_of),
      layout_(find_layout()),
      status_(table_, layout_ == Layout::intervals) {
  const Table::Column* time = table_.find("time");
  if (layout_ == Layout::times) clear_dates(*time);
  table_.refuse_doubtful_columns(concerns(status_.is_given()));
  table_.require_units_in_all({"time", "from", "to", "entry"});
  if (time != nullptr) check_times(table_, *time);
  if (layout_ == Layout::dates && !status_.is_given()) {
    const Table::Column& removed = table_["removed"];
    table_.assign(removed, "removed",
                  removed.how + (removed.how.empty() ? "" : ", ") + "each a failure");
  }
}

void LifeTable::read(std::size_t row, std::vector<LifeRecord>& records) const {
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

LifeTable::Layout LifeTable::find_layout() const {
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
        *bound, fmt::format("`{}` is for single times, and `from` and `to` for intervals; use {}, "
                            "or {} for the age from which a unit was watched",
                            time->heading, table_.choice(*bound, "ignore"),
                            table_.choice(*bound, "entry")));
  }
  if (time != nullptr) return Layout::times;
  if (bound == nullptr && !has_dates)
    table_.fail_for_lack_of("the header lacks the column `time`", "time");
  return bound != nullptr ? Layout::intervals : Layout::dates;
}

void LifeTable::clear_dates(const Table::Column& time) {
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

double LifeTable::in_time_unit(double seconds) const {
  return csv::Unit{"s"}.times(seconds, table_.time_unit()).value;
}

LifeRecord LifeTable::single(std::size_t row) const {
  const double time = table_.number(row, table_["time"]);
  return {time, time};
}

LifeRecord LifeTable::interval(std::size_t row) const {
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

LifeRecord LifeTable::dates(std::size_t row, double failed) const {
  const Table::Column& installed = table_["installed"];
  const Table::Column& removed = table_["removed"];
  const double start = table_.date(row, installed);
  if (table_.has(row, &removed)) {
    const double end = table_.date(row, removed);
    if (end < start) table_.fail(row, removed, "this is before the unit was installed; correct it");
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
  if (*as_of_ < start) table_.fail(row, installed, "this is after `--as-of`; correct one of them");
  return {in_time_unit(*as_of_ - start), INFINITY};
}

}  // namespace relsim::life
