#include "cli/report/trace_csv.hpp"

#include <fmt/format.h>

#include "cli/report/csv_text.hpp"
#include "sim/simulator/simulator.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim::cli {
namespace {

constexpr int max_rows = 100'000;

class CsvTracer : public Tracer {
 public:
  void record(double time, std::string_view subject, std::string_view event,
              std::string_view detail) override {
    if (++rows_ > max_rows) throw OutOfTime();
    last_time_ = time;
    add_row(subject, event, detail);
  }

  void add_row(std::string_view subject, std::string_view event, std::string_view detail) {
    text_ += fmt::format("{:.12g},{},{},{}\n", last_time_, csv_text(subject), csv_text(event),
                         csv_text(detail));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "time,subject,event,detail\n";
  int rows_ = 0;
  double last_time_ = 0;
};

}  // namespace

std::string trace_csv(const Design& design, std::uint64_t replication) {
  CsvTracer tracer;
  try {
    const Deadline deadline = Deadline::after(design.settings.max_seconds);
    std::optional<Design> drawn;
    if (design.uncertainty) {
      const Uncertainty& uncertainty = *design.uncertainty;
      const std::vector<double> values = uncertainty.random_draw(design.settings, replication);
      drawn = uncertainty.design_at(values, design.measures, deadline);
      tracer.add_row("parameters", "drawn", uncertainty.describe(values));
    }
    Simulator simulator((drawn ? *drawn : design).model->simulation(), design.settings);
    if (!simulator.trace(tracer, deadline, replication)) {
      tracer.add_row("trace", "empty", "no measure needs a simulation");
    }
  } catch (const OutOfTime&) {
    tracer.add_row("trace", "cut off", fmt::format("at {} rows or the time budget", max_rows));
  }
  return tracer.text();
}

}  // namespace relsim::cli
