#pragma once

#include <vector>

#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// The rough chance that a stock runs out, where it is known when its spares will come. An empty
/// shelf is then no danger just before a delivery, and a half-full one is, long before the next.
class DeliverySchedule {
 public:
  /// Whether all that supplies the stock takes a fixed time, or nearly.
  static bool exists_for(const Spec& spec, std::size_t stock);
  /// `demand_rates` are by stock.
  DeliverySchedule(const Spec& spec, std::size_t stock, const std::vector<double>& demand_rates);

  /// The chance that within the time `left`, demands use up the spares.
  [[nodiscard]] double chance(const SystemSimulator& simulator, double left) const;

 private:
  /// The stock itself, or one that it draws on.
  struct Source {
    std::size_t stock;
    double shipping;  ///< From its shelf to the stock's own.
    double share;     ///< The share of its spares that go there.
    double lead;
  };
  struct Arrival {
    double after;
    double spares;
    bool operator<(const Arrival& other) const { return after < other.after; }
  };

  const Spec* spec_;
  double demand_rate_;
  std::vector<Source> sources_;
  mutable std::vector<Arrival> arrivals_;  ///< Kept only to spare allocations.
};

}  // namespace relsim::system
