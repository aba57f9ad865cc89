#pragma once

#include <string>

#include <fmt/core.h>

namespace relsim::test {

inline std::string constant_law(double value) {
  return fmt::format("{{law: constant, value: {}}}", value);
}

inline std::string exponential_law(double rate) {
  return fmt::format("{{law: exponential, rate: {}}}", rate);
}

/// A scenario of `model: queue`. Each part is the inside of a YAML map or list.
inline std::string queue_text(const std::string& sources, const std::string& stations,
                              const std::string& measures) {
  return fmt::format("model: queue\nsources: {{{}}}\nstations: {{{}}}\nmeasure: [{}]\n", sources,
                     stations, measures);
}

/// One source, named `in`, and one station, named `q`.
inline std::string station_text(const std::string& every, const std::string& station,
                                const std::string& measures) {
  return queue_text("in: {to: q, every: " + every + "}", "q: {" + station + "}", measures);
}

}  // namespace relsim::test
