#include "sim/input/life/columns.hpp"

#include <cmath>

#include <fmt/format.h>

namespace relsim::life {
namespace {

const std::string failure_words = "fail* breakdown* поломк* fault отказ* відмов* ";
const std::string time_words =
    "time times life lives lifetime* age duration ttf tbf ttr downtime uptime простой простій "
    "наработ* напрацюв* время времен* "
    "час ресурс срок термін строк возраст вік длительн* продолжительн* тривал* ";
const std::string suspension_words =
    "censor* cens suspen* susp survived survivor* surviving цензур* приостанов* призупин* ";
const std::string count_words =
    "count counts qty quantity frequency freq units items pieces pcs сть количеств* кол колво "
    "число кількіст* "
    "кількість шт ";

/// A label without its digits: "P101" and "P7" are both "P".
std::string letters_of(std::string label) {
  std::erase_if(label, [](char letter) { return letter >= '0' && letter <= '9'; });
  return label;
}

/// Refuses a last row whose label is a word of statistics, or no number where the units have one.
void refuse_labelled_footer(const csv::Table& table) {
  static const csv::WordList statistics =
      "min max minimum maximum count n b1 b5 b10 b50 l10 eta beta shape scale sd std range мин* "
      "макс* мін*";
  constexpr std::size_t telling_rows = 3;
  const csv::Table::Column& labels = table.columns()[0];
  if (!labels.name.empty() || labels.is_chosen || table.rows() <= telling_rows) return;
  const std::string first = table.cell(0, labels), last = table.cell(table.rows() - 1, labels);
  bool are_numbered = letters_of(first) != first;
  for (std::size_t row = 1; row < telling_rows; ++row)
    are_numbered = are_numbered && letters_of(table.cell(row, labels)) == letters_of(first);
  if (!are_numbered || last.empty() || letters_of(last) == letters_of(first)) return;
  if (letters_of(last) != last && !statistics.has_any(csv::words_of(last))) return;
  // Units that are lettered by their group may well end with `B5`.
  if (last.size() == 2 && letters_of(first).size() == 1) return;
  table.fail(table.rows() - 1, labels,
             fmt::format("`{}` is unlike the labels above, and seems to sum up their rows; delete "
                         "this row, or if it is a unit use {}",
                         last, table.choice(labels, "ignore")));
}

/// Refuses a last row that has no label, but repeats the sum or the mean of those above it.
void refuse_footer(const csv::Table& table, const csv::Table::Column& time) {
  constexpr std::size_t fewest_rows = 4;
  const std::size_t last = table.rows() - 1;
  const auto numeral = csv::Numeral::of(table.cell(last, time));
  if (last < fewest_rows || !numeral) return;
  bool is_set_apart = table.row_number(last) > table.row_number(last - 1) + 1;
  for (const csv::Table::Column& column : table.columns()) {
    const std::string cell = table.cell(last, column);
    const bool is_gap = cell.empty() && table.has(0, &column) && table.has(last - 1, &column) &&
                        table.has(last - 2, &column);
    is_set_apart = is_set_apart || is_gap || csv::summary_label(cell) != csv::SummaryLabel::no;
  }
  double sum = 0;
  for (std::size_t row = 0; row < last; ++row) sum += table.number(row, time);
  const double value = table.number(last, time);
  const auto equals = [&](double other) {
    return value > 0 && std::abs(value - other) <= 1.001 * numeral->rounding * value;
  };
  // Small whole numbers add up by chance.
  const bool is_sum = equals(sum) && (is_set_apart || numeral->widest_rounding < 2e-3);
  const std::string label = table.cell(last, table.columns()[0]);
  if (!is_sum && !(is_set_apart && equals(sum / static_cast<double>(last)))) return;
  table.fail(
      last, time,
      fmt::format("{} the {} of the rows above; delete this row, or move it up if it is a unit",
                  label.empty() || time.index == 0 ? "this is" : "`" + label + "` has",
                  is_sum ? "sum" : "mean"));
}

}  // namespace

const std::vector<csv::Wanted>& wanted_columns() {
  using Content = csv::Wanted::Content;
  using List = csv::WordList;
  static const std::vector<csv::Wanted> columns{
      {"time",
       Content::time,
       {"times", "life", "lifetime", "age", "duration", "value", "gap", "time to failure",
        "failure time", "ttf", "hours", "days", "t", "exit"},
       List(time_words),
       List(failure_words +
            "field operating operation run running runtime service use used usage test survival "
            "observed "
            "elapsed total until between first or event end exit state removal repair repairs "
            "restore restoration t работ* робот* служб* эксплуатац* експлуатац* безотказн* "
            "безвідмовн* между між восстанов* відновл* ремонт* испытан* випробуван*"),
       true},
      {"failed",
       Content::state,
       {"fail", "failure", "failures", "event", "dead", "died", "broken"},
       List(failure_words + "broken died"),
       List(count_words + "number no has did is was it unit flag indicator observed occurred "
                          "признак ознака был була")},
      {"censored",
       Content::state,
       {"suspended", "survived"},
       List(suspension_words + "running working alive работает працює"),
       List(count_words + "number no is was still right unit flag indicator code признак ознака")},
      {"status",
       Content::state,
       {"state", "f/s", "s/f", "f/c", "outcome"},
       "status state outcome result event состояни* стан статус* исход результат* событи* поді*",
       "f or s asset техническ* технічн* unit test final end type code испытан* випробуван* тип"},
      {"count",
       Content::number,
       {"quantity", "qty", "frequency", "number in state", "number in group"},
       List(count_words),
       "number no num во к ть издели* вироб* образц* зразк* единиц* одиниц*"},
      {"from",
       Content::time,
       {"lower", "lower bound", "interval start", "last inspected", "от", "від"}},
      {"to", Content::time, {"upper", "upper bound", "interval end", "до"}},
      {"entry",
       Content::time,
       {"start age", "age at start", "truncation", "left truncation"},
       "entry entered truncat*",
       List(time_words + "left study")},
      {"installed",
       Content::date,
       {},
       "install* commission* start started service fitted установ* встанов* ввод* введен* монтаж*",
       "date time into дата эксплуатац* експлуатац*"},
      {"removed",
       Content::date,
       {},
       "remov* decommission* end ended fail* replace* сняти* снят знят* демонтаж* отказ* відмов*",
       "date time or дата"},
      {"unit",
       Content::unit,
       {"units", "uom"},
       "unit units uom ед единиц* од одиниц*",
       "time measure изм* вим* времени часу"}};
  return columns;
}

csv::Concerns concerns(bool has_status) {
  csv::Concerns concerns;
  concerns.headings = csv::WordList(
      failure_words + time_words + suspension_words + count_words +
      "status state outcome result event flag reason remov* replace* entry exit start end mode "
      "cause "
      "inspect* weight size factor multiplier exclud* includ* valid состоян* стан статус* причин*");
  const std::string exclusions = "exclud* includ* valid invalid outlier* исключ* виключ* ";
  concerns.decisive = csv::WordList(exclusions);
  concerns.two_states = concerns.yes_and_no = !has_status;
  concerns.kinds = "mode cause mechanism причин*";
  if (has_status) return concerns;
  concerns.decisive = csv::WordList(
      exclusions +
      "reason why disposition fate removal removed replacement сняти* знят* замен* замін*");
  // Any denial in a remark may be that of the failure.
  concerns.cells = csv::WordList(
      suspension_words +
      "still running working operating operational alive intact unfailed runout run_out not none "
      "never without nil n_a no_failure no_fault no_damage no_defect in_service in_use in_place "
      "ok good fine healthy serviceable pass passed withdrawn stopped ended terminated aborted "
      "discontinued finished completed end_of ongoing active retired sold scrapped removed "
      "preventive preventative planned scheduled overhaul* upgrade* не нет без немає работает "
      "работоспособ* исправ* працює працездат* справн* планов* снят* знят* останов* зупин* "
      "эксплуатац* експлуатац* прекращ* припин* списан*");
  return concerns;
}

void check_times(const csv::Table& table, const csv::Table::Column& time) {
  static const csv::WordList other_things(
      suspension_words + "without not cumulative rate date percent без накоплен* накопичен* дата");
  const csv::Heading& heading = time.parsed;
  bool is_other = other_things.has_any(heading.words);
  if (heading.key == "year" && time.cells.kind == csv::Cells::Kind::numbers) {
    const auto first = csv::Numeral::of(table.cell(0, time));
    is_other = is_other || (first && first->value > 1900);
  }
  if (is_other && !time.is_chosen) {
    table.fail_at_heading(time, "these seem to be no lives or times to failure; if they are, use " +
                                    table.choice(time, "time"));
  }
  refuse_labelled_footer(table);
  refuse_footer(table, time);
}

}  // namespace relsim::life
