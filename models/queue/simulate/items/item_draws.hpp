#pragma once

#include <cstdint>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/random/variates.hpp"

namespace relsim::queue {

/// The random numbers that only an `ItemNetwork` needs, with a stream for each purpose. A pointer
/// is null where the spec has no such law.
class ItemDraws {
 public:
  struct OfPhase {
    Variates* lasts = nullptr;
    Variates* gaps = nullptr;
  };
  struct OfSource {
    Variates* first = nullptr;
    Variates* batches = nullptr;
    Variates* sizes = nullptr;  ///< Null too for a size that is constant or in a trace.
    std::vector<OfPhase> phases;
  };
  struct OfStation {
    Variates* patience = nullptr;
    std::vector<Variates*> phases;
    std::vector<Variates*> services;  ///< By source, with `service_of`.
  };

  explicit ItemDraws(const Spec& spec);
  ItemDraws(const ItemDraws&) = delete;
  ItemDraws& operator=(const ItemDraws&) = delete;

  void restart(StreamAddress address);
  /// Lets the choices force the rare large batches and sizes that come to these stations, and their
  /// long services. Returns whether there are any.
  bool let_force(const Spec& spec, const std::vector<std::size_t>& stations, Choices& choices);

  [[nodiscard]] const OfSource& source(std::size_t index) const { return sources_[index]; }
  [[nodiscard]] const OfStation& station(std::size_t index) const { return stations_[index]; }

 private:
  std::vector<Variates> all_;
  std::vector<std::uint64_t> purposes_;  ///< A number for each that other laws do not change.
  std::vector<OfSource> sources_;
  std::vector<OfStation> stations_;
};

}  // namespace relsim::queue
