#include <algorithm>
#include <cmath>
#include <deque>
#include <filesystem>
#include <numeric>

#include <fmt/format.h>

#include "cli/buffer_options.hpp"
#include "cli/report/numbers.hpp"
#include "sim/input/trace/trace_rows.hpp"

namespace relsim::cli {
namespace {

/// The most bytes that a link without limit ever holds. A packet keeps its bytes until it is sent.
double lossless_memory(const TraceRows& rows, double bandwidth) {
  struct Packet {
    double leaves;
    double bytes;
  };
  std::deque<Packet> held;
  double bytes = 0;
  double most = 0;
  // Counted from the start of the busy period, so that rounding does not pile up.
  double start = 0;
  double sent = 0;
  for (std::size_t row = 0; row < rows.times.size(); ++row) {
    const double now = rows.times[row] - rows.times.front();
    for (; !held.empty() && held.front().leaves <= now * (1 + 1e-14); held.pop_front()) {
      bytes -= held.front().bytes;
    }
    if (held.empty()) {
      start = now;
      bytes = sent = 0;
    }
    sent += rows.sizes[row];
    bytes += rows.sizes[row];
    held.push_back({start + sent / bandwidth, rows.sizes[row]});
    most = std::max(most, bytes);
  }
  return most;
}

/// The key `trace`. A scenario on standard output may be saved anywhere, so its path is absolute.
std::string trace_key(const BufferOptions& options) {
  const std::string file =
      yaml_text(options.sizing.print_scenario ? std::filesystem::absolute(*options.capture).string()
                                              : *options.capture);
  const csv::Choices choices = options.table.choices();
  if (choices.columns.empty() && !choices.sheet) return file;
  std::vector<std::string> columns;
  columns.reserve(choices.columns.size());
  for (const csv::Choices::Column& column : choices.columns) {
    columns.push_back(yaml_text(column.heading) + ": " + yaml_text(column.role));
  }
  return fmt::format("{{file: {}, columns: {{{}}}{}}}", file, fmt::join(columns, ", "),
                     choices.sheet ? ", sheet: " + yaml_text(*choices.sheet) : "");
}

}  // namespace

BufferScenario scenario_for_capture(BufferOptions& options) {
  BufferOptions::refuse({{"--rate", &options.rate},
                         {"--load", &options.load},
                         {"--burstiness", &options.burstiness},
                         {"--burst", &options.burst},
                         {"--sources", &options.sources},
                         {"--service", &options.service},
                         {"--service-sd", &options.service_sd},
                         {"--servers", &options.servers},
                         {"--clock", &options.clock},
                         {"--cell", &options.cell}},
                        "with `--capture`, which goes with `--link`");
  if (!options.link)
    throw InputError(Place::of("--capture"), "add a speed, such as `--link 1Gbit/s`");
  const double bandwidth = buffer_flag("--link", *options.link).bandwidth();
  const bool may_lose = options.loss || options.byte_loss;
  const std::string limit = may_lose ? options.limit_on_loss() : "";

  TraceRows rows =
      read_trace_rows({"", *options.capture, *TimeUnit::named("s"), options.table.choices()},
                      Place::of("--capture"));
  std::string size;
  if (rows.sizes.empty()) {
    if (!options.size) {
      throw InputError(Place::of("--capture"),
                       "the table has no column `Length`; add one, or one size for all, as with "
                       "`--size 1500B`");
    }
    const Field bytes = flag_field("--size", *options.size);
    if (bytes.bytes() == 0) bytes.fail("a packet needs a size above 0");
    rows.sizes.assign(rows.times.size(), bytes.bytes());
    size = fmt::format("    size: {} B\n", bytes.bytes());
  } else {
    BufferOptions::refuse({{"--size", &options.size}}, "with a capture that has sizes");
  }

  const double lossless = std::ceil(lossless_memory(rows, bandwidth));
  const double span = rows.times.back() - rows.times.front();
  const double sending = std::accumulate(rows.sizes.begin(), rows.sizes.end(), 0.0) / bandwidth;
  options.sizing.notes.push_back(
      fmt::format("The least memory that loses nothing is {:.0f} B{}.", lossless,
                  lossless < 1024 ? "" : " (" + byte_size(lossless) + ")"));
  if (sending > span) {
    options.sizing.notes.emplace_back(
        "The link is slower than the capture on average, so a longer capture would need more.");
  }
  const std::string sizing = fmt::format(
      "size:\n  vary: {{bytes: {{from: 1, to: {:.0f}}}}}\n  require: [{}]\n", lossless, limit);
  return {fmt::format(R"(title: The smallest buffer
model: queue
time_unit: s
parameters: {{bytes: {:.0f}}}
sources:
  input:
    trace: {}
{}    first: 0
    repeat_every: {:.3g}  # The link runs empty between the replays.
    to: buffer
stations:
  buffer: {{bandwidth: {}, capacity: bytes * 1 B}}
{}measure: [buffer.loss, buffer.byte_loss, buffer.wait, buffer.memory, buffer.wait_quantile(0.99)]
)",
                      lossless, trace_key(options), size, 1.1 * (span + lossless / bandwidth),
                      yaml_text(*options.link), may_lose ? sizing : "")};
}

}  // namespace relsim::cli
