#include "sim/input/life/status.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"
#include "sim/input/life/legend.hpp"

namespace relsim::life {
namespace {

using csv::Table;
using csv::WordList;

constexpr std::int64_t max_units_in_a_row = 1'000'000'000;

/// What 1 or yes means under this heading, where that is beyond doubt.
std::optional<bool> meaning_of_yes(const Table::Column& column) {
  static const WordList either_way = "censor cens censoring censorship цензурирование цензурування";
  const auto is_digit = [](const std::string& value) {
    return csv::Numeral::of(value).has_value();
  };
  if (column.name == "failed") return true;
  if (column.name == "status") {
    const bool is_usual = column.parsed.key == "status" || column.parsed.key == "state";
    return is_usual && !column.is_chosen ? std::optional(true) : std::nullopt;
  }
  // Packages differ on whether 1 under `censor` is a failure.
  const bool has_digits = std::ranges::any_of(column.cells.values, is_digit);
  return has_digits && either_way.has_any(column.parsed.words) ? std::nullopt
                                                               : std::optional(false);
}

bool holds_counts(const Table::Column* column) {
  if (column == nullptr || column->cells.kind != csv::Cells::Kind::numbers) return false;
  return column->parsed.remark.find_first_of("=:-") == csv::nowhere;
}

bool says_how_many(const Table::Column& column) {
  static const WordList counts =
      "count counts qty quantity number no units количеств* кол число кількість";
  return counts.has_any(column.parsed.words) || column.heading.starts_with('#');
}

bool is_yes_or_no(const Table::Column& column) {
  return !column.cells.values.empty() &&
         std::ranges::all_of(column.cells.values, [](const std::string& value) {
           return csv::truth_of(value).has_value();
         });
}

/// A column of `F` and `S` or the like is a status under any heading that is not harmless.
const Table::Column* status_by_cells(const Table& table) {
  static const WordList of_a_check = "ok pass passed";
  for (const Table::Column& column : table.columns()) {
    const std::vector<std::string>& values = column.cells.values;
    if (!column.name.empty() || column.is_chosen || csv::is_harmless(column.parsed)) continue;
    const bool are_states = std::ranges::all_of(values, [](const std::string& value) {
      return state_of(value) && !of_a_check.has(csv::folded(value));
    });
    const auto says_failed = [](const std::string& value) { return state_of(value) == true; };
    if (are_states && std::ranges::any_of(values, says_failed)) return &column;
  }
  return nullptr;
}

}  // namespace

Status::Status(Table& table, bool are_periods) : table_(table) {
  const Table::Column* failed = table.find("failed");
  const Table::Column* censored = table.find("censored");
  if (holds_counts(failed)) {
    const bool are_plural =
        csv::WordList("failures отказов отказы відмов відмови").has_any(failed->parsed.words);
    is_counted_ = holds_counts(censored)
                      ? !is_yes_or_no(*failed) || !is_yes_or_no(*censored) || !table.find("count")
                      : says_how_many(*failed) || (are_periods && !table.find("count")) ||
                            (are_plural && !is_yes_or_no(*failed));
  }
  if (is_counted_) {
    choose_counts(table);
    return;
  }
  column_ = failed != nullptr ? failed : (censored != nullptr ? censored : table.find("status"));
  // `Failure` may head the kind of failure, beside a column that holds the status.
  if (const Table::Column* status = table.find("status");
      status != nullptr && column_ == failed && !failed->is_chosen &&
      failed->parsed.key != "failed" && failed->cells.kind == csv::Cells::Kind::text &&
      !is_yes_or_no(*failed)) {
    table.assign(*failed, "", "");
    column_ = status;
  }
  if (column_ == nullptr && (column_ = status_by_cells(table)) != nullptr)
    table.assign(*column_, "status", "");
  if (column_ != nullptr) {
    read_codes(table);
    clear_repetitions(table);
    return;
  }
  for (const Table::Column& column : table.columns()) {
    const auto says_working = [](const std::string& value) { return state_of(value) == false; };
    const auto says_failed = [](const std::string& value) { return state_of(value) == true; };
    if (!column.name.empty() || column.is_chosen || column.cells.values.size() > 4 ||
        !std::ranges::any_of(column.cells.values, says_failed) ||
        (!std::ranges::any_of(column.cells.values, says_working) && !column.cells.has_blanks)) {
      continue;
    }
    table.fail_at_heading(
        column, fmt::format("its cells seem to say which units failed; if so use "
                            "{}, and otherwise {}",
                            table.choice(column, "status"), table.choice(column, "ignore")));
  }
}

void Status::choose_counts(Table& table) {
  column_ = table.find("failed");
  const Table::Column* censored = table.find("censored");
  table.assign(*column_, "failed", "the number of failures");
  if (censored != nullptr) table.assign(*censored, "censored", "the number still working");
  const Table::Column* other = table.find("status");
  if (other == nullptr && censored == nullptr) other = table.find("count");
  if (other == nullptr) return;
  table.fail_at_heading(*other,
                        fmt::format("`{}` counts the failures, so the meaning of this column "
                                    "is unclear; count the units that still work under "
                                    "`censored`, and use {}",
                                    column_->heading, table.choice(*other, "ignore")));
}

void Status::read_codes(Table& table) {
  static const WordList alternatives = "0 1 y n yes no f s c true false да нет так ні or";
  const Table::Column& column = *column_;
  const std::string& remark = column.parsed.remark;
  std::optional<bool> yes = meaning_of_yes(column);
  const bool lists_values =
      remark.find_first_of("=:-") == csv::nowhere && alternatives.has_all(csv::words_of(remark));
  const std::optional<Legend> given =
      lists_values
          ? Legend()
          : legend_in(remark, column.name == "status" ? std::nullopt
                                                      : std::optional(column.name == "failed"));
  Legend legend = given.value_or(Legend());
  if (legend.contains("1") != legend.contains("0") && legend.size() == 1)
    legend[legend.contains("1") ? "0" : "1"] = !legend.begin()->second;
  if (!given || !legend.empty()) yes.reset();
  // `C` is "complete" as well as "censored", so it cannot be told from `S`.
  const auto has = [&](const char* code) {
    return std::ranges::any_of(column.cells.values,
                               [&](const auto& v) { return code_of(v) == code; });
  };
  const bool has_doubtful_c = has("c") && has("s") && !has("f");
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string cell = table.cell(row, column);
    if (has_failed_.contains(cell)) continue;
    const std::string code = code_of(cell);
    std::optional<bool> state = legend.contains(code) ? legend[code] : state_of(cell);
    const auto truth = csv::truth_of(cell);
    if (!state && truth && yes) state = *truth == *yes;
    // Beside `T`, an `F` is false.
    if (!legend.contains(code) && ((code == "c" && has_doubtful_c) || (code == "f" && has("t"))))
      state.reset();
    if (!state) {
      table.fail(row, column,
                 fmt::format("{}; write F for a failure and S for a unit that is still working, or "
                             "say what each code means, as with {}",
                             cell.empty() ? "the cell is empty"
                                          : "`" + shortened(cell, 60) + "` is unclear",
                             table.choice(column, truth ? "status (1=failed 0=working)"
                                                        : "status (A=failed B=working)")));
    }
    has_failed_[cell] = *state;
  }
  std::vector<std::string> failed, working, parts;
  for (const auto& [cell, state] : has_failed_) (state ? failed : working).push_back(cell);
  if (!failed.empty()) parts.push_back(quoted_list(failed) + " failed");
  if (!working.empty()) parts.push_back(quoted_list(working) + " still working");
  table.assign(column, "status", fmt::to_string(fmt::join(parts, " and ")));
}

