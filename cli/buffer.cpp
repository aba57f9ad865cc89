#include <memory>
#include <tuple>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/sizing_command.hpp"

namespace relsim::cli {
namespace {

struct BufferOptions {
  SizingCommand sizing;
  std::string rate;
  std::string loss;
  std::optional<std::string> service, service_sd, clock, servers, cell;
};

std::string service_law(const std::string& service, const std::optional<std::string>& sd) {
  const std::string mean = time_flag("--service", service);
  if (!sd) return fmt::format("{{law: exponential, mean: {}}}", mean);
  if (flag_field("--service-sd", *sd).time() == 0)
    return fmt::format("{{law: constant, value: {}}}", mean);
  return fmt::format("{{law: gamma, mean: {}, sd: {}}}", mean, yaml_text(*sd));
}

std::string station_keys(const BufferOptions& options) {
  if (options.service && !options.clock) {
    return fmt::format("    servers: {}\n    service: {}\n",
                       count_flag("--servers", options.servers),
                       service_law(*options.service, options.service_sd));
  }
  if (!options.clock) throw InputError({}, "say how items leave, with `--service` or `--clock`");
  if (options.service || options.service_sd || options.servers) {
    throw InputError(
        Place::of("--clock"),
        "it stands in place of `--service`, `--service-sd` and `--servers`; remove those");
  }
  return fmt::format("    clock: {}\n", time_flag("--clock", *options.clock));
}

std::string scenario_of(const BufferOptions& options) {
  std::ignore = flag_field("--rate", options.rate).rate();
  if (options.cell) std::ignore = flag_field("--cell", *options.cell).bytes();
  return fmt::format(R"(title: The smallest buffer
model: queue
time_unit: s
parameters: {{m: 1}}
sources:
  input: {{every: {{law: exponential, rate: {}}}, to: buffer}}
stations:
  buffer:
    places: m
{}{}size:
  vary: {{m: {{from: {}, to: 1000000}}}}
  require: [{}]
measure: [buffer.loss, buffer.wait{}]
)",
                     yaml_text(options.rate), station_keys(options),
                     options.cell ? "    cell: " + yaml_text(*options.cell) + "\n" : "",
                     options.clock ? 1 : 0, requirement("buffer.loss <=", "--loss", options.loss),
                     options.cell ? ", buffer.memory" : "");
}

int run(BufferOptions& options) {
  const std::string scenario = scenario_of(options);
  const bool has_exact_values =
      !options.service_sd || count_flag("--servers", options.servers) == "1";
  return options.sizing.run("buffer", scenario, has_exact_values);
}

}  // namespace

Command buffer_command() {
  const auto options = std::make_shared<BufferOptions>();
  return {"buffer", "Find the smallest buffer that loses few enough items",
          options->sizing.arguments(
              {{"--rate", "RATE", "Rate of the Poisson arrivals, such as 900/s", &options->rate},
               {"--loss", "SHARE", "The most that may be lost, such as 1e-9", &options->loss},
               {"--service", "TIME", "Mean service time; exponential unless --service-sd is given",
                &options->service},
               {"--service-sd", "TIME", "Its standard deviation: 0 for a constant, else gamma",
                &options->service_sd},
               {"--servers", "N", "How many serve at once (1)", &options->servers},
               {"--clock", "TIME", "In place of --service: one item leaves at each tick",
                &options->clock},
               {"--cell", "BYTES", "Size of an item, to show the memory", &options->cell}}),
          [options] { return run(*options); }};
}

}  // namespace relsim::cli
