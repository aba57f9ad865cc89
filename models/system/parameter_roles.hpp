#pragma once

/// The enums behind a system's `ParameterRole`. The reader declares them, and the rules of
/// monotonicity read them.
namespace relsim::system {

enum class OwnerKind { none, part, stock, crew, shock };

enum class ParameterKind {
  other,  ///< It may change the nature of all that its owner can act on.
  spares,
  channels,
  reorder_point,
  crew_size,
  unit_count,   ///< The `count` of a part whose `need` does not follow it.
  mean_life,    ///< The only parameter of the law.
  upkeep_time,  ///< The only parameter of a law of repair or resupply, which cannot be 0.
};

}  // namespace relsim::system
