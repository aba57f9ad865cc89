// Finds the columns and rows that a reader would misread by passing them over or taking them in.
#include <algorithm>
#include <unordered_set>
#include <utility>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"
#include "sim/input/csv/table.hpp"

namespace relsim::csv {
namespace {

/// Values such as A and B, North and South or L1 and L2 tell groups apart, and are no states.
bool name_groups(const std::vector<std::string>& values) {
  static const WordList names =
      "a b x y north south east west left right front rear upper lower top bottom day night indoor "
      "outdoor red blue black white grey gray yellow steel brass а б север юг північ південь";
  return std::ranges::all_of(values, [](const std::string& value) {
    const bool is_numbered = !Numeral::of(value) && value.find_first_of("0123456789") != nowhere;
    return is_numbered || names.has_any(words_of(value));
  });
}

bool say_yes_or_no(const Cells& cells) {
  static const WordList ticks = "x х + - v ✓ ✔ ✗ t f";
  return !cells.values.empty() && std::ranges::all_of(cells.values, [](const std::string& value) {
    return truth_of(value).has_value() || value == "*" || ticks.has(lower_case(value));
  });
}

/// "Number of" starts a count, where "number" alone ends the name of a label.
bool counts_something(const Words& words) {
  static const WordList numbers = "number no num nr";
  static const WordList links = "of in at per on";
  return words.size() > 1 && numbers.has(words[0]) && links.has(words[1]);
}

bool has_unit_of_time(const Heading& heading) {
  static const WordList calendar = "year month week";
  if (!heading.unit || calendar.has(heading.key)) return false;
  const Dimension dimension = heading.unit->dimension();
  // Watts and henries are spelt like weeks and hours, but stand under harmless headings.
  static const WordList electrical = "power wattage dissipation rating inductance мощност* потужн*";
  return (dimension == Dimension::time || dimension == Dimension::rate) &&
         !electrical.has_any(heading.words);
}

const WordList& harmless_words() {
  static const WordList words =
      "id ident* serial sn index idx item position pos ref refdes reference* designator* tag asset "
      "sku pn mpn nsn ticket order name label title description desc note notes remark* comment* "
      "specimen sample pump machine motor vehicle truck bearing device component part equipment "
      "rig bench station line site plant location area region city depot building room bay cell "
      "rack slot channel side customer operator technician tester inspector engineer owner team "
      "shift batch lot group model make brand version revision rev firmware variant series "
      "supplier vendor manufacturer mfr mfg maker source distributor country origin material colo* "
      "finish package footprint size form length width height diameter mass weight volume power "
      "wattage voltage current resistance capacitance tolerance temperature temp humidity pressure "
      "speed torque pins currency lead pb approved preferred obsolete cabinet fleet rohs reach "
      "datasheet link url drawing sheet page year "
      "номер № зав заводск* заводськ* серийн* серійн* инв* інв* поз позиц* обознач* познач* "
      "артикул наименов* наймен* назва* описание опис примеч* приміт* коммент* комент* образец "
      "зразок насос изделие виріб цех участок дільниц* линия лінія объект смена зміна партия "
      "партія оператор модель марка постав* постач* производител* изготовител* виробник* "
      "материал матеріал корпус масса маса вес вага мощност* потужн* напряжен* напруга номинал "
      "номінал температур* гост дсту";
  return words;
}

bool has_physical_unit(const Heading& heading) {
  static const WordList units =
      "g kg lb mm cm inch v kv a ma mw kw db dba °c °f hz khz mhz ohm uf bar "
      "psi kpa mpa rpm usd eur gbp кг мм вт";
  return units.has(folded(heading.remark));
}

/// Numbers are harmless only if no word of their heading is strange, as in "Boards per rack".
bool has_strange_word(const Heading& heading) {
  static const WordList neutral =
      "no number num nr code of unit test work rated rating nominal max min ambient supply net "
      "gross each built manufacture production compliant compliance free g kg mm v w c г кг мм в "
      "вт";
  if (!heading.words.empty() && heading.words.back() == "of") return true;
  return heading.words.size() > 1 && !has_physical_unit(heading) &&
         heading.key.find('/') == nowhere &&
         !std::ranges::all_of(heading.words, [](const std::string& word) {
           return harmless_words().has(word) || neutral.has(word);
         });
}

}  // namespace

bool is_price(const Heading& heading) {
  static const WordList prices = "price prices cost costs preis цена ціна стоимост* вартіст*";
  return prices.has_any(heading.words);
}

bool is_harmless(const Heading& heading) {
  static const WordList whole = "s/n p/n unit month week п/п з/п №п/п №з/п";
  return is_price(heading) || has_physical_unit(heading) ||
         harmless_words().has_any(heading.words) || whole.has(heading.key) ||
         harmless_words().has(heading.key);
}

std::string Table::doubt_about(const Column& column, const Concerns& concerns) const {
  const Cells& cells = column.cells;
  const Heading& heading = column.parsed;
  // An unquoted comma in "Life, days" leaves the unit as the heading of an empty column.
  if (cells.kind == Cells::Kind::empty)
    return heading.unit && heading.words.empty() ? "its heading is a unit, but it has no cells"
                                                 : "";
  if (!concerns.cells.empty() && !cells.is_serial && cells.kind != Cells::Kind::dates) {
    std::unordered_set<std::string> seen;
    for (std::size_t row = 0; row < rows(); ++row) {
      constexpr std::size_t max_remembered = 1000;
      if (!concerns.is_row_left_out.empty() && concerns.is_row_left_out[row]) continue;
      const std::string text = cell(row, column);
      if (text.find_first_not_of("0123456789.,-") == nowhere || seen.contains(text)) continue;
      if (seen.size() < max_remembered) seen.insert(text);
      const Words words = words_of(text);
      std::string joined;
      for (const std::string& word : words) {
        // Two words may say it together, as "not failed" does.
        if (concerns.cells.has(word) || concerns.cells.has(joined.append("_").append(word)))
          return fmt::format("row {} says `{}`", row_number(row), shortened(text, 60));
        joined = word;
      }
    }
  }
  if (column.is_cleared || (is_price(heading) && cells.is_numeric())) return "";
  if (concerns.decisive.has_any(heading.words)) return "its heading suggests so";
  const bool is_alarming = concerns.headings.has_any(heading.words) || has_unit_of_time(heading) ||
                           counts_something(heading.words);
  const bool are_codes = cells.is_numeric() || say_yes_or_no(cells);
  const bool is_known = are_codes ? is_harmless(heading) && !has_strange_word(heading)
                                  : is_harmless(heading) || concerns.kinds.has_any(heading.words);
  const bool are_letters = std::ranges::all_of(
      cells.values, [](const std::string& value) { return value.size() == 1 && value[0] < 'a'; });
  if (cells.kind == Cells::Kind::units && !are_letters && !(is_known && name_groups(cells.values)))
    return "its cells are units";
  if (cells.kind == Cells::Kind::measures && (is_alarming || !is_known))
    return "its cells are times or rates";
  if (is_alarming && are_codes) return "its heading suggests so";
  if (concerns.two_states && cells.has_blanks && (is_alarming || cells.kind == Cells::Kind::dates))
    return "only some rows fill it";
  // These headings say nothing of what they head.
  static const WordList open =
      "label tag index name title group note notes remark* comment* "
      "description desc примеч* приміт* коммент* комент*";
  const bool has_both = cells.values.size() == 2 || (cells.values.size() == 1 && cells.has_blanks);
  if (concerns.yes_and_no && has_both && say_yes_or_no(cells) && open.has_any(heading.words))
    return "its cells tell two states apart";
  if (is_known || cells.kind == Cells::Kind::dates) return "";
  if (concerns.yes_and_no && say_yes_or_no(cells)) return "its cells tell two states apart";
  const std::size_t states = cells.values.size() + (cells.has_blanks ? 1 : 0);
  const bool has_few_states = states == 2 || (is_alarming && states > 2);
  if (concerns.two_states && !cells.values.empty() && has_few_states &&
      (cells.repeats || cells.has_blanks) && !name_groups(cells.values)) {
    return "its cells tell two states apart";
  }
  // Under "No." stands either the number of a row or a count.
  static const WordList numbers = "no number num nr";
  const bool is_index = (cells.is_serial && (column.index == 0 || rows() > 4)) ||
                        (cells.rises && column.index == 0 && numbers.has_all(heading.words));
  if (concerns.numbers && cells.is_numeric() && !is_index) return "it holds numbers";
  return "";
}

void Table::refuse_doubtful_columns(const Concerns& concerns) const {
  for (const Column& column : columns_) {
    if (!column.name.empty() || column.is_chosen) continue;
    const std::string doubt = doubt_about(column, concerns);
    if (doubt.empty()) continue;
    fail_at_heading(column,
                    fmt::format("this column is not understood, and may change the answer: {}; "
                                "pass it over with {}, or give it a role with {}, where ROLE is {}",
                                doubt, choice(column, "ignore"), choice(column, "ROLE"),
                                fmt::format("`{}`", fmt::join(roles_, "`, `"))));
  }
}

SummaryLabel summary_label(std::string_view cell) {
  static const WordList sums =
      "total totals subtotal subtotals grandtotal sum σ ∑ mean average avg median stdev stddev "
      "deviation variance mtbf mttf mttr summe gesamt* mittelwert итог* всего сумма суммарн* "
      "средн* медиана разом загалом усього всього сума сумарн* підсум* середн* медіана";
  static const WordList wholes =
      "system overall whole all entire complete combined assembly board unit equipment product "
      "систем* общ* загальн* издели* вироб* виріб устройств* пристр* блок* плат*";
  static const WordList others =
      "grand sub of for the parts units failure failures rate fit life time value hours h std "
      "standard sample по для на до значен* наработк* напрацюв* отказ* відмов* интенсивн* "
      "інтенсивн*";
  constexpr std::size_t longest = 100;
  if (cell.size() > longest) return SummaryLabel::no;
  const Words words = words_of(cell);
  const bool is_all_known = std::ranges::all_of(words, [](const std::string& word) {
    return sums.has(word) || wholes.has(word) || others.has(word);
  });
  static const WordList sure = "subtotal* итого";
  if (sure.has_any(words) || folded(cell).starts_with("subtotal")) return SummaryLabel::yes;
  if (sums.has_any(words)) return is_all_known ? SummaryLabel::yes : SummaryLabel::perhaps;
  return wholes.has_any(words) ? SummaryLabel::perhaps : SummaryLabel::no;
}

void Table::refuse_summary_rows() const {
  // A total may stand anywhere in a list of parts; a long table has its summary at an end.
  constexpr std::size_t long_table = 200'000, margin = 20;
  const bool has_numbers = std::ranges::any_of(
      columns_, [](const Column& column) { return holds_numbers(column.content); });
  for (std::size_t row = 0; row < rows() && has_numbers; ++row) {
    if (rows() > long_table && row == margin) row = rows() - margin;
    bool is_first = true;
    for (const Column& column : columns_) {
      if (column.index >= grid_.width(rows_[row])) break;
      const std::string written = cell(row, column);
      if (written.empty()) continue;
      const bool may_label = std::exchange(is_first, false) ||
                             column.content == Wanted::Content::label ||
                             (row + 1 == rows() && !column.is_chosen && !column.cells.repeats);
      if (!may_label || (written[0] >= '0' && written[0] <= '9')) continue;
      if (summary_label(written) != SummaryLabel::yes) continue;
      fail(row, column,
           fmt::format("`{}` seems to sum up the other rows; delete this row", written));
    }
  }
}

}  // namespace relsim::csv
