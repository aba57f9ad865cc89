#pragma once

#include <vector>

#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// What all ways of observing a system share: the simulator and its random numbers.
class SystemReplication : public Replication {
 public:
  explicit SystemReplication(const Layout& layout)
      : layout_(&layout), draws_(layout), simulator_(layout, draws_) {}
  SystemReplication(const SystemReplication&) = delete;
  SystemReplication& operator=(const SystemReplication&) = delete;

  [[nodiscard]] std::uint64_t events() const override { return simulator_.events(); }
  void trace_to(Tracer& tracer) override { simulator_.trace_to(tracer); }

 protected:
  void start_simulator(StreamAddress address) {
    draws_.restart(address);
    simulator_.start();
  }

  const Layout* layout_;
  Draws draws_;
  SystemSimulator simulator_;
};

}  // namespace relsim::system
