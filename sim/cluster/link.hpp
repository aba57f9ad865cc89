#pragma once

#include <optional>
#include <string>

namespace relsim {

/// Carries messages between the ranks of a job. Those from one rank to another keep their order.
/// One thread at a time uses it, and neither call waits.
class Link {
 public:
  struct Packet {
    int from = 0;
    std::string bytes;
  };

  virtual ~Link() = default;
  virtual void send(int rank, std::string bytes) = 0;
  virtual std::optional<Packet> receive() = 0;
};

}  // namespace relsim
