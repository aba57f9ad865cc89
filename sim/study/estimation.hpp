#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/simulator/simulator.hpp"
#include "sim/study/design.hpp"
#include "sim/study/result.hpp"

namespace relsim {

/// The simulation of a design's measures, numbered as the design lists them. Its calls are those of
/// `Simulator`, which knows only the model's own measures at one value of each parameter.
class Estimation {
 public:
  virtual ~Estimation() = default;

  virtual void show_precision(Simulator::PrecisionOf precision_of) = 0;
  virtual bool advance(const StopRule& enough, const Deadline& deadline) = 0;
  virtual bool repeat(std::span<const Effort> effort, const Deadline& deadline) = 0;

  [[nodiscard]] virtual std::optional<Estimate> estimate(std::size_t measure) const = 0;
  [[nodiscard]] virtual std::string no_estimate(std::size_t measure) const = 0;
  /// Only where parameters are uncertain.
  [[nodiscard]] virtual std::optional<Spread> spread(std::size_t /*measure*/) const { return {}; }

  [[nodiscard]] virtual std::uint64_t replications() const = 0;
  [[nodiscard]] virtual std::uint64_t events() const = 0;
  [[nodiscard]] virtual std::vector<Effort> effort() const = 0;
  [[nodiscard]] virtual std::vector<std::string> notes() const = 0;
};

/// Every simulation of a study starts here. The design's model must outlive it.
std::unique_ptr<Estimation> start_simulation(const Design& design);

}  // namespace relsim
