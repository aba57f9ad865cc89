#pragma once

/// The enums behind a queue's `ParameterRole`. The reader declares them, and the rules of
/// monotonicity read them.
namespace relsim::queue {

enum class OwnerKind { none, source, station };

enum class ParameterKind {
  other,
  cell,
  places,
  servers,
  service_time,  ///< The scale of the law.
  arrival_gap,   ///< The scale of the law.
  routing,
  byte_capacity,
  bandwidth,
  phase_servers,  ///< The servers in one of a station's phases.
};

}  // namespace relsim::queue
