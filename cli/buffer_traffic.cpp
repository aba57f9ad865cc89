#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/format.h>

#include "cli/buffer_options.hpp"

namespace relsim::cli {
namespace {

/// The weight of each size in bytes.
struct PacketMix {
  std::map<double, double> weights;

  [[nodiscard]] double largest() const { return weights.rbegin()->first; }
  [[nodiscard]] double mean() const {
    double bytes = 0;
    double packets = 0;
    for (const auto& [size, weight] : weights) {
      bytes += size * weight;
      packets += weight;
    }
    return bytes / packets;
  }
  [[nodiscard]] std::string law() const {
    if (weights.size() == 1) return fmt::format("{} B", largest());
    std::vector<std::string> sizes;
    std::vector<double> shares;
    for (const auto& [size, weight] : weights) {
      sizes.push_back(fmt::format("{} B", size));
      shares.push_back(weight);
    }
    return fmt::format("{{law: empirical, values: [{}], weights: [{}]}}", fmt::join(sizes, ", "),
                       fmt::join(shares, ", "));
  }
};

std::optional<PacketMix> packet_mix(const BufferOptions& options) {
  if (options.size) BufferOptions::refuse({{"--cell", &options.cell}}, "beside `--size`");
  if (options.cell) return PacketMix{{{flag_field("--cell", *options.cell).bytes(), 1}}};
  if (!options.size) return std::nullopt;
  if (*options.size == "imix" || *options.size == "IMIX") {
    return PacketMix{{{64, 7}, {576, 4}, {1500, 1}}};
  }
  PacketMix mix;
  std::istringstream parts(*options.size + ",");
  for (std::string part; std::getline(parts, part, ',');) {
    const std::size_t colon = part.find(':');
    const Field size = flag_field("--size", part.substr(0, colon));
    if (size.bytes() == 0) size.fail("a packet needs a size above 0");
    if (colon == std::string::npos && part != *options.size) {
      size.fail("give each size of a mix its weight, as in `64:7,576:4,1500:1`");
    }
    mix.weights[size.bytes()] +=
        colon == std::string::npos
            ? 1
            : flag_field("--size", part.substr(colon + 1)).number(Sign::positive);
  }
  return mix;
}

/// How items leave.
struct Outlet {
  std::string keys;
  double most = 0;  ///< Items per second.
  bool is_exponential = false;
  bool is_constant = false;
};

Outlet link_outlet(const BufferOptions& options, const std::optional<PacketMix>& mix) {
  BufferOptions::refuse({{"--service", &options.service},
                         {"--service-sd", &options.service_sd},
                         {"--clock", &options.clock},
                         {"--servers", &options.servers}},
                        "beside `--link`");
  if (!mix)
    throw InputError(Place::of("--link"), "it needs the packets' sizes; add `--size 1500B`");
  const double bandwidth = buffer_flag("--link", *options.link).bandwidth();
  if (mix->weights.size() > 1) {
    return {fmt::format("    bandwidth: {}\n", yaml_text(*options.link)), bandwidth / mix->mean()};
  }
  return {
      fmt::format("    service: {{law: constant, value: {}}}  # The size over the link's speed.\n",
                  mix->mean() / bandwidth),
      bandwidth / mix->mean(), false, true};
}

Outlet outlet_of(const BufferOptions& options, const std::optional<PacketMix>& mix) {
  if (options.link) return link_outlet(options, mix);
  if (options.service && !options.clock) {
    const std::string mean = time_flag("--service", *options.service);
    const std::string servers = count_flag("--servers", options.servers);
    const std::optional<std::string>& sd = options.service_sd;
    const bool is_constant = sd && flag_field("--service-sd", *sd).time() == 0;
    const std::string law = !sd           ? "exponential, mean: " + mean
                            : is_constant ? "constant, value: " + mean
                                          : "gamma, mean: " + mean + ", sd: " + yaml_text(*sd);
    return {fmt::format("    servers: {}\n    service: {{law: {}}}\n", servers, law),
            std::stod(servers) / buffer_flag("--service", *options.service).time(), !sd,
            is_constant};
  }
  if (!options.clock) {
    throw InputError({}, "say how items leave, with `--link`, `--service` or `--clock`");
  }
  if (options.service || options.service_sd || options.servers) {
    throw InputError(
        Place::of("--clock"),
        "it stands in place of `--service`, `--service-sd` and `--servers`; remove those");
  }
  const std::string keys = fmt::format("    clock: {}\n", time_flag("--clock", *options.clock));
  return {keys, 1 / buffer_flag("--clock", *options.clock).time(), false, true};
}

/// Items per second, and how the scenario spells that.
std::pair<double, std::string> rate_of(const BufferOptions& options,
                                       const std::optional<PacketMix>& mix, const Outlet& outlet) {
  const auto spelt = [](double rate) { return std::pair(rate, fmt::format("{}", rate)); };
  if (options.load) {
    BufferOptions::refuse({{"--rate", &options.rate}}, "beside `--load`");
    const Field load = flag_field("--load", *options.load);
    if (load.number(Sign::positive) > 10) load.fail("write a share, such as `0.8` or `80%`");
    return spelt(load.number(Sign::positive) * outlet.most);
  }
  if (!options.rate)
    throw InputError({}, "say how items come, with `--rate`, `--load` or `--capture`");
  const Field rate = buffer_flag("--rate", *options.rate);
  if (options.rate->find("bit") == std::string::npos &&
      options.rate->find('B') == std::string::npos) {
    return {rate.rate(), yaml_text(*options.rate)};
  }
  if (!mix) rate.fail("a rate in bits or bytes needs the packets' sizes; add `--size 1500B`");
  return spelt(rate.bandwidth() / mix->mean());
}

/// Returns nothing for Poisson arrivals.
std::optional<std::string> bursty_keys(const BufferOptions& options, double rate) {
  const double ratio = options.burstiness
                           ? flag_field("--burstiness", *options.burstiness).number(Sign::positive)
                           : 1;
  if (ratio < 1) {
    throw InputError(Place::of("--burstiness"),
                     "the rate in a burst is at least the mean; give 1 or more");
  }
  if (ratio == 1) {
    BufferOptions::refuse({{"--burst", &options.burst}, {"--sources", &options.sources}},
                          "without a `--burstiness` above 1");
    return std::nullopt;
  }
  const std::string sources = count_flag("--sources", options.sources);
  const double items =
      options.burst ? flag_field("--burst", *options.burst).number(Sign::positive) : 10;
  const double peak = ratio * rate / std::stod(sources);
  return fmt::format(R"(    count: {}
    phases:
      burst: {{lasts: {{law: exponential, mean: {:.15g}}}, every: {{law: exponential, rate: {:.15g}}}}}
      pause: {{lasts: {{law: exponential, mean: {:.15g}}}}}
)",
                     sources, items / peak, peak, items / peak * (ratio - 1));
}

}  // namespace

