#include <filesystem>
#include <numeric>
#include <tuple>

#include <fmt/format.h>

#include "cli/buffer_options.hpp"
#include "cli/capture_replay.hpp"
#include "cli/report/numbers.hpp"
#include "sim/input/trace/trace_rows.hpp"

namespace relsim::cli {
namespace {

std::string memory_text(double bytes) {
  return fmt::format("{:.0f} B{}", bytes, bytes < 1024 ? "" : " (" + byte_size(bytes) + ")");
}

/// The key `trace`. A scenario on standard output may be saved anywhere, so its path is absolute.
std::string trace_key(const BufferOptions& options) {
  std::string file =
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
  if (may_lose) std::ignore = options.limit_on_loss();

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

  const CaptureReplay replay(rows.times, rows.sizes, bandwidth);
  std::vector<std::string>& notes = options.sizing.notes;
  double memory = replay.lossless();
  notes.push_back(fmt::format("The least memory that loses nothing is {}.", memory_text(memory)));
  if (may_lose) {
    const std::string& share = options.loss ? *options.loss : *options.byte_loss;
    const CaptureReplay::Memory found =
        replay.least_for(flag_field("--loss", share).probability(), !options.loss);
    const std::string loses =
        fmt::format("loses at most {} of the {}", share, options.loss ? "packets" : "bytes");
    memory = found.bytes;
    notes.push_back(
        found.is_least
            ? fmt::format("The least that {} is {}.", loses, memory_text(memory))
            : fmt::format("{} {}, and a byte less does not; not all smaller ones were tried.",
                          memory_text(memory), loses));
  }
  const double span = rows.times.back() - rows.times.front();
  if (std::accumulate(rows.sizes.begin(), rows.sizes.end(), 0.0) > span * bandwidth) {
    notes.emplace_back(
        "The link is slower than the capture on average, so a longer capture would need more.");
  }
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
measure: [buffer.loss, buffer.byte_loss, buffer.wait, buffer.memory, buffer.wait_quantile(0.99)]
)",
                      memory, trace_key(options), size,
                      1.1 * (span + replay.lossless() / bandwidth), yaml_text(*options.link))};
}

}  // namespace relsim::cli
