#pragma once

#include <string>
#include <vector>

#include "models/system/parameter_roles.hpp"
#include "models/system/spec.hpp"
#include "sim/input/field.hpp"

namespace relsim::system {

/// The user's names, numbered as in the spec; but a block's NodeId is in `node_ids`.
struct Directory {
  Names nodes{"part or block"};
  Names crews{"crew"};
  Names stocks{"stock"};
  Names rewards{"reward"};
  std::vector<NodeId> node_ids;
};

/// A spec that has no measures yet.
struct PartialSpec {
  Spec spec;
  Directory directory;

  /// The index of a part, which must not be a block.
  [[nodiscard]] NodeId part_named(const Field& name) const;
  [[nodiscard]] Switch read_switch(const Field& field) const;
};

std::vector<std::string> scenario_keys();

PartialSpec read_system(const Fields& scenario);

// The steps of `read_system`.
void read_stocks(const Fields& scenario, PartialSpec& partial);
Part read_part(const Field& entry, const PartialSpec& partial);
/// Fills in `blocks`, `system`, `holders` and the parts' default `idle_ageing`.
void read_structure(const Fields& scenario, const std::vector<Field>& parts, PartialSpec& partial);

/// Declares the role of a law's only parameter, if no value of it makes a law of another kind.
Field with_mean_role(const Field& law, ParameterKind kind);

/// `hot`, `cold` or a factor.
double read_idle_ageing(const Field& field);

inline constexpr int max_units = 1'000'000;
/// Also of blocks, of crews, of stocks and of shocks.
inline constexpr std::size_t max_parts = 100'000;

}  // namespace relsim::system
