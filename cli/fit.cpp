#include <algorithm>
#include <memory>

#include <fmt/format.h>

#include "cli/exit_status.hpp"
#include "cli/options.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/html/page.hpp"
#include "cli/report_options.hpp"
#include "cli/table_options.hpp"
#include "sim/input/csv/date.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/lists.hpp"

namespace relsim::cli {
namespace {

struct FitOptions {
  std::string file;
  std::optional<std::string> confidence, time_unit, seed, html, as_of, target;
  std::vector<std::string> fixes, times, shares;
  bool growth = false, shift = false, mixture = false, plot = false;
  TableOptions table;
  ReportOptions output;

  [[nodiscard]] TimeUnit unit() const {
    const auto unit = time_unit ? TimeUnit::named(*time_unit) : TimeUnit();
    if (!unit) flag_field("--time-unit", *time_unit).fail_unknown(TimeUnit::names());
    return *unit;
  }

  /// A flag's value, whose times are in the unit of the results.
  [[nodiscard]] Field field(const std::string& flag, const std::string& value) const {
    return flag_field(flag, value).with_scope(std::make_shared<const Scope>(Scope{unit()}));
  }

  [[nodiscard]] double level() const {
    const Field given = field("--confidence", confidence.value_or("0.95"));
    const double level = given.probability();
    if (level <= 0.5 || level == 1)
      given.fail("`confidence` must be above 0.5 and below 1, such as 0.9");
    return level;
  }

  [[nodiscard]] std::optional<double> closing_day() const {
    if (!as_of) return std::nullopt;
    const auto date = csv::Date::of(*as_of);
    if (!date || date->day_first != date->month_first)
      field("--as-of", *as_of).fail("give the date with its year first, as in 2024-06-30");
    return date->day_first;
  }

  [[nodiscard]] fit::Held held(const std::string& text) const {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos) field("--fix", text).fail("write NAME=VALUE, as in `shape=3`");
    const std::string name(csv::trimmed(text.substr(0, sign)));
    const std::vector<std::string> names{"shape", "scale", "mean", "sd", "mu", "sigma", "shift"};
    const Field value = field("--fix", text).with_text(name, text.substr(sign + 1));
    if (std::ranges::find(names, name) == names.end())
      value.fail(fmt::format("no law has a parameter `{}`; {}", name, suggest(name, names)));
    if (name == "shape" || name == "mu")
      return {name, {value.number(name == "mu" ? Sign::any : Sign::positive)}};
    const double time = value.time(name == "shift" ? Sign::not_negative : Sign::positive);
    return {name, {time, value.quantity().dimension}};
  }

  void check_flags() const {
    const auto refuse = [](bool is_given, const char* flag, const char* circumstance) {
      if (is_given)
        throw InputError(Place::of(flag),
                         fmt::format("it has no effect {}; remove it", circumstance));
    };
    refuse(target && !growth, "--target", "without `--growth`");
    for (const auto& [is_given, flag] : {std::pair(!fixes.empty(), "--fix"),
                                         {shift, "--shift"},
                                         {mixture, "--mixture"},
                                         {plot, "--plot"},
                                         {!times.empty(), "--at"},
                                         {!shares.empty(), "--quantile"},
                                         {as_of.has_value(), "--as-of"}}) {
      refuse(growth && is_given, flag, "with `--growth`");
    }
  }

  [[nodiscard]] fit::Options of_laws() const {
    constexpr std::int64_t max_seed = std::int64_t{1} << 53;
    constexpr std::size_t max_predictions = 1000;
    fit::Options options{
        level(),
        static_cast<std::uint64_t>(field("--seed", seed.value_or("1")).integer(0, max_seed)),
        {},
        shift,
        mixture};
    for (const std::string& text : fixes) {
      fit::Held each = held(text);
      const bool is_new =
          std::ranges::find(options.held, each.name, &fit::Held::name) == options.held.end();
      if (!is_new || (each.name == "shift" && shift)) {
        field("--fix", text)
            .fail(fmt::format("`{}` is {}; keep one", each.name,
                              is_new ? "also to be fitted by `--shift`" : "given twice"));
      }
      options.held.push_back(std::move(each));
    }
    check_limit(Place::of("--at"), times.size() + shares.size(), max_predictions,
                "times and quantiles");
    for (const std::string& text : times) options.times.push_back(field("--at", text).time());
    for (const std::string& text : shares) {
      const double share = options.shares.emplace_back(field("--quantile", text).probability());
      if (share < 1e-9 || share > 1 - 1e-9)
        field("--quantile", text).fail("give a share that has failed between 0 and 1, such as 10%");
    }
    return options;
  }
};

int fit_file(const FitOptions& options) {
  options.check_flags();
  const fit::Options of_laws = options.of_laws();
  FitReport report{options.file, options.unit().name, of_laws.confidence};
  report.prints_plot = options.plot;
  if (options.target) report.target_rate = options.field("--target", *options.target).rate();
  options.output.check(options.file, options.html);
  csv::Source source = options.table.read(options.file, Place(), options.unit());
  LifeRecords data;
  if (options.growth) {
    report.history = read_failure_history(std::move(source));
    report.growth = fit::fit_growth(report.history, report.confidence, report.target_rate);
    data = {report.history.records, report.history.columns};
  } else {
    data = read_life_records(std::move(source), options.closing_day());
  }
  report.columns = std::move(data.columns);
  if (!report.shows_growth_alone())
    report.analysis = fit::analyse(fit::Sample(std::move(data.records)), of_laws);
  ReportOptions output = options.output;
  output.quiet |= options.html == standard_output;
  output.write(report, fit_json, fit_text);
  if (options.html) write_output(*options.html, html_page(fit_json(report)));
  return exit_all_well;
}

}  // namespace

Command fit_command() {
  const auto options = std::make_shared<FitOptions>();
  return {
      "fit", "Fit laws to life data: complete, censored, truncated or grouped",
      options->output.arguments(options->table.arguments(
          {{"data", "FILE", "A table in CSV or .xlsx: times, intervals or dates", &options->file},
           {"--at", "TIME", "Give each law's reliability at this time", &options->times},
           {"--quantile", "SHARE", "Give the time by which this share has failed",
            &options->shares},
           {"--fix", "NAME=VALUE", "Hold a parameter of the laws that have it", &options->fixes},
           {"--shift", "", "Also fit a time before which no unit fails", &options->shift},
           {"--mixture", "", "Also fit a mixture of two Weibull laws", &options->mixture},
           {"--plot", "", "Print a probability plot", &options->plot},
           {"--as-of", "DATE", "The day on which units with no date of removal still worked",
            &options->as_of},
           {"--confidence", "LEVEL", "Confidence of the intervals and of the test (0.95)",
            &options->confidence},
           {"--time-unit", "UNIT", "Unit of bare numbers and of the results (h)",
            &options->time_unit, TimeUnit::names()},
           {"--growth", "", "Fit models of growth to gaps between failures, or counts per period",
            &options->growth},
           {"--target", "RATE", "With --growth: give the further test time to this rate",
            &options->target},
           {"--seed", "N", "Seed of the goodness-of-fit test (1)", &options->seed},
           {"--html", "FILE", "Write a report as one page", &options->html}})),
      [options] { return fit_file(*options); }};
}

}  // namespace relsim::cli
