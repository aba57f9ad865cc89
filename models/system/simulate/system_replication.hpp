#pragma once

#include <vector>

#include "models/system/simulate/machine.hpp"

namespace relsim::system {

/// What all ways of observing a system share: the machine and its random numbers.
class SystemReplication : public Replication {
 public:
  explicit SystemReplication(const Layout& layout)
      : layout_(&layout), draws_(layout.spec), machine_(layout, draws_) {}
  SystemReplication(const SystemReplication&) = delete;
  SystemReplication& operator=(const SystemReplication&) = delete;

  [[nodiscard]] std::uint64_t events() const override { return machine_.events(); }
  void trace_to(Tracer& tracer) override { machine_.trace_to(tracer); }

 protected:
  void start_machine(StreamAddress address) {
    draws_.restart(address);
    machine_.start();
  }

  const Layout* layout_;
  Draws draws_;
  Machine machine_;
};

}  // namespace relsim::system
