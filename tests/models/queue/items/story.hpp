#pragma once

#include <map>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/queue/read/read.hpp"
#include "models/queue/simulate/items/item_network.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/model_fields.hpp"
#include "tests/support/scenario.hpp"

/// Networks small enough to follow by hand.
namespace relsim::test::items {

using Lines = std::vector<std::string>;

inline queue::Spec spec_of(const std::string& sources, const std::string& stations) {
  return queue::read_spec(model_fields(queue_text(sources, stations, "")));
}

/// The events up to `end` for which `wanted` holds.
template <class Wanted>
Lines events_of(const std::string& sources, const std::string& stations, double end,
                const Wanted& wanted) {
  struct Log : Tracer {
    void record(double time, std::string_view subject, std::string_view event,
                std::string_view /*detail*/) override {
      lines.push_back(fmt::format("{:g} {} {}", time, subject, event));
    }
    Lines lines;
  } log;
  const queue::Spec spec = spec_of(sources, stations);
  queue::ItemNetwork network(spec);
  network.trace_to(log);
  network.start(StreamAddress(1));
  network.run(end, Deadline());
  std::erase_if(log.lines, [&](const std::string& line) { return !wanted(line); });
  return log.lines;
}

/// All that befalls the items, but for their arrivals.
inline Lines story(const std::string& sources, const std::string& stations, double end = 99) {
  return events_of(sources, stations, end, [](const std::string& line) {
    return !line.ends_with("arrives") && line.find(" begins ") == std::string::npos;
  });
}

inline Lines arrivals(const std::string& sources, const std::string& stations, double end) {
  return events_of(sources, stations, end, [](const std::string& line) {
    return line.ends_with("arrives") || line.ends_with("is lost");
  });
}

/// A source that sends at this time in each 100.
inline std::string at(const std::string& name, double time, const std::string& more = "to: q") {
  return fmt::format("{}: {{every: {}, first: {}, {}}}, ", name, constant_law(100), time, more);
}

inline std::string server(const std::string& name, double service, const std::string& more = "") {
  return fmt::format("{}: {{service: {}, {}}}, ", name, constant_law(service), more);
}

/// Checks the values of a model that leaves nothing to chance.
inline void check_values(const std::string& sources, const std::string& stations,
                         const std::map<std::string, double>& truths) {
  std::string names;
  for (const auto& [name, truth] : truths) names += name + ", ";
  const PointResult point = simulate_text(queue_text(sources, stations, names));
  CHECK(point.finished);
  for (const auto& [name, truth] : truths) {
    CAPTURE(name);
    CHECK(estimate(point, name).value == Approx(truth).epsilon(1e-10).margin(1e-12));
    CHECK(estimate(point, name).half_width() < 1e-9);
    CHECK(estimate(point, name).doubt.empty());
  }
}

}  // namespace relsim::test::items
