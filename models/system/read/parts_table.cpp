#include "models/system/read/parts_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"

namespace relsim::system {
namespace {

const std::string rate_words = "rate rates lambda λ* интенсивн* інтенсивн* ";
const std::string factor_words =
    "factor factors multiplier coefficient coeff pi pie piq pit pis pil кн кэ π* коэф* коеф* "
    "множител* множник* ";
const std::string quantity_words =
    "count qty qnty quantity pieces pcs сть количеств* кол колво число кількіст* ";

/// A rate as one cell gives it, and how far the rounding of that cell may have moved it.
struct GivenRate {
  const csv::Table::Column* column;
  double rate, rounding, widest_rounding;
};

GivenRate rate_in(const csv::Table& table, std::size_t row, const csv::Table::Column& column) {
  const double rate = column.content == csv::Wanted::Content::time
                          ? 1 / table.number(row, column, Sign::positive)
                          : table.number(row, column);
  const csv::Numeral numeral = *csv::Numeral::of(table.cell(row, column));
  return {&column, rate, numeral.rounding, numeral.widest_rounding};
}

bool is_within(double value, double other, double share) {
  return std::abs(value - other) <= (share + 1e-12) * std::max(value, other);
}

double factor_of(const csv::Table& table, std::size_t row) {
  double factor = 1;
  for (const csv::Table::Column& column : table.columns()) {
    if (column.name.ends_with("factor") && table.has(row, &column))
      factor *= table.number(row, column);
  }
  return factor;
}

/// Of several rates that agree, the one from which the others were rounded.
double rate_of_row(const csv::Table& table, std::size_t row) {
  std::optional<GivenRate> best;
  const csv::Table::Column* present = nullptr;
  const double factor = factor_of(table, row);
  for (const char* name : {"rate", "fit", "mttf"}) {
    const csv::Table::Column* column = table.find(name);
    if (column != nullptr) present = column;
    if (!table.has(row, column)) continue;
    const GivenRate given = rate_in(table, row, *column);
    if (!best) best = given;
    if (is_within(given.rate, best->rate, given.rounding)) continue;
    const double allowed = given.widest_rounding + best->widest_rounding;
    if (is_within(given.rate, best->rate, allowed)) {
      if (is_within(given.rate, best->rate, best->rounding)) best = given;
    } else if (!is_within(given.rate, factor * best->rate, allowed)) {
      table.fail(row, *column,
                 fmt::format("this gives a rate of {:.6g} /{}, but `{}` gives {:.6g}; correct one, "
                             "or use {}",
                             given.rate, table.time_unit().name, best->column->heading, best->rate,
                             table.choice(*column, "ignore")));
    }
  }
  if (present == nullptr)
    table.fail_for_lack_of("the header needs `rate`, `fit` or `mttf`", "mttf");
  const double rate = (best ? *best : rate_in(table, row, *present)).rate * factor;
  if (!std::isfinite(rate)) {
    table.fail(row, *best->column,
               fmt::format("the rate per {} is too large; correct it", table.time_unit().name));
  }
  return rate;
}

/// Predictions list the rate of each row's units together, which adds nothing if it is just that.
void clear_row_totals(csv::Table& table, const std::vector<ListedPart>& parts) {
  static const csv::WordList rates(rate_words + "fit fr nλ*");
  const csv::Table::Column* given = table.find("rate") ? table.find("rate") : table.find("fit");
  for (const csv::Table::Column& column : table.columns()) {
    const std::optional<csv::Unit>& unit = column.parsed.unit;
    const bool has_rate_unit = unit && unit->dimension() == Dimension::rate;
    if (!column.name.empty() || column.is_chosen || !column.cells.is_numeric()) continue;
    if (!has_rate_unit && (unit || !rates.has_any(column.parsed.words))) continue;
    csv::Table::Column totals = column;
    totals.content = csv::Wanted::Content::rate;
    totals.unit = has_rate_unit || given == nullptr ? unit : given->unit;
    const bool agrees = std::ranges::all_of(parts, [&](const ListedPart& part) {
      if (!csv::Numeral::of(table.cell(part.row, totals))) return false;
      const GivenRate total = rate_in(table, part.row, totals);
      return is_within(total.rate, part.count * part.rate, std::min(total.rounding, 0.05) + 0.002);
    });
    if (agrees) table.assign(column, "", "agrees with count times rate");
  }
}

/// A row whose rate is that of all the others together is their total, whatever it is called.
void refuse_total(const csv::Table& table, const std::vector<ListedPart>& parts) {
  if (table["name"].is_chosen || parts.size() < 3) return;
  double all = 0, once_each = 0, above = 0;
  for (const ListedPart& part : parts) {
    all += part.count * part.rate;
    once_each += part.rate;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const ListedPart& part = parts[i];
    const double before = std::exchange(above, above + part.count * part.rate);
    const bool is_labelled = csv::summary_label(part.name) != csv::SummaryLabel::no;
    const bool is_last = i + 1 == parts.size();
    if (part.rate == 0 || (!is_labelled && !is_last && i > 0)) continue;
    double rounding = 1;
    for (const char* name : {"rate", "fit", "mttf"}) {
      if (table.has(part.row, table.find(name)))
        rounding = std::min(rounding, rate_in(table, part.row, table[name]).widest_rounding);
    }
    // Round numbers add up by chance, as 1 + 2 = 3 does.
    const bool is_telling = is_labelled || rounding <= 5e-3;
    if (!is_telling && (!is_last || (parts.size() == 3 && all == once_each))) continue;
    const auto equals = [&](double sum) {
      return is_within(part.rate, sum, is_labelled ? 0.005 : (is_telling ? rounding : 0));
    };
    if (!equals(all - part.count * part.rate) && !(i > 1 && equals(before)) &&
        !(is_telling && equals(once_each - part.rate))) {
      continue;
    }
    table.fail(part.row, table["name"],
               fmt::format("`{}` has the rate of the other rows together, so it seems to be their "
                           "total; delete this row, or if it is a part use {}",
                           part.name, table.choice(table["name"], "name")));
  }
}

csv::Concerns concerns_of_parts() {
  csv::Concerns concerns;
  concerns.headings = csv::WordList(
      rate_words + factor_words + quantity_words +
      "fit afr mttf mtbf mttr mdt life* time fail* repair* duty load usage stress derat* need* "
      "required spare* reliability availability probability interval age наработ* напрацюв* время "
      "час отказ* відмов* восстанов* відновл* ремонт* нагрузк* навантаж* вероятн* ймовірн* ресурс");
  concerns.decisive =
      "redundan* standby voting koon distribution law weibull beta fitted populate* mounted dnp "
      "dnf exclud* includ* резерв* распределен* розподіл*";
  concerns.cells =
      "dnp dnf dni not_fitted not_populated not_installed not_mounted not_populate "
      "do_not no_fit not_used omit* optional unpopulated "
      "1oo2 2oo3 1oo3 2oo4 redundant не_устанав* не_встанов*";
  return concerns;
}

}  // namespace

std::vector<csv::Wanted> parts_list_columns() {
  using Content = csv::Wanted::Content;
  using List = csv::WordList;
  return {
      {"name",
       Content::label,
       {"part",      "part name",    "component",    "component name",
        "item name", "наименование", "найменування", "название",
        "назва",     "элемент",      "елемент",      "part number",
        "part no",   "p/n",          "pn",           "mpn",
        "артикул",   "description",  "equipment",    "device",
        "module",    "item",         "ref des",      "ref",
        "reference", "designator"},
       "name part component element lru наименован* найменуван* элемент* елемент* компонент* "
       "детал* "
       "узел вузол",
       "type number id description тип назва название издели* вироб*"},
      {"count",
       Content::number,
       {"quantity", "qty", "units", "number of units", "number of parts", "no off", "шт"},
       List(quantity_words),
       "n к во ть шт штук units parts per system board assembly installed used элемент* елемент*"},
      {"rate",
       Content::rate,
       {"failure rate", "lambda", "λ", "fr"},
       List(rate_words),
       "failure failures fail base basic unit each per part отказ* відмов* базов*",
       true},
      {"fit", Content::rate},
      {"mttf",
       Content::time,
       {"mtbf", "life", "mean life", "average life", "mean time to failure",
        "mean time between failures"},
       "mttf mtbf наработ* напрацюв*",
       "unit each per part rated средн* середн* отказ* відмов* между між"},
      {"need", Content::number, {"needed", "units needed", "need to work"}},
      {"factor",
       Content::number,
       {"correction factor"},
       List(factor_words),
       "env environment environmental load stress quality correction adjustment temperature temp "
       "derating duty usage application operating vibration humidity corr adj failure rate e q t s "
       "k к поправ* нагрузк* навантаж* эксплуатац* експлуатац* услови* "
       "умов* качеств* якост*",
       false,
       true},
      {"load_factor", Content::number},
      {"environment_factor", Content::number},
      {"mttr",
       Content::time,
       {},
       "mttr repair restore restoration восстанов* відновл* ремонт*",
       "mean average avg time duration средн* середн* время час длительн* тривал*"},
      {"crew"},
      {"stock"},
      {"unit",
       Content::unit,
       {"units", "uom"},
       "unit units uom ед единиц* од одиниц*",
       "time rate mttf mtbf mttr measure изм* вим*",
       false,
       true}};
}

std::vector<ListedPart> read_listed_parts(csv::Table& table) {
  const csv::Table::Column& name = table["name"];
  const csv::Table::Column& count = table["count"];
  const csv::Table::Column* need = table.find("need");
  if (const csv::Table::Column* fit = table.find("fit"); fit != nullptr && !fit->unit)
    table.set_unit(*fit, {"FIT"});
  check_limit(table.place(table.rows() - 1, name), table.rows(), max_parts, "parts");
  csv::Concerns concerns = concerns_of_parts();
  std::vector<ListedPart> parts;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const int units = static_cast<int>(table.integer(row, count, 0, max_units));
    concerns.is_row_left_out.push_back(units == 0);
    if (units == 0) continue;
    parts.push_back(
        {row, table.name(row, name), units,
         table.has(row, need) ? static_cast<int>(table.integer(row, *need, 1, units)) : units,
         rate_of_row(table, row)});
  }
  if (parts.empty()) table.fail_at_heading(count, "every count is 0; give at least one unit");
  if (const std::size_t left_out = table.rows() - parts.size(); left_out > 0)
    table.assign(count, "count", fmt::format("leaving out the rows with 0 ({})", left_out));
  clear_row_totals(table, parts);
  table.refuse_doubtful_columns(concerns);
  refuse_total(table, parts);
  return parts;
}

}  // namespace relsim::system
