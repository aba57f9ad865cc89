#include <memory>

#include "cli/buffer_options.hpp"
#include "cli/command.hpp"

namespace relsim::cli {

Field buffer_flag(const std::string& flag, const std::string& value) {
  const Place place = Place::of(flag);
  return {scalar_node(value, place), flag.substr(2), place,
          std::make_shared<const Scope>(Scope{*TimeUnit::named("s")})};
}

std::string BufferOptions::limit_on_loss() const {
  if (loss && byte_loss) {
    throw InputError(Place::of("--byte-loss"), "it stands in place of `--loss`; remove one");
  }
  if (byte_loss) return requirement("buffer.byte_loss <=", "--byte-loss", *byte_loss);
  if (!loss) throw InputError({}, "say how much may be lost, as with `--loss 1e-9`");
  return requirement("buffer.loss <=", "--loss", *loss);
}

void BufferOptions::refuse(
    std::initializer_list<std::pair<const char*, const std::optional<std::string>*>> flags,
    const std::string& circumstance) {
  for (const auto& [flag, value] : flags) {
    if (*value)
      throw InputError(Place::of(flag), "it has no effect " + circumstance + "; remove it");
  }
}

Command buffer_command() {
  const auto options = std::make_shared<BufferOptions>();
  return {
      "buffer", "Find the smallest buffer that loses few enough items",
      options->sizing.arguments(options->table.arguments(
          {{"--rate", "RATE", "Mean rate of arrivals, such as 900/s or 800Mbit/s", &options->rate},
           {"--load", "SHARE", "In place of --rate: the share of the link that they fill",
            &options->load},
           {"--burstiness", "RATIO", "A source's rate in a burst over its mean rate (1: Poisson)",
            &options->burstiness},
           {"--burst", "N", "Mean number of items in a burst (10)", &options->burst},
           {"--sources", "N", "How many bursty sources share the rate (1)", &options->sources},
           {"--capture", "FILE", "In place of these five: a table with Time and Length",
            &options->capture},
           {"--size", "BYTES", "Size of a packet, or a mix such as 64:7,576:4,1500:1, or imix",
            &options->size},
           {"--link", "SPEED", "Speed of the link that sends them, such as 1Gbit/s",
            &options->link},
           {"--service", "TIME", "In place of --link: mean of an exponential service time",
            &options->service},
           {"--service-sd", "TIME", "Its standard deviation: 0 for a constant, else gamma",
            &options->service_sd},
           {"--servers", "N", "How many serve at once (1)", &options->servers},
           {"--clock", "TIME", "In place of --link: one item leaves at each tick", &options->clock},
           {"--cell", "BYTES", "Size of an item, to show the memory", &options->cell},
           {"--loss", "SHARE", "The most that may be lost, such as 1e-9", &options->loss},
           {"--byte-loss", "SHARE", "The same, as a share of the bytes", &options->byte_loss}})),
      [options] {
        if (options->capture) options->sizing.batch.own_files.add_input({*options->capture});
        const BufferScenario scenario =
            options->capture ? scenario_for_capture(*options) : scenario_for_traffic(*options);
        return options->sizing.run("buffer", scenario.text, scenario.has_exact_values);
      }};
}

}  // namespace relsim::cli