void Status::clear_repetitions(Table& table) const {
  for (const Table::Column& other : table.columns()) {
    const bool has_role = other.content == csv::Wanted::Content::state && !other.name.empty();
    if (&other == column_ || (!has_role && (!other.name.empty() || other.is_chosen))) continue;
    const std::vector<std::string>& values = other.cells.values;
    const bool are_states = !values.empty() && std::ranges::all_of(values, [](const auto& value) {
      return state_of(value).has_value();
    });
    if (!has_role && (!are_states || csv::is_harmless(other.parsed))) continue;
    // A second status is harmless if each of its values goes with one state of the first.
    std::map<std::string, bool> goes_with;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::string cell = table.cell(row, other);
      const auto truth = csv::truth_of(cell);
      const auto own = truth && other.name == "censored" ? !*truth : state_of(cell);
      const bool is_count = other.cells.is_numeric() && !truth && !cell.empty();
      if (goes_with.emplace(cell, own.value_or(has_failed(row))).first->second == has_failed(row) &&
          !is_count) {
        continue;
      }
      table.fail(row, other,
                 fmt::format("this does not agree with `{}`; pass one of the two columns "
                             "over, as with {}",
                             column_->heading, table.choice(other, "ignore")));
    }
    table.assign(other, "", fmt::format("agrees with `{}`", column_->heading));
  }
}

bool Status::has_failed(std::size_t row) const {
  return column_ == nullptr || has_failed_.at(table_.cell(row, *column_));
}

Status::Counts Status::of(std::size_t row) const {
  const auto count_in = [&](const Table::Column* column) {
    return static_cast<double>(table_.integer(row, *column, 0, max_units_in_a_row));
  };
  const Table::Column* count = table_.find("count");
  if (!is_counted_) {
    const double units = count != nullptr ? count_in(count) : 1;
    return has_failed(row) ? Counts{units, 0} : Counts{0, units};
  }
  const Table::Column* censored = table_.find("censored");
  const bool has_working = table_.has(row, censored);
  const Counts counts{table_.has(row, column_) || !has_working ? count_in(column_) : 0,
                      has_working ? count_in(censored) : 0};
  if (count != nullptr && count_in(count) != counts.failed + counts.working) {
    table_.fail(row, *count,
                "this is not the sum of the failed and the working units; correct it, "
                "or use " +
                    table_.choice(*count, "ignore"));
  }
  return counts;
}

}  // namespace relsim::life
