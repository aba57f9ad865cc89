#include <memory>

#include "cli/exit_status.hpp"
#include "cli/options.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/html/page.hpp"
#include "cli/report_options.hpp"
#include "cli/table_options.hpp"
#include "sim/input/csv/date.hpp"

namespace relsim::cli {
namespace {

struct FitOptions {
  std::string file;
  std::optional<std::string> confidence, time_unit, seed, html, as_of;
  bool growth = false;
  TableOptions table;
  ReportOptions output;

  [[nodiscard]] std::optional<double> closing_day() const {
    if (!as_of) return std::nullopt;
    const auto date = csv::Date::of(*as_of);
    if (!date || date->day_first != date->month_first)
      flag_field("--as-of", *as_of).fail("give the date with its year first, as in 2024-06-30");
    return date->day_first;
  }

  [[nodiscard]] TimeUnit unit() const {
    const auto unit = time_unit ? TimeUnit::named(*time_unit) : TimeUnit();
    if (!unit) flag_field("--time-unit", *time_unit).fail_unknown(TimeUnit::names());
    return *unit;
  }

  [[nodiscard]] double level() const {
    const Field field = flag_field("--confidence", confidence.value_or("0.95"));
    const double level = field.probability();
    if (level <= 0.5 || level == 1)
      field.fail("`confidence` must be above 0.5 and below 1, such as 0.9");
    return level;
  }
};

int fit_file(const FitOptions& options) {
  constexpr std::int64_t max_seed = std::int64_t{1} << 53;
  const TimeUnit unit = options.unit();
  const auto seed = flag_field("--seed", options.seed.value_or("1")).integer(0, max_seed);
  FitReport report{options.file, unit.name, options.level()};
  options.output.check(options.file, options.html);
  csv::Source source = options.table.read(options.file, Place(), unit);
  LifeRecords data;
  if (options.growth) {
    FailureHistory history = read_failure_history(std::move(source));
    if (history.is_counted)
      throw InputError(Place::of(options.file), "give each gap a row of its own");
    data = {std::move(history.records), std::move(history.columns)};
  } else {
    data = read_life_records(std::move(source), options.closing_day());
  }
  if (const fit::Sample sample(data.records);
      sample.is_grouped() || std::ranges::any_of(data.records, [](const LifeRecord& record) {
        return record.entry > 0;
      })) {
    double reached = 0;
    for (const LifeRecord& record : sample.records()) {
      if (record.entry > 0 || record.from < reached || record.is_exact())
        throw InputError(Place::of(options.file),
                         "entry ages and overlapping intervals cannot be fitted");
      reached = fit::end_of(record);
    }
  }
  report.columns = data.columns;
  if (options.growth) report.gaps = data.records;
  if (options.growth) report.growth = fit::fit_growth(data.records, report.confidence);
  if (!report.growth || !report.growth->model) {
    report.analysis = fit::analyse(fit::Sample(std::move(data.records)), report.confidence,
                                   static_cast<std::uint64_t>(seed));
  }
  ReportOptions output = options.output;
  output.quiet |= options.html == standard_output;
  output.write(report, fit_json, fit_text);
  if (options.html) write_output(*options.html, html_page(fit_json(report)));
  return exit_all_well;
}

}  // namespace

Command fit_command() {
  const auto options = std::make_shared<FitOptions>();
  return {"fit", "Fit laws to life data: complete, censored or grouped",
          options->output.arguments(options->table.arguments(
              {{"data", "FILE.csv", "Columns time[, failed][, count], or from, to, count",
                &options->file},
               {"--confidence", "LEVEL", "Confidence of the intervals and of the test (0.95)",
                &options->confidence},
               {"--time-unit", "UNIT", "Unit of bare numbers and of the results (h)",
                &options->time_unit, TimeUnit::names()},
               {"--growth", "",
                "Take the times as gaps between software failures, and count the faults",
                &options->growth},
               {"--as-of", "DATE", "The day on which units with no date of removal still worked",
                &options->as_of},
               {"--seed", "N", "Seed of the goodness-of-fit test (1)", &options->seed},
               {"--html", "FILE", "Write a report as one page", &options->html}})),
          [options] { return fit_file(*options); }};
}

}  // namespace relsim::cli
