#include <filesystem>
#include <memory>

#include "cli/exit_status.hpp"
#include "cli/options.hpp"
#include "cli/report/diagnosis_report.hpp"
#include "cli/report_options.hpp"
#include "cli/table_options.hpp"
#include "sim/diagnosis/circuit.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/text_file.hpp"

namespace relsim::cli {
namespace {

constexpr std::size_t max_file_mebibytes = 16;
constexpr std::int64_t usually_printed = 20;
constexpr std::int64_t usually_listed = 10'000;
constexpr std::int64_t max_listed = 1'000'000;

struct DiagnoseOptions {
  std::string file;
  std::optional<std::string> limit, max_time, at_once, polynomial;
  bool is_faulty = false;
  TableOptions table;
  ReportOptions output;

  [[nodiscard]] std::size_t limit_or(std::int64_t usual) const {
    return static_cast<std::size_t>(limit ? flag_field("--limit", *limit).integer(1, max_listed)
                                          : usual);
  }

  [[nodiscard]] double seconds() const {
    const auto in_seconds = std::make_shared<const Scope>(Scope{*TimeUnit::named("s")});
    const Field field = flag_field("--max-time", max_time.value_or("60 s")).with_scope(in_seconds);
    if (field.quantity().dimension == Dimension::bare)
      field.fail("`max-time` needs a unit, as in `60s`");
    return field.time(Sign::positive);
  }
};

void read_faults(const DiagnoseOptions& options, DiagnosisReport& report) {
  const std::string& file = options.file;
  const std::string extension = csv::folded(std::filesystem::path(file).extension().string());
  if (extension == "circuit" || extension == "yaml" || extension == "yml") {
    options.table.refuse("on a circuit");
    report.table = fault_table_of(
        diagnosis::read_circuit(read_text_file(file, Place(), max_file_mebibytes), file),
        report.at_once);
    return;
  }
  report.assumes_no_masking = report.at_once > 1;
  report.table = with_several_faults(
      diagnosis::read_fault_table(options.table.read(file, Place(), {}, max_file_mebibytes)),
      report.at_once);
}

int diagnose_file(const DiagnoseOptions& options) {
  options.output.check(options.file);
  const Deadline deadline = Deadline::after(options.seconds());
  DiagnosisReport report{options.file, {}, {}, options.limit_or(usually_printed)};
  report.at_once = static_cast<std::size_t>(
      flag_field("--at-once", options.at_once.value_or("1")).integer(1, diagnosis::max_faults));
  report.is_known_faulty = options.is_faulty;
  read_faults(options, report);
  if (options.polynomial) {
    report.signatures = diagnosis::analyse_signatures(
        report.table, diagnosis::read_polynomial(*options.polynomial, Place::of("--signature")));
  }
  report.diagnosis = diagnose(
      report.table, options.limit_or(options.output.json ? usually_listed : usually_printed),
      deadline, options.is_faulty);
  options.output.write(report, diagnosis_json, diagnosis_text);
  const bool is_whole =
      report.diagnosis.detecting.unfinished.empty() && report.diagnosis.locating.unfinished.empty();
  return is_whole ? exit_all_well : exit_unfinished;
}

}  // namespace

Command diagnose_command() {
  const auto options = std::make_shared<DiagnoseOptions>();
  return {"diagnose", "Find the minimal tests that detect and locate faults",
          options->output.arguments(options->table.arguments(
              {{"table", "FILE",
                "A fault table in CSV or .xlsx, or a circuit in YAML (.circuit, .yaml)",
                &options->file},
               {"--at-once", "N", "Up to this many faults may be present together (1)",
                &options->at_once},
               {"--faulty", "", "The unit is known to be faulty: only tell the faults apart",
                &options->is_faulty},
               {"--signature", "POLYNOMIAL",
                "List the faults that this divisor misses, such as 111001", &options->polynomial},
               {"--limit", "N", "List at most this many tests of each kind (20; in JSON 10000)",
                &options->limit},
               {"--max-time", "TIME", "Settle for one minimal test after this long (60 s)",
                &options->max_time}})),
          [options] { return diagnose_file(*options); }};
}

}  // namespace relsim::cli