BufferScenario scenario_for_traffic(BufferOptions& options) {
  options.table.refuse("without `--capture`");
  const std::optional<PacketMix> mix = packet_mix(options);
  const Outlet outlet = outlet_of(options, mix);
  const auto [rate, rate_text] = rate_of(options, mix, outlet);
  const std::optional<std::string> bursts = bursty_keys(options, rate);
  if (options.byte_loss && !mix) {
    throw InputError(Place::of("--byte-loss"), "it needs the packets' sizes; add `--size 1500B`");
  }
  const bool is_mixed = mix && mix->weights.size() > 1;
  const bool has_one_server = count_flag("--servers", options.servers) == "1";
  const bool has_exact_values =
      outlet.is_exponential ? !(is_mixed && bursts) : !is_mixed && !bursts && has_one_server;
  const bool has_delay =
      !has_exact_values || outlet.is_exponential || outlet.is_constant || options.sizing.simulate;

  std::string source =
      bursts.value_or(fmt::format("    every: {{law: exponential, rate: {}}}\n", rate_text));
  if (is_mixed || options.byte_loss) source += fmt::format("    size: {}\n", mix->law());
  std::string room = is_mixed ? fmt::format("    capacity: large_packets * {} B\n", mix->largest())
                              : "    places: m\n";
  if (mix && !is_mixed) room += fmt::format("    cell: {}\n", mix->law());
  return {fmt::format(R"(title: The smallest buffer
model: queue
time_unit: s
parameters: {{{0}: 1}}
sources:
  input:
{1}    to: buffer
stations:
  buffer:
{2}{3}size:
  vary: {{{0}: {{from: {4}, to: 1000000}}}}
  require: [{5}]
measure: [buffer.{6}, buffer.wait{7}{8}]
{9})",
                      is_mixed ? "large_packets" : "m", source, room, outlet.keys,
                      options.clock || is_mixed ? 1 : 0, options.limit_on_loss(),
                      options.byte_loss ? "byte_loss" : "loss", mix ? ", buffer.memory" : "",
                      has_delay ? ", buffer.wait_quantile(0.99)" : "",
                      bursts || is_mixed ? "run: {precision: 5%}\n" : ""),
          has_exact_values};
}

}  // namespace relsim::cli
