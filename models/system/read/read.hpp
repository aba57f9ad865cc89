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
  Names phases{"phase"};
  Names shocks{"shock"};
  /// By the number of its name. A shock that never comes is not in the spec.
  std::vector<std::optional<std::size_t>> shock_ids;
  std::vector<NodeId> node_ids;
};

/// A spec that has no measures yet.
struct PartialSpec {
  Spec spec;
  Directory directory;
  /// What the user may not have meant, for the result.
  std::vector<std::string> notes;

  /// The index of a part, which must not be a block.
  [[nodiscard]] NodeId part_named(const Field& name) const;
  [[nodiscard]] Switch read_switch(const Fields& fields) const;
};

std::vector<std::string> scenario_keys();

PartialSpec read_system(const Fields& scenario);

// The steps of `read_system`.
/// Returns the blocks that have names: the written ones, and those that parts lists make.
std::vector<Field> block_entries(const Fields& scenario);
void read_stocks(const Fields& scenario, PartialSpec& partial);
void read_crews(const Fields& scenario, PartialSpec& partial);
/// Whether the entry of a part has a life, modes, or a chance of being sound.
bool says_how_it_fails(const Field& entry);
Part read_part(const Field& entry, const PartialSpec& partial);
/// Returns the `system` of each phase that has one.
std::vector<std::optional<Field>> read_phases(const Fields& scenario, PartialSpec& partial);
/// Fills in `blocks`, `system`, `holders` and the parts' default `idle_ageing`, and makes the
/// copies. The shocks and the phases must have been read.
void read_structure(const Fields& scenario, const std::vector<Field>& parts,
                    const std::vector<std::optional<Field>>& phase_systems, PartialSpec& partial);

/// Reads factors on ageing, such as `[1, 2]`.
std::vector<double> read_load_factors(const Field& list);
/// Reads the amount of money under `key`, or 0 if that is absent.
double read_money(const Fields& costs, std::string_view key);
/// Reads `run` or `stop`, and returns whether it is `stop`.
bool read_while_down(const Field& field);

/// Declares the role of a law's only parameter, if no value of it makes a law of another kind.
Field with_mean_role(const Field& law, ParameterKind kind);

/// `hot`, `cold` or a factor.
double read_idle_ageing(const Field& field);

inline constexpr int max_units = 1'000'000;
/// Also of blocks, of crews, of stocks and of shocks.
inline constexpr std::size_t max_parts = 100'000;

}  // namespace relsim::system
